// Which records count as converted and which as filtered. `docs/receipts.md` has the rules; this applies them to a plan.
import type { Node, Section } from '../../language/layout/layout';
import { indexBy, memoized } from '../collections';
import { isSettledAtStart } from './captures';
import type { Formula, OutputNode, Plan } from './plan-types';
import { holds, lineage, nodeOf, nodesIn, repeatDepth, unitOf } from './tree';

/** How the records of one section are counted, unless they are rejected. */
export type RecordRule =
  | { kind: 'converted' | 'filtered' }
  /** Converted if something was written for the current occurrence of `node`: the section itself, or a group around it. */
  | { kind: 'if-written'; node: Node };

export interface Dispositions {
  rules: Map<Section, RecordRule>;
  /** The nodes that an `if-written` rule names. A run keeps a flag for each. */
  flagged: Set<Node>;
  /** What is written for each occurrence of an input node. Where nothing is, the innermost `by` groups that sum it up. */
  writersOf(node: Node): OutputNode[];
}

export const dispositionsOf = memoized((plan: Plan): Dispositions => {
  const outputNodes = plan.outputs.flatMap((output) => [...output.nodes.values()]);
  const index = indexBy(outputNodes, ({ drivers }) => drivers.map(nodeOf));
  const drivenBy = (node: Node): OutputNode[] => index.get(node) ?? [];

  const writersOf = memoized((node: Node): OutputNode[] => {
    const driven = drivenBy(node);
    const related = [...(lineage(node) as Node[]), ...nodesIn(node)];
    const isOnlySummed = related.every((other) => drivenBy(other).every(isKeyGroup));
    if (!isOnlySummed) return driven.filter((writer) => !isKeyGroup(writer));
    return driven.filter((group) => !driven.some((other) => other !== group && holds(group.node, other.node)));
  });

  const isUsed = memoized((unit: Node): boolean =>
    nodesIn(unit).some((node) => drivenBy(node).length > 0 || (node.kind === 'section' && plan.reading.used.has(node))),
  );

  const totalled = new Set(
    [plan.reading, ...plan.outputs]
      .flatMap(({ accumulators }) => accumulators)
      .filter(({ fedBy, name, isAdvisory }) => !isAdvisory && (fedBy === 'input' || name === 'first'))
      .flatMap(({ feeds }) => feeds.map(({ trigger }) => trigger)),
  );

  const ruleFor = (section: Section): RecordRule => {
    if (plan.outputs.length === 0 || repeatDepth(section) === 0) return { kind: 'converted' };
    // A header or a trailer fares as its group does.
    if (!isUsed(unitOf(section) as Node)) return { kind: 'filtered' };
    const node = (lineage(section) as Node[]).find((around) => writersOf(around).length > 0);
    if (!node || writersOf(node).some((writer) => countsAsWritten(writer, node))) return { kind: 'converted' };
    // A record with no repetitions is in no group of them, but may be in a total all the same.
    if (
      totalled.has(node) &&
      writersOf(node).some((writer) => isKeyGroup(writer) && needsRepetitions(writer) && !isGated(writer))
    )
      return { kind: 'converted' };
    return { kind: 'if-written', node };
  };

  const rules = new Map(plan.input.sections.map((section) => [section, ruleFor(section)]));
  const flagged = new Set([...rules.values()].flatMap((rule) => (rule.kind === 'if-written' ? [rule.node] : [])));
  return { rules, flagged, writersOf };
});

function isKeyGroup(node: OutputNode): boolean {
  return node.kind === 'group' && node.isKeyGroup;
}

/** Whether every occurrence of `node` counts as written by `writer`, so that the run need not keep a flag. */
function countsAsWritten(writer: OutputNode, node: Node): boolean {
  // What is written at the end of a group comes after its records were counted, so a flag would be too late.
  if (node.kind === 'group' && writer.moment === 'exit') return true;
  // A group with `each` on a section may hold only sections that have conditions.
  const mayBeEmpty = writer.kind === 'group' && !writer.isKeyGroup && node.kind === 'section';
  return (
    !mayBeEmpty && !isGated(writer) && !needsRepetitions(writer) && !(isKeyGroup(writer) && summaryConditions(writer))
  );
}

/**
 * For each section of a `by` group, the conditions under which it is written, as far as its first record settles them.
 * Nothing if some section may be written whatever that record is.
 */
export function summaryConditions(group: OutputNode): Formula[][] | undefined {
  const pathsIn = (node: OutputNode): Formula[][] => {
    if (node.drivers.length > 0 || node.parent!.node.model.choice) return [[]];
    const own = node.when && isSettledAtStart(node.when) ? [node.when] : [];
    return node.kind === 'section' ? [own] : node.children.flatMap(pathsIn).map((path) => [...own, ...path]);
  };
  const paths = group.kind === 'group' ? group.children.flatMap(pathsIn) : [];
  return paths.length > 0 && paths.every(({ length }) => length > 0) ? paths : undefined;
}

/** Whether a `when`, `distinct` or a `choice` may keep it from being written. */
function isGated({ when, node, parent }: OutputNode): boolean {
  if (node.kind === 'section' && node.model.distinct !== undefined) return true;
  return when !== undefined || node.parent?.model.choice === true || (parent !== undefined && isGated(parent));
}

/** Whether it is written for repetitions, of which a record may have none. */
function needsRepetitions({ drivers, parent }: OutputNode): boolean {
  return drivers.some((driver) => driver.kind === 'block') || (parent !== undefined && needsRepetitions(parent));
}
