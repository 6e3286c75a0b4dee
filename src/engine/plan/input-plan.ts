import { Fault } from '../../base/diagnostics/fault';
import type { Block, Field, Layout, Node, Section } from '../../language/layout/layout';
import { append, entryOf } from '../collections';
import {
  isLastLeading,
  startersOf,
  goesByOrder,
  heldBackCount,
  successorsOf,
  takesTheRest,
  trailingParts,
} from '../grammar';
import { addCheck, checkPoint, planAssertions, planBlockConditions, readsFromOnwards, severityIn } from './checks';
import { reachOf } from './dependencies';
import { aliases } from './joined-names';
import { declareJoin } from './joins';
import { convertText } from './notation';
import { ownScope } from './own-scope';
import type { Cell, Formula, InputPlan, Origin } from './plan-types';
import {
  attempt,
  cellValue,
  check,
  checkCondition,
  constant,
  createSide,
  leafOf,
  originOf,
  parse,
  report,
  type Planner,
  type SidePlanner,
} from './planner';
import { pointAt } from './references';
import { checkFill, keepForFill, planSkipping } from './skipping';
import { dispatcherOf, homeOf, repeats, sectionsIn, unitOf } from './tree';

/** Finds sections that no record could ever reach, because one before them takes every record. */
function checkOrder(planner: Planner, layout: Layout): void {
  checkTrailing(planner, layout);
  const seen = new Set<Section>();
  const holdsBack = heldBackCount(layout) > 0;
  for (const section of layout.sections.filter((each) => takesTheRest(layout, each))) {
    if (unitOf(section) !== section || section.max !== Infinity) continue;
    const isStarved = (other: Section): boolean =>
      other !== section && goesByOrder(layout, other) && !(holdsBack && !repeats(unitOf(other)));
    const starved = successorsOf(layout.root, section).candidates.find((next) => isStarved(next.section))?.section;
    if (!starved || seen.has(section)) continue;
    seen.add(starved);
    const hint = `give a field of ${starved.code} or of ${section.code} an identifier, or give the section a when`;
    const fault = new Fault(
      'ambiguous-sections',
      `nothing tells a record of ${starved.code} from one of ${section.code}`,
      { hint },
    );
    report(planner, originOf(starved.code, starved.model), fault);
  }
}

/** A footer that is known by its distance from the end cannot have an unknown number of records after it. */
function checkTrailing(planner: Planner, layout: Layout): void {
  const parts = trailingParts(layout);
  const isUnmarked = (part: Node): boolean => sectionsIn(part).some((section) => goesByOrder(layout, section));
  const index = parts.findIndex(isUnmarked);
  const loose = parts.slice(index + 1).find((part) => (repeats(part) || part.min === 0) && !isUnmarked(part));
  if (!loose) return;
  const { code, model } = parts[index]!;
  const message = `it is known only by its distance from the end of the file, but the number of ${loose.code} after it may vary`;
  const hint = `give a field of ${code} an identifier, or give it a when`;
  report(planner, originOf(code, model), new Fault('ambiguous-sections', message, { hint }));
}

export function planInput(planner: Planner, layout: Layout, further: Layout[] = []): SidePlanner<InputPlan> {
  const side: InputPlan = {
    ...createSide(layout),
    conditions: new Map(),
    derivedCounts: new Map(),
    postponed: new Set(),
    used: new Set(),
    joins: [],
  };
  const derived = new Map<Field, Formula | undefined>();
  const own: SidePlanner<InputPlan> = {
    planner,
    side,
    valueOf(field, trim) {
      if (aliases.has(field)) return aliases.get(field)!.value(trim);
      if (field.derived === undefined) return storedValue(side, field, trim);
      if (derived.has(field) && !derived.get(field)) throw circular(field);
      if (!derived.has(field)) derived.set(field, undefined).set(field, planDerived(own, field));
      return derived.get(field)!;
    },
  };
  const lookups = further.map((each) => declareJoin(own, planInput(planner, each)));
  for (const section of layout.sections) planSection(own, section);
  for (const planLookup of lookups) planLookup?.();
  for (const node of [...layout.groups, ...layout.sections]) planCondition(own, node);
  checkOrder(planner, layout);
  planSkipping(planner, side);
  return own;
}

export function circular(field: Field): Fault {
  return new Fault('circular-formula', `${field.label} depends on itself`, {
    hint: 'compute one of the fields from other values',
  });
}

function storedValue(side: InputPlan, field: Field, trim: Cell['trim']): Formula {
  if (field.overlaps || homeOf(field).kind === 'block') return decodedValue(side, field, trim);
  const cells = entryOf(side.fieldCells, field, () => []);
  // A leading section may have to wait for the ones after it, and so for another chunk, before the output hears of it.
  const waits = dispatcherOf(field.section) !== field.section && !isLastLeading(field.section);
  if (!cells.some((cell) => cell.trim === trim))
    cells.push({ kind: 'field', side, node: field.section, field, trim, carried: waits });
  const found = cells.find((cell) => cell.trim === trim)!;
  if (field.model.fill) keepForFill(side, found);
  return cellValue(found, field.type);
}

function decodedValue(side: InputPlan, field: Field, trim: Cell['trim']): Formula {
  side.revisited.add(field.section);
  return leafOf({ kind: 'decode', field, trim }, field.type);
}

function derivedFormula(own: SidePlanner, field: Field, isMapped: boolean = false): Formula {
  const origin = originOf(field.label, field.model, 'formula');
  const formula = check(
    own.planner,
    origin,
    parse(own.planner, origin, field.derived!),
    ownScope(own, { ...pointAt(origin, homeOf(field)), isMapped }),
  );
  const type = field.type ?? formula.type;
  if (!type) return formula;
  return (
    attempt(own.planner, origin, () => convertText(formula, type, own.planner.limits, field)) ?? constant(null, type)
  );
}

function planDerived(own: SidePlanner<InputPlan>, field: Field): Formula {
  const formula = derivedFormula(own, field, true);
  field.type ??= formula.type ?? 'Char';
  if (homeOf(field).kind === 'block') return formula;
  const cell: Cell = {
    kind: 'field',
    side: own.side,
    node: field.section,
    field,
    formula,
    carried: !repeats(field.section),
  };
  append(own.side.fieldCells, field, cell);
  append(own.side.steps, field.section, { kind: 'cell', cell });
  return cellValue(cell, formula.type);
}

function planSection(own: SidePlanner<InputPlan>, section: Section): void {
  if (section.blocks.length > 0) own.side.revisited.add(section);
  planBlockConditions(direct(own, section), section);
  for (const block of section.blocks) planDerivedCount(own, block);
  for (const field of section.fields) {
    checkFill(own.planner, field);
    if (field.derived !== undefined || field.model.fill) own.valueOf(field);
    if (field.model.control !== undefined) planControl(own, field, field.model.control);
  }
  planAssertions(own, section);
}

function planDerivedCount(own: SidePlanner<InputPlan>, block: Block): void {
  const { repeat, section, label, model } = block;
  if (repeat.kind !== 'field' || repeat.field.derived === undefined) return;
  const origin = originOf(label, model, 'repeat');
  const count = attempt(own.planner, origin, () => {
    const formula = direct(own, section).valueOf(repeat.field);
    if (!readsFromOnwards(formula, block)) return formula;
    throw new Fault('looks-ahead', `its count, ${repeat.field.label}, can depend only on fields before it`);
  });
  own.side.derivedCounts.set(block, count ?? constant(null, 'Numeric'));
}

/** Reads a section's fields straight from its record: for conditions that are tested before it is decoded. */
function direct(own: SidePlanner<InputPlan>, section: Section, isRecognising: boolean = false): SidePlanner {
  const open = new Set<Field>();
  const reader: SidePlanner = {
    ...own,
    isRecognising,
    valueOf(field, trim) {
      if (field.section !== section) return own.valueOf(field, trim);
      if (aliases.has(field))
        throw new Fault('looks-ahead', `${field.label} is looked up only once this record is read`);
      if (field.derived === undefined) return leafOf({ kind: 'decode', field, trim }, field.type);
      if (open.has(field)) throw circular(field);
      open.add(field);
      const formula = derivedFormula(reader, field);
      open.delete(field);
      return formula;
    },
  };
  return reader;
}

function planControl(own: SidePlanner<InputPlan>, field: Field, text: string): void {
  const { planner, side } = own;
  const { section } = field;
  const origin = originOf(field.label, field.model, 'control');
  const syntax = parse(planner, origin, text);
  const point = checkPoint(origin, field, syntax);
  const computed = check(planner, origin, syntax, ownScope(own, point));
  // A count in a field of no declared type is still compared as a number, whatever zeros it starts with.
  const type = field.type === 'Char' && computed.type === 'Numeric' ? 'Numeric' : field.type!;
  const [formula, actual] = [computed, own.valueOf(field)].map(
    (value) => attempt(planner, origin, () => convertText(value, type, planner.limits)) ?? value,
  ) as [Formula, Formula];
  const severity = severityIn(side, field.model.severity);
  addCheck(side, { kind: 'control', section, field, text, severity, formula, actual, origin }, point);
}

function planCondition(own: SidePlanner<InputPlan>, node: Node): void {
  const { when } = node.model;
  if (when === undefined) return;
  const origin: Origin = originOf(node.code, node.model, 'when');
  const syntax = parse(own.planner, origin, when);
  for (const section of startersOf(node)) {
    const formula = checkCondition(
      own.planner,
      origin,
      syntax,
      ownScope(direct(own, section, true), pointAt(origin, section)),
    );
    entryOf(own.side.conditions, section, () => new Map()).set(node, formula);
    if (reachOf([formula]).some((leaf) => leaf.kind === 'aggregate' && leaf.ahead)) {
      const hint = "use this record's own fields, LINE(), or fields of earlier records";
      report(
        own.planner,
        origin,
        new Fault('looks-ahead', 'the condition that recognises a record cannot depend on later records', { hint }),
      );
    }
  }
}
