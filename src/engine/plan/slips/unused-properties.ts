// Properties that load, and have no effect where they stand.
import { Fault } from '../../../base/diagnostics/fault';
import { phrase } from '../../../base/diagnostics/phrase';
import { kindOf, unmetNeed, type Unmet, type PropertyUse } from '../../../language/layout/applicability';
import type { Field } from '../../../language/layout/layout';
import { allMembers } from '../../../language/template/tree';
import { vocabularyOf } from '../../../language/template/vocabulary';
import { append } from '../../collections';
import type { Formula, Origin, Side } from '../plan-types';
import { originOf, report } from '../planner';
import { isMeant, type SlipPlanner } from './slip-planner';

const CODE = 'unused-property';

/** A template that spells out what holds anyway, as the long form does, is not misled about anything. */
function isUsual(property: string, { owner, field }: PropertyUse): boolean {
  const value = (owner as unknown as Record<string, unknown>)[property];
  if (value === undefined || (value === false && property !== 'finalnewline')) return true;
  if (property === 'pad') return value === ' ';
  if (property === 'align') return value === (field?.type === 'Numeric' ? 'right' : 'left');
  if (property === 'trim') return field?.derived !== undefined ? value === 'false' : value === 'true';
  return value === vocabularyOf(kindOf(owner)).properties.get(property)?.default;
}

function parsesText(formula: Formula): boolean {
  if (formula.kind !== 'call') return false;
  const isConversion = formula.name === 'NUMBER' || formula.name === 'BOOLEAN';
  return (isConversion && formula.arguments[0]?.type === 'Char') || formula.arguments.some(parsesText);
}

function* ownersIn({ layout, fieldCells }: Side): Generator<Omit<PropertyUse, 'layout' | 'reads'> & { label: string }> {
  yield { owner: layout.model, label: layout.side };
  for (const { model, code } of [...layout.groups, ...layout.sections]) yield { owner: model, label: code };
  for (const { model, code, fields } of layout.sections) {
    for (const owner of allMembers(model.members))
      if (owner.kind === 'fields') yield { owner, label: owner.code === undefined ? code : `${code}|${owner.code}` };
    for (const field of fields.filter(({ hidden }) => !hidden))
      yield { owner: field.model, label: field.label, field, parsesText: isParsing(field) };
  }

  function isParsing(field: Field): boolean {
    const formula = field.derived === undefined ? undefined : fieldCells.get(field)?.[0]?.formula;
    // In code, the kind of a field sets these properties.
    return formula === undefined || field.model.place === undefined || parsesText(formula);
  }
}

/** What a layout file says serves reading and writing, and only its own format. */
function unmetAt({ model }: SlipPlanner, property: string, use: PropertyUse): Unmet | undefined {
  const { place, places } = use.layout.model;
  const file = use.owner.places?.[property]?.file;
  const isLayoutFile = place === model.place || file !== model.place?.file;
  if (file !== model.place?.file && file !== places?.format?.file) return undefined;
  const unmet = unmetNeed(property, use);
  return unmet && (!isLayoutFile || unmetNeed(property, { ...use, reads: !use.reads })) ? unmet : undefined;
}

export function warnOfUnusedProperties(planner: SlipPlanner, side: Side): void {
  const { layout } = side;
  const told = new Set(planner.diagnostics.map(({ place }) => place).filter(Boolean));
  const alike = new Map<string, { origin: Origin; property: string; unmet: Unmet }[]>();
  for (const { label, ...where } of ownersIn(side)) {
    const use: PropertyUse = { ...where, layout, reads: layout.side === 'input' };
    for (const property of Object.keys(use.owner)) {
      const unmet = unmetAt(planner, property, use);
      if (!unmet || isUsual(property, use)) continue;
      const origin = originOf(label, use.owner, property);
      if (!told.has(origin.place) && !isMeant(planner, CODE, origin))
        append(alike, `${property} ${unmet.reason}`, { origin, property, unmet });
    }
  }
  for (const [first, ...others] of alike.values()) {
    const { origin, property, unmet } = first!;
    const more =
      others.length > 0 ? `, here and in ${others.length} more ${others.length > 1 ? 'places' : 'place'}` : '';
    const hint = unmet.remedy ? phrase`remove it, or ${unmet.remedy}` : 'remove it';
    report(planner, origin, new Fault(CODE, `${property} has no effect ${unmet.reason}${more}`, { hint }), 'warning');
  }
}

export function warnOfUnusedParameterFormats(planner: SlipPlanner): void {
  for (const { model, type } of planner.parameters) {
    if (type !== 'Char' || model.format === undefined) continue;
    const fault = new Fault(CODE, 'format has no effect on a Char parameter', { hint: 'remove it, or set its type' });
    report(planner, originOf(`param|${model.code}`, model, 'format'), fault, 'warning');
  }
}
