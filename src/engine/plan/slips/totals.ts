// Totals that cover other records than they seem to.
import { Fault } from '../../../base/diagnostics/fault';
import { valueToText } from '../../../base/values/text';
import type { Field } from '../../../language/layout/layout';
import type { Site } from '../site';
import { labelOf } from '../names';
import { runAround, subjectsOf } from '../output-tree';
import type { Formula, OutputGroup, OutputNode, OutputPlan } from '../plan-types';
import { report, type Planner } from '../planner';
import { holds, nodeOf, repeats, streamOf, unitOf, type Item } from '../tree';
import { isSameFormula } from './same-formula';

const OPPOSITES: Record<string, string> = { '=': '<>', '<': '>=', '>': '<=' };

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

/** The `when` that keeps some occurrences of `trigger` out of all that `scope` writes. */
function filterIn(output: OutputPlan, scope: OutputNode, trigger: Item): OutputNode | undefined {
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
  if (filters.length === 0 || filters.some(({ length }) => length === 0)) return undefined;
  return leaveNothingOut(filters.flatMap((path) => (path.length === 1 ? path[0]!.when! : [])))
    ? undefined
    : filters[0]![0];
}

/** A total in a formula covers input records, so it can differ from the sum of what is written. */
export function warnOfFilteredTotals(planner: Planner, output: OutputPlan): void {
  if (![...output.nodes.values()].some((node) => node.when)) return;
  for (const { name, fedBy, scope, feeds, origin } of output.accumulators) {
    const [feed, another] = feeds;
    if (fedBy === 'own' || ['first', 'rows', 'PREVIOUS'].includes(name) || !feed || another) continue;
    if (feed.condition || feed.values.some(isConditional)) continue;
    const filter = filterIn(output, output.nodes.get(scope)!, feed.trigger);
    if (!filter) continue;
    const { code, model } = filter.node;
    const message = `this total includes records of ${labelOf(feed.trigger)} that the when of ${code} keeps out of the output`;
    const hint = `to total what is written, use control; or add the condition ${model.when} as the aggregate's last argument`;
    report(planner, origin, new Fault('total-includes-filtered', message, { hint }), 'warning');
  }
}

/** A section that is written for each batch, or for each batch's header, looks as if its totals were the batch's. */
export function warnOfWideTotal({ node, subject, input, origin }: Site, group: OutputGroup, trigger: Item): void {
  if (subject || node.kind !== 'section' || node.drivers.includes(trigger)) return;
  const scope = group.parent ? `one ${group.node.code}` : 'the whole file';
  const ifMeant = group.parent ? '' : '; if the file is meant, put FILE(...) around it';
  const warn = (name: string, hint: string): void => {
    const fault = new Fault('total-covers-more', `this aggregate covers ${scope}, not one ${name}`, {
      hint: hint + ifMeant,
    });
    report(input.planner, origin, fault, 'warning');
  };
  const batch = node.drivers
    .map(unitOf)
    .find((unit) => unit.kind === 'group' && unit.parent && unit !== trigger && holds(unit, trigger));
  if (batch && !group.drivers.some((driver) => holds(batch, driver))) {
    const name = labelOf(batch);
    return warn(
      name,
      `to cover one ${name}, put a group with each="${name}" around ${node.node.code} and what belongs with it, and take its own each away`,
    );
  }
  // A header that no input group ties to the records after it.
  const [header, other] = node.drivers;
  const covered = nodeOf(trigger);
  if (header?.kind !== 'section' || other || !repeats(header) || group.drivers.includes(header)) return;
  const stream = streamOf(header);
  if (stream.indexOf(covered) <= stream.indexOf(header)) return;
  const grouping = `put ${header.code} and ${covered.code} in one input group`;
  warn(
    header.code,
    `to cover the records after one ${header.code}, ${grouping}, and write an output group for each of those`,
  );
}
