// Which amounts count as converted: those of a converted record that go into a field or a total of some output.
import { callOf } from '../../language/formula/check';
import type { Field, Group, Node, Section } from '../../language/layout/layout';
import { append, entryOf, indexBy, memoized } from '../collections';
import { dependsOnOutput, isOutput, leavesOf } from './dependencies';
import { dispositionsOf } from './dispositions';
import { defersRecords, runAround, subjectsOf } from './output-tree';
import type { Accumulator, Cell, Formula, OutputNode, OutputPlan, Plan } from './plan-types';
import { NOWHERE } from './planner';
import { holds, homeOf, isOnceIn, lineage, nodeOf, repeatDepth, repeats, unitOf, type Item } from './tree';

/** A value is taken at each occurrence of `at` for which the conditions hold. Those that need a total are left out. */
export interface Use {
  /** Absent where that is not known. */
  at: Item | undefined;
  conditions: Formula[];
  /** Only at the first occurrence in this group. */
  firstIn?: Group;
}

export type AmountRule =
  /** It fares as its record does. */
  | { kind: 'with-record' }
  /** It is converted with its record if one of the uses takes it. With no uses it never is. */
  | { kind: 'if-taken'; uses: Use[] }
  /** The amount of a header or trailer: it is converted if one of the uses, at another record of its group, takes it. */
  | { kind: 'once-taken'; uses: Use[] };

export interface Amounts {
  rules: Map<Field, AmountRule>;
  /** The amounts whose accounting keeps state that changes at an input node. */
  trackedAt: Map<Item, Field[]>;
}

// Which argument of `IF`, `SWITCH` or `COALESCE` is computed for which records.

const call = (name: string, ...operands: Formula[]): Formula => callOf(name, operands, NOWHERE);

/** Whether it reads only input fields and parameters, and so can be computed wherever its record is at hand. */
function isOfInput(formula: Formula): boolean {
  return leavesOf(formula).every((leaf) =>
    leaf.kind === 'cell' ? !leaf.cell.side || !isOutput(leaf.cell.side) : leaf.kind === 'decode',
  );
}

function switchConditions([subject, ...parts]: Formula[], index: number): Formula[] {
  const cases = parts.filter((_, place) => place % 2 === 0 && place < parts.length - 1);
  const own = cases[Math.floor((index - 1) / 2)];
  if (own) return index % 2 === 0 ? [call('=', subject!, own)] : [];
  return index > 0 ? cases.map((other) => call('<>', subject!, other)) : [];
}

function conditionsFor(name: string, operands: Formula[], index: number): Formula[] {
  if (name === 'IF' && index > 0) return [index === 1 ? operands[0]! : call('NOT', operands[0]!)];
  if (name === 'COALESCE') return operands.slice(0, index).map((earlier) => call('ISEMPTY', earlier));
  return name === 'SWITCH' ? switchConditions(operands, index) : [];
}

/** What must hold for an argument of a call to be computed, as far as the input record tells. */
function branchConditions({ name, arguments: operands }: Formula & { kind: 'call' }, index: number): Formula[] {
  return conditionsFor(name, operands, index).filter(isOfInput);
}

export const amountFields = memoized((section: Section): Field[] =>
  section.fields.filter(({ type, code, hidden, derived, overlaps, model, block }) => {
    const isStored =
      code !== undefined &&
      !hidden &&
      derived === undefined &&
      !overlaps &&
      !lineage(block ?? section).some((item) => item.kind === 'block' && item.overlaps);
    return type === 'Numeric' && isStored && model.identifier === undefined && model.control === undefined;
  }),
);

export const amountsOf = memoized((plan: Plan): Amounts => {
  const uses = findUses(plan);
  const fields = plan.input.sections.flatMap(amountFields);
  const rules = new Map(fields.map((field) => [field, ruleFor(plan, field, uses.get(field) ?? [])]));
  return { rules, trackedAt: indexBy(fields, (field) => trackingPoints(field, rules.get(field)!)) };
});

function trackingPoints({ section }: Field, rule: AmountRule): Item[] {
  if (rule.kind === 'with-record') return [];
  if (rule.kind === 'once-taken') return [section, unitOf(section), ...rule.uses.map(({ at }) => at!)];
  return rule.uses.flatMap(({ firstIn }) => (firstIn ? [section, firstIn] : []));
}

function ruleFor(plan: Plan, field: Field, uses: Use[]): AmountRule {
  const { section } = field;
  if (plan.outputs.length === 0) return { kind: 'with-record' };
  const isOwn = ({ at }: Use): boolean => at === section || at === homeOf(field);
  const isNarrow = ({ conditions, firstIn }: Use): boolean => conditions.length > 0 || firstIn !== undefined;
  const isAtRepetition = ({ at, firstIn }: Use): boolean =>
    at?.kind === 'block' && at.section === section && homeOf(field) === section && !firstIn;
  if (uses.every((use) => isAtRepetition(use) || (isOwn(use) && isNarrow(use)))) return { kind: 'if-taken', uses };

  const isHeaderOrTrailer = !repeats(section) && dispositionsOf(plan).rules.get(section)!.kind === 'converted';
  const isInner = ({ at, firstIn }: Use): boolean =>
    at !== undefined && !firstIn && holds(unitOf(section), at) && repeatDepth(nodeOf(at)) > repeatDepth(section);
  if (!isHeaderOrTrailer || !uses.every(isInner)) return { kind: 'with-record' };
  const atRecord = (use: Use): Use => (use.at!.kind === 'block' ? { at: use.at!.section, conditions: [] } : use);
  return { kind: 'once-taken', uses: uses.map(atRecord) };
}

/** Follows the value of each output field back to the input fields that it is made of. */
function findUses(plan: Plan): Map<Field, Use[]> {
  const uses = new Map<Field, Use[]>();
  const totals = new Set<Accumulator>();
  const followed = new Map<Use, Set<Cell>>();
  // Branches are told apart only `levels` derived fields deep, since each level multiplies them.
  const follow = (formula: Formula, use: Use, levels: number): void => {
    if (formula.kind === 'call') {
      return formula.arguments.forEach((argument, index) => {
        const more = levels > 0 && argument.kind !== 'constant' ? branchConditions(formula, index) : [];
        follow(argument, more.length > 0 ? { ...use, conditions: [...use.conditions, ...more] } : use, levels);
      });
    }
    const seen = entryOf(followed, use, () => new Set());
    for (const leaf of leavesOf(formula)) {
      if (leaf.kind === 'decode') append(uses, leaf.field, use);
      else if (leaf.kind === 'line') for (const field of amountFields(leaf.section)) append(uses, field, use);
      else if (leaf.kind === 'aggregate' && isReadAhead(plan, leaf.accumulator))
        follow(leaf.accumulator.feeds[0]!.values[0]!, use, 0);
      else if (leaf.kind === 'aggregate') totals.add(leaf.accumulator);
      else if (leaf.kind === 'cell' && !seen.has(leaf.cell)) {
        const { kind, side, node, field, formula: source } = leaf.cell;
        seen.add(leaf.cell);
        if (kind === 'capture' && source) follow(source, { at: undefined, conditions: [] }, 0);
        else if (kind !== 'field' || side !== plan.reading) continue;
        else if (source) follow(source, use, node === use.at ? levels - 1 : 0);
        else append(uses, field!, use);
      }
    }
  };
  for (const { values, nodes, accumulators } of plan.outputs) {
    for (const [field, { formula }] of values) {
      const node = nodes.get(field.section)!;
      const isOfRecord = !runAround(node) && homeOf(field) === field.section;
      for (const at of subjectsOf(node))
        follow(caseFor(formula!, at), { at, conditions: conditionsAt(node, at) }, isOfRecord ? levelsAt(at) : 0);
    }
    for (const accumulator of accumulators) if (accumulator.name === 'rows') totals.add(accumulator);
  }
  // A set is also gone through for what is added meanwhile.
  for (const total of totals) {
    if (isOfWritten(total)) continue;
    for (const { trigger, values, condition } of total.feeds) {
      const conditions = condition && !dependsOnOutput([condition]) ? [condition] : [];
      for (const value of values)
        follow(value, { at: trigger, conditions, firstIn: firstIn(plan, total, trigger) }, levelsAt(trigger));
    }
  }
  return uses;
}

/** A formula's own branches, and those of the derived fields in it. A group has no record to test them on. */
const levelsAt = (item: Item): number => (item.kind === 'group' ? 0 : 2);

function isOfWritten({ side, fedBy }: Accumulator): boolean {
  return isOutput(side) && fedBy === 'own';
}

/** Whether it only brings a value of a trailer forward, to the records before it. */
function isReadAhead(plan: Plan, { name, side, scope, feeds }: Accumulator): boolean {
  return name === 'first' && side === plan.reading && isOnceIn(scope, feeds[0]!.trigger);
}

/** The output sections that show an amount, by itself or in a total. If none is written, it went nowhere. */
export function sectionsShowing(plan: Plan, field: Field): Showing[] {
  return showingsOf(plan).get(field) ?? [];
}

interface Showing {
  output: OutputPlan;
  section: Section;
}

const showingsOf = memoized((plan: Plan): Map<Field, Showing[]> => {
  const showing = new Map<Field, Showing[]>();
  for (const output of plan.outputs) {
    for (const section of output.layout.sections) {
      const formulas = section.fields.flatMap((field) => output.values.get(field)?.formula ?? []);
      const rows = section.blocks.map((block) => output.blockSources.get(block));
      const kept = rows.flatMap((source) => (source?.kind === 'rows' ? source.accumulator.feeds[0]!.values : []));
      for (const field of fieldsBehind(plan, [...formulas, ...kept])) append(showing, field, { output, section });
    }
  }
  return showing;
});

/** The input fields that values are made of, through derived fields and totals. */
function fieldsBehind(plan: Plan, formulas: Formula[]): Set<Field> {
  const [fields, pending] = [new Set<Field>(), new Set(formulas)];
  for (const formula of pending) {
    for (const leaf of leavesOf(formula)) {
      if (leaf.kind === 'decode') fields.add(leaf.field);
      else if (leaf.kind === 'line') for (const field of amountFields(leaf.section)) fields.add(field);
      else if (leaf.kind === 'aggregate' && !isOfWritten(leaf.accumulator))
        for (const value of leaf.accumulator.feeds.flatMap(({ values }) => values)) pending.add(value);
      else if (leaf.kind === 'cell' && (leaf.cell.side === plan.reading || leaf.cell.kind === 'capture')) {
        const { formula: source, field } = leaf.cell;
        if (source) pending.add(source);
        else if (field) fields.add(field);
      }
    }
  }
  return fields;
}

function caseFor(formula: Formula, driver: Item): Formula {
  return (formula.kind === 'leaf' && formula.leaf.kind === 'driven' && formula.leaf.cases.get(driver)) || formula;
}

/** The `when` of a node, and of the groups around it, that can be tested at an occurrence of `item`. */
function conditionsAt(node: OutputNode | undefined, item: Item): Formula[] {
  if (!node) return [];
  const { when, moment, parent } = node;
  const isAtItem = !runAround(node) && subjectsOf(node).includes(item) && (item.kind !== 'group' || moment === 'enter');
  return [...(when && isAtItem && !dependsOnOutput([when]) ? [when] : []), ...conditionsAt(parent, item)];
}

/** The input group of which a reference to one of several records takes the first, unless records are reordered. */
function firstIn(plan: Plan, { name, side, scope }: Accumulator, trigger: Item): Group | undefined {
  if (name !== 'first' || defersRecords(plan)) return undefined;
  const group = (isOutput(side) ? side.nodes.get(scope)!.subject : scope) as Node;
  return group.kind === 'group' && !isOnceIn(group, trigger) ? group : undefined;
}
