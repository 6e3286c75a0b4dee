// A total in a formula covers input records, so it can differ from the sum of what is written.
import { Fault } from '../../../base/diagnostics/fault';
import { valueToText } from '../../../base/values/text';
import { callOf } from '../../../language/formula/check';
import type { Field } from '../../../language/layout/layout';
import { append } from '../../collections';
import { withoutCaptures } from '../captures';
import { isOutput, leavesOf } from '../dependencies';
import { labelOf } from '../names';
import { runAround, subjectsOf } from '../output-tree';
import type { Accumulator, Feed, Formula, Leaf, OutputNode, OutputPlan } from '../plan-types';
import { NOWHERE, report, type Planner } from '../planner';
import { ZERO } from '../positions';
import { holds, type Item } from '../tree';
import { isSameFormula } from './same-formula';
import { isMeant, type SlipPlanner } from './slip-planner';

const CODE = 'total-includes-filtered';
const OPPOSITES: Record<string, string> = { '=': '<>', '<': '>=', '>': '<=' };

/** The aggregates that a repeated value changes. */
const COUNTING = ['SUM', 'COUNT', 'AVG', 'JOIN', 'occurrences'];

/** A total in a formula covers input records, those that `distinct` keeps out among them. */
function warnOfRepeatedTotals(planner: Planner, { nodes, accumulators }: OutputPlan): void {
  const sections = [...nodes.values()].filter((node) => node.kind === 'section');
  if (!sections.some(({ distinct }) => distinct)) return;
  for (const { name, fedBy, scope, feeds, origin } of accumulators) {
    const trigger = feeds[0]?.trigger;
    if (fedBy === 'own' || !trigger || !COUNTING.includes(name)) continue;
    const writers = sections.filter(({ node, drivers }) => holds(scope, node) && drivers.includes(trigger));
    if (writers.length === 0 || !writers.every(({ distinct }) => distinct)) continue;
    const message = `this total includes records of ${labelOf(trigger)} that the distinct of ${writers[0]!.node.code} keeps out of the output`;
    const fault = new Fault('total-includes-filtered', message, { hint: 'to total what is written, use control' });
    report(planner, origin, fault, 'warning');
  }
}

function areOpposite(one: Formula, other: Formula): boolean {
  if (one.kind !== 'call') return false;
  if (one.name === 'NOT') return isSameFormula(one.arguments[0]!, other);
  return Object.hasOwn(OPPOSITES, one.name) && isSameFormula({ ...one, name: OPPOSITES[one.name]! }, other);
}

/** The field that a condition compares with constants, and those. */
function choicesOf(condition: Formula): { field: Field; values: string[] } | undefined {
  if (condition.kind !== 'call' || (condition.name !== '=' && condition.name !== 'IN')) return undefined;
  const [subject, ...rest] = condition.arguments;
  const field = subject?.kind === 'leaf' && subject.leaf.kind === 'cell' ? subject.leaf.cell.field : undefined;
  return field && { field, values: rest.flatMap((each) => (each.kind === 'constant' ? valueToText(each.value) : [])) };
}

/** Whether one of the conditions always holds, as far as their form shows. */
function leaveNothingOut(conditions: Formula[]): boolean {
  if (conditions.some((one) => conditions.some((other) => areOpposite(one, other)))) return true;
  const choices = conditions.flatMap((condition) => choicesOf(condition) ?? []);
  return choices.some(({ field }) => {
    const written = choices.flatMap((choice) => (choice.field === field ? choice.values : []));
    return field.model.values?.split(',').every((value) => written.includes(value.trim()));
  });
}

/** The nodes at and above `writer`, inside `scope`, whose `when` is asked anew for each record or group. */
function filtersOf(writer: OutputNode, scope: OutputNode): OutputNode[] {
  const path: OutputNode[] = [];
  for (let node = writer; node !== scope; node = node.parent!) path.unshift(node);
  const repeated = path.findIndex((node) => node.drivers.length > 0);
  // A choice writes one of its children, whatever their conditions are.
  return repeated < 0 ? [] : path.slice(repeated).filter((node) => node.when && !node.parent!.node.model.choice);
}

function isConditional(formula: Formula): boolean {
  return formula.kind === 'call' && (['IF', 'SWITCH'].includes(formula.name) || formula.arguments.some(isConditional));
}

/** For each section that writes `trigger`, the nodes whose `when` must hold. None if nothing is kept out. */
function filtersIn(output: OutputPlan, scope: OutputNode, trigger: Item): OutputNode[][] {
  const isRepeated = (node: OutputNode): boolean =>
    node !== scope && (node.drivers.length > 0 || isRepeated(node.parent!));
  const sections = [...output.nodes.values()].filter(
    (node) =>
      node.kind === 'section' &&
      holds(scope.node, node.node) &&
      isRepeated(node) &&
      subjectsOf(node).some((subject) => holds(subject, trigger)),
  );
  const details = sections.filter((node) => !runAround(node) && subjectsOf(node).includes(trigger));
  const filters = (details.length > 0 ? details : sections).map((writer) => filtersOf(writer, scope));
  if (filters.some(({ length }) => length === 0)) return [];
  return leaveNothingOut(filters.flatMap((path) => (path.length === 1 ? whenOf(path[0]!) : []))) ? [] : filters;
}

const whenOf = ({ when }: OutputNode): Formula => withoutCaptures(when!);

function operandsOf(name: string, formula: Formula): Formula[] {
  return formula.kind === 'call' && formula.name === name
    ? formula.arguments.flatMap((operand) => operandsOf(name, operand))
    : [formula];
}

function areExclusive(one: Formula, other: Formula): boolean {
  if (areOpposite(one, other) || areOpposite(other, one)) return true;
  if (one.kind === 'call' && (one.name === '<' || one.name === '>'))
    return ['<', '=', '>'].some((name) => name !== one.name && isSameFormula({ ...one, name }, other));
  const [left, right] = [choicesOf(one), choicesOf(other)];
  return !!left && left.field === right?.field && !left.values.some((value) => right.values.includes(value));
}

/** The conditions under which an aggregate takes in a record: its own, and that of an `IF` around its value. */
function conditionsOf({ condition, values: [value] }: Feed): Formula[] {
  const isChoice = value?.kind === 'call' && value.name === 'IF';
  const otherwise = isChoice ? value.arguments[2]! : undefined;
  const takesNothingElse =
    otherwise?.kind === 'constant' && (otherwise.value === null || isSameFormula(otherwise, ZERO));
  return [condition ?? [], isChoice && takesNothingElse ? value.arguments[0]! : []].flat();
}

/** Whether its conditions show that it is a total of what is written, or on purpose of what is not. */
function isDeliberate(feed: Feed, filters: OutputNode[][]): boolean {
  const known = conditionsOf(feed).flatMap((condition) => operandsOf('AND', condition));
  const paths = filters.map((path) => path.flatMap((node) => operandsOf('AND', whenOf(node))));
  const isWritten = (condition: Formula): boolean => {
    const parts = operandsOf('AND', condition);
    return paths.some((path) =>
      path.every((needed) => [...known, ...parts].some((part) => isSameFormula(part, needed))),
    );
  };
  const isExcluded = (needed: Formula): boolean => known.some((condition) => areExclusive(needed, condition));
  return (
    known.some((condition) => isWritten(condition) || operandsOf('OR', condition).every(isWritten)) ||
    paths.every((path, index) => [...path, ...filters[index]!.map(whenOf)].some(isExcluded))
  );
}

/** Whether the condition can be tested at each input record, as it can in the aggregate itself. */
function isOfRecord(node: OutputNode): boolean {
  const isOfInput = (leaf: Leaf): boolean =>
    leaf.kind === 'cell' ? !leaf.cell.side || !isOutput(leaf.cell.side) : leaf.kind !== 'aggregate';
  return (node.subject.kind !== 'group' || node.moment === 'enter') && leavesOf(whenOf(node)).every(isOfInput);
}

/** Whether the condition would mean the same in the aggregate. `SEQ()` and the total of an inner group would not. */
function isPortable(node: OutputNode, { scope }: Accumulator): boolean {
  return leavesOf(whenOf(node)).every((leaf) => {
    if (leaf.kind === 'cell') return !leaf.cell.side || !isOutput(leaf.cell.side);
    if (leaf.kind !== 'aggregate' || !isOutput(leaf.accumulator.side)) return true;
    return leaf.ahead && leaf.accumulator.fedBy === 'input' && leaf.accumulator.scope === scope;
  });
}

function faultOf(accumulator: Accumulator, { trigger, condition }: Feed, filters: OutputNode[][]): Fault {
  const message = `this total includes records of ${labelOf(trigger)} that the when of ${filters[0]![0]!.node.code} keeps out of the output`;
  const control = 'to total what is written, use control';
  if (!filters.flat().every((node) => isPortable(node, accumulator)))
    return new Fault(CODE, message, { hint: control });
  const joined = (texts: string[], word: string): string =>
    texts.length === 1 ? texts[0]! : texts.map((text) => `(${text})`).join(` ${word} `);
  const written = joined(
    [
      ...new Set(
        filters.map((path) =>
          joined(
            path.map(({ node }) => node.model.when!),
            'AND',
          ),
        ),
      ),
    ],
    'OR',
  );
  const addition = condition
    ? `AND (${written}) to the aggregate's condition${operandsOf('OR', condition).length > 1 ? ', with that in parentheses' : ''}`
    : `the condition ${written} as the aggregate's last argument`;
  return new Fault(CODE, message, { hint: `${control}; or add ${addition}` });
}

/** An aggregate with a condition of its own may leave out the same records in other words, so the data must show it. */
export function warnOfFilteredTotals(planner: SlipPlanner, output: OutputPlan): void {
  warnOfRepeatedTotals(planner, output);
  if (![...output.nodes.values()].some((node) => node.when)) return;
  // An aggregate in a condition is not shown, so nobody takes it for a total of what is written.
  const conditions = [
    ...[...output.nodes.values()].map(({ when }) => when),
    ...output.accumulators.flatMap(({ feeds }) => feeds.map(({ condition }) => condition)),
  ];
  const unshown = new Set(
    conditions
      .flatMap((each) => (each ? leavesOf(each) : []))
      .map((leaf) => leaf.kind === 'aggregate' && leaf.accumulator),
  );
  for (const accumulator of output.accumulators) {
    const { name, fedBy, scope, feeds, origin } = accumulator;
    const [feed, another] = feeds;
    if (fedBy === 'own' || ['first', 'rows', 'PREVIOUS'].includes(name) || !feed || another) continue;
    if (unshown.has(accumulator) || isMeant(planner, CODE, origin)) continue;
    const filters = filtersIn(output, output.nodes.get(scope)!, feed.trigger);
    if (filters.length === 0 || isDeliberate(feed, filters)) continue;
    const fault = faultOf(accumulator, feed, filters);
    const chosen = feed.values.filter(isConditional).slice(0, 1);
    if ((!feed.condition && chosen.length === 0) || !filters.flat().every(isOfRecord)) {
      report(planner, origin, fault, 'warning');
      continue;
    }
    const call = (operator: string, ...operands: Formula[]): Formula => callOf(operator, operands, NOWHERE);
    const counts = chosen.flatMap((value) => [
      call('NOT', call('ISEMPTY', value)),
      ...(name === 'SUM' ? [call('<>', value, ZERO)] : []),
    ]);
    const isWritten = call('OR', ...filters.map((path) => call('AND', ...path.map(whenOf))));
    const isStray = call('AND', call('NOT', isWritten), ...(feed.condition ? [feed.condition] : []), ...counts);
    append(output.doubts, scope, { kind: 'filtered-total', origin, trigger: feed.trigger, isStray, fault });
  }
}
