import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import type { FieldModel } from '../template/model';
import type { ValueType } from '../../base/values/value';
import type { Field, Member } from './layout';
import { hasUnknownType, readsByName, takesSpace } from './members';
import type { Resolution } from './resolution';
import { checkUsage, checkValues } from './value-checks';

type Property = keyof FieldModel;

const TYPE_OF: [Property, ValueType][] = [
  ['scale', 'Numeric'],
  ['scaleFrom', 'Numeric'],
  ['sign', 'Numeric'],
  ['digits', 'Numeric'],
  ['usage', 'Numeric'],
  ['pivot', 'Date'],
];

/** Each says where the value comes from. Only `source` and `formula` work together. */
const FILLERS: Property[] = ['identifier', 'value', 'control', 'derived', 'formula', 'source'];

/** Checks the properties of a field that has its type and size. */
export function checkField(resolution: Resolution, field: Field): void {
  checkFillers(resolution, field);
  checkPosition(resolution, field);
  checkFit(resolution, field);
  if (hasUnknownType(field) || !suitsType(resolution, field)) return;
  checkUsage(resolution, field);
  checkValues(resolution, field);
}

function checkFillers(resolution: Resolution, { model, label }: Field): void {
  const given = FILLERS.filter((property) =>
    property === 'source' ? model.source?.length : model[property] !== undefined,
  );
  if (resolution.input && given.includes('source')) {
    const hint = 'to compute an input field from others, use formula';
    resolution.error(model, 'source', 'misplaced-property', `${label}: source applies only to an output`, hint);
    return;
  }
  const [first, second] = given;
  if (first === undefined || second === undefined || first === 'formula') return;
  const message =
    first === 'derived' || second === 'derived'
      ? `${label} is derived in its layout file, so it cannot also have ${first === 'derived' ? second : first}`
      : `${label}: ${first} and ${second} both say what the field holds`;
  resolution.error(model, second, 'conflicting-properties', message, 'keep one of them');
}

function suitsType(resolution: Resolution, { model, label, type }: Field): boolean {
  const unsuited = TYPE_OF.filter(
    ([property, needed]) =>
      model[property] !== undefined && model[property] !== 'display' && (type ?? needed) !== needed,
  );
  for (const [name, needed] of unsuited) {
    const property = name.replace(/From$/, '');
    const message = `${label}: ${property} applies to ${needed} fields, and this one is ${type}`;
    resolution.error(
      model,
      property,
      'misplaced-property',
      message,
      phrase`set ${{ type: needed }}, or remove ${property}`,
    );
  }
  return unsuited.length === 0;
}

function checkPosition(resolution: Resolution, field: Field): void {
  const { model, label, section } = field;
  const { format } = resolution.layout;
  const position = (['start', 'end', 'size'] as const).find((property) => model[property] !== undefined);
  if (field.derived !== undefined && position && resolution.input && resolution.fixed) {
    const message = `${label} has a formula, so it takes no space and its ${position} is not used`;
    resolution.warn(
      model,
      position,
      'unused-position',
      message,
      'to read those positions, use a field without a formula',
    );
  }
  if (position === 'start' && field.size === undefined && resolution.input && format.hasDelimiters) {
    const message = `${label}: start is not used in a delimited layout, where fields are taken in order or by heading`;
    resolution.warn(model, 'start', 'unused-position', message, 'pass over a column with an empty <field/>');
  }
  if (model.declares !== undefined && field.derived !== undefined) {
    const message = `${label}: a derived field is not in the file, so it declares no separator`;
    resolution.error(model, 'declares', 'misplaced-property', message, 'move declares to the field that holds it');
  }
  if (model.greedy && format.hasDelimiters && !isLast(field)) {
    const message = `${label}: greedy takes the rest of the record, so the field must come last`;
    resolution.error(model, 'greedy', 'misplaced-property', message, 'move the field to the end, or remove greedy');
  }
  if (model.identifier === undefined || !resolution.input || readsByName(resolution)) return;
  const moving = section.members.findIndex((member) => member.kind === 'block' && member.variable);
  if (field.block || (moving >= 0 && moving < section.members.indexOf(field))) {
    const message = `${label}: an identifier must stand at the same place in every record`;
    resolution.error(
      model,
      'identifier',
      'misplaced-property',
      message,
      'use value to check the text, or when on the section',
    );
  }
}

function isLast(member: Member): boolean {
  const { block, section } = member;
  if ((block ?? section).members.findLast(takesSpace) !== member) return false;
  return !block || (block.repeat.kind === 'once' && isLast(block));
}

function checkFit(resolution: Resolution, { model, label, size, type, style }: Field): void {
  const property = model.identifier === undefined ? 'value' : 'identifier';
  const text = model[property];
  if (text === undefined || size === undefined) return;
  // A typed constant is written in the field's format, which may be shorter than the template's spelling.
  if (property === 'value' && ((type ?? 'Char') !== 'Char' || (style.overflow ?? 'error') !== 'error')) return;
  const length = resolution.measure(text.replace(/ +$/, ''));
  if (length <= size) return;
  const message = `${label}: the ${property} ${quoted(text)} takes ${length} positions, but size is ${size}`;
  resolution.error(model, property, 'constant-too-wide', message, `shorten it, or set size to ${length}`);
}
