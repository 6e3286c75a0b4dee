// A reference that stands for several records, and takes the first.
import { Fault } from '../../../base/diagnostics/fault';
import type { Field, Node, Section } from '../../../language/layout/layout';
import { append, entryOf } from '../../collections';
import { isSettledAtStart, withoutCaptures } from '../captures';
import { isOutput, leavesOf } from '../dependencies';
import { isSelfFilled } from '../output-fields';
import { runAround } from '../output-tree';
import type { Accumulator, Formula, OutputGroup, OutputPlan, Side } from '../plan-types';
import { originOf, report } from '../planner';
import { pathFrom, repeats, type Item } from '../tree';
import { isMeant, type SlipPlanner } from './slip-planner';

function fieldsIn(formula: Formula | undefined): Field[] {
  return (formula ? leavesOf(formula) : []).flatMap((leaf) => {
    if (leaf.kind === 'decode') return leaf.field;
    return leaf.kind === 'cell' && leaf.cell.field ? [leaf.cell.field, ...fieldsIn(leaf.cell.formula)] : [];
  });
}

/** The input, or the part of its own layout, whose first record is taken. */
function coverOf({ side, scope, fedBy }: Accumulator): Item {
  return fedBy === 'input' && isOutput(side) ? side.nodes.get(scope)!.subject : scope;
}

export function warnOfFirstRecords(planner: SlipPlanner, input: Side, outputs: OutputPlan[]): void {
  const firsts = [input, ...outputs].flatMap(({ accumulators }) => accumulators.filter(({ name }) => name === 'first'));
  if (firsts.length === 0) return;
  const mapped = outputs.flatMap(({ values }) => [...values.keys()]).filter((field) => !isSelfFilled(field));
  const writers = new Map(mapped.map(({ label, section }) => [label, section]));
  // All the fields of a section that lacks its isdetail have one cause, and get one warning.
  const bySection = new Map<string, Accumulator[]>();
  for (const accumulator of firsts) {
    const { origin, feeds } = accumulator;
    const section = feeds[0]!.trigger as Section;
    const isOnce = pathFrom(coverOf(accumulator), section).every((item) => (item as Node).max === 1);
    if (isOnce || isMeant(planner, 'first-record-only', origin)) continue;
    append(bySection, `${writers.get(origin.label)?.code ?? origin.label} ${section.code}`, accumulator);
  }
  for (const alike of bySection.values()) warnOfFirstRecord(planner, alike, writers.get(alike[0]!.origin.label));
}

function warnOfFirstRecord(planner: SlipPlanner, alike: Accumulator[], writer: Section | undefined): void {
  const { origin, feeds } = alike[0]!;
  const { code } = feeds[0]!.trigger as Section;
  const cover = coverOf(alike[0]!) as Node;
  const labels = [...new Set(alike.flatMap((each) => fieldsIn(each.feeds[0]!.values[0])[0]?.label ?? []))];
  const taken = labels.length > 0 ? labels.slice(0, 3).join(', ') + (labels.length > 3 ? ', ...' : '') : 'it';
  const within = cover.parent ? `one ${cover.code}` : 'the file';
  const message = `${within} may hold several ${code} records, and ${taken} ${labels.length > 1 ? 'come' : 'comes'} from the first alone`;
  const aggregate = `say which is meant: FIRST(${labels[0] ?? '...'}), LAST or SUM`;
  const repeat = writer ? `to write each of them, set each="${code}" on ${writer.code}; or ` : '';
  report(planner, origin, new Fault('first-record-only', message, { hint: repeat + aggregate }), 'warning');
}

function keysAround(group: OutputGroup | undefined): Field[] {
  return group ? [...group.keys.flatMap(fieldsIn), ...keysAround(group.parent)] : [];
}

/** What a `by` group shows of its first record is sound if the others agree, and its value should not come back. */
export function planKeyDoubts(planner: SlipPlanner, output: OutputPlan): void {
  const sorted = (output.sort ?? []).flatMap(({ keys }) => keys.flatMap(({ formula }) => fieldsIn(formula)));
  for (const group of output.nodes.values()) {
    if (group.kind !== 'group' || !group.isKeyGroup) continue;
    const doubts = entryOf(output.doubts, group.node, () => []);
    const origin = originOf(group.node.code, group.node.model, 'by');
    if (group.parent && group.keys.flatMap(fieldsIn).length > 0 && !isMeant(planner, 'by-value-returns', origin))
      doubts.push({ kind: 'returning-key', origin });
    const settled = new Set([...keysAround(group), ...sorted]);
    for (const capture of group.captures) {
      const { formula, origin: shownAt } = capture;
      const cell = formula?.kind === 'leaf' && formula.leaf.kind === 'cell' ? formula.leaf.cell : undefined;
      const field = cell?.field;
      if (!field || !shownAt || settled.has(field) || isMeant(planner, 'first-record-only', shownAt)) continue;
      if (group.drivers.some(repeats)) doubts.push({ kind: 'differing-value', origin: shownAt, capture, field });
    }
  }
  planConditionDoubts(planner, output, sorted);
}

/** The largest parts of a condition that rest on nothing but the first record. */
function partsOfFirst(formula: Formula): Formula[] {
  if (isSettledAtStart(formula)) return [formula];
  return formula.kind === 'call' ? formula.arguments.flatMap(partsOfFirst) : [];
}

/** The fields that are themselves the key of a group, or of one around it, and so are the same in all its records. */
function bareKeys(group: OutputGroup | undefined): Field[] {
  return group
    ? [
        ...group.keys.flatMap((key) => (key.kind === 'leaf' ? fieldsIn(key).slice(0, 1) : [])),
        ...bareKeys(group.parent),
      ]
    : [];
}

/** A `when` on or in a `by` group is asked of its first record, which is sound if the others would answer the same. */
function planConditionDoubts(planner: SlipPlanner, output: OutputPlan, sorted: Field[]): void {
  for (const gated of output.nodes.values()) {
    const group = gated.when && runAround(gated);
    const origin = originOf(gated.node.code, gated.node.model, 'when');
    if (!group || isMeant(planner, 'first-record-only', origin)) continue;
    const settled = new Set([...bareKeys(group), ...sorted]);
    for (const first of partsOfFirst(gated.when!)) {
      const current = withoutCaptures(first);
      const own = leavesOf(current).flatMap((leaf) =>
        leaf.kind === 'cell' ? (leaf.cell.field ?? []) : leaf.kind === 'decode' ? leaf.field : [],
      );
      const field = own.find((each) => !settled.has(each));
      if (field)
        append(output.doubts, group.node, { kind: 'differing-condition', origin, gated, first, current, field });
    }
  }
}
