// Ties each section and group of an output to the input that it is written for.
import { Fault } from '../../base/diagnostics/fault';
import type { Node } from '../../language/layout/layout';
import { indexBy, memoized } from '../collections';
import type { OutputGroup, OutputNode, OutputPlan, Plan } from './plan-types';
import { holds, isOmitted, lineage, nodeOf, stagesOf, type Item } from './tree';
import { eachOf, type EachContext } from './each';
import { keyText, reachOfDriver, setKeyDrivers } from './key-groups';
import { originOf, report } from './planner';

/** Whether it is written as input records go by, rather than all at once. */
export function isStreaming(node: OutputNode): boolean {
  return node.drivers.length > 0 || (node.kind === 'group' && node.children.some(isStreaming));
}

/** In a tree, elements of one name stand together, so each path is a list of its own. */
function byPath(stage: OutputNode[]): OutputNode[][] {
  const pathAt = (index: number): string | undefined => stage[index]?.node.path?.join('/');
  const starts = [...stage.keys()].filter((index) => index === 0 || pathAt(index) !== pathAt(index - 1));
  return starts.map((start, index) => stage.slice(start, starts[index + 1]));
}

export const outputStages = memoized((group: OutputGroup): OutputNode[][] =>
  stagesOf(group.children, (child) => child.drivers.length > 0).flatMap(byPath),
);

/** The stages that are written as input records go by. */
export const streamsOf = memoized((group: OutputGroup): OutputNode[][] =>
  outputStages(group).filter((stage) => stage.some(isStreaming)),
);

const streamIndex = memoized((stream: OutputNode[]) =>
  indexBy(stream.keys(), (position): (Node | undefined)[] => {
    const node = stream[position]!;
    const hearsAll = node.kind === 'group' && (node.isKeyGroup || node.drivers.length === 0);
    return hearsAll ? [undefined] : node.drivers.map(nodeOf);
  }),
);

/** The positions in a stream of the nodes that an event of `item` may concern, in order. */
export function concernedBy(stream: OutputNode[], item: Item): number[] {
  const positions = [undefined, ...lineage(nodeOf(item))].flatMap(
    (node) => streamIndex(stream).get(node as Node) ?? [],
  );
  return [...new Set(positions)].sort((first, second) => first - second);
}

/** The streams of a group after its first. They are written when the group ends, from events that were kept. */
export function laterStreams(group: OutputGroup): OutputNode[][] {
  return isWithinRecord(group) ? [] : streamsOf(group).slice(1);
}

export function hasLaterStreams(output: OutputPlan): boolean {
  return [...output.nodes.values()].some((node) => node.kind === 'group' && laterStreams(node).length > 0);
}

/** Whether it is known only after validation which of an output's records share a run. */
export const isRegrouped = memoized(
  ({ sort, nodes }: OutputPlan): boolean =>
    sort !== undefined || [...nodes.values()].some((node) => node.kind === 'group' && node.limit !== undefined),
);

/** Whether some output sees records later than they are read. */
export const defersRecords = memoized((plan: Plan): boolean =>
  plan.outputs.some((output) => output.sort !== undefined || hasLaterStreams(output)),
);

/** Whether all its input is in one record, so that it can be written in any order. */
export function isWithinRecord(group: OutputGroup): boolean {
  return group.subject.kind !== 'group' && !runAround(group);
}

/** The `by` group whose first record a node sees. */
export function runAround(node: OutputNode): OutputGroup | undefined {
  if (node.kind === 'group' && node.isKeyGroup) return node;
  return node.drivers.length === 0 && node.parent ? runAround(node.parent) : undefined;
}

/** The input items for one of which a node is being written. */
export function subjectsOf(node: OutputNode): Item[] {
  return node.drivers.length > 0 ? node.drivers : node.parent ? subjectsOf(node.parent) : [node.subject];
}

/** The input that reaches an output group. */
export function reachOfGroup(group: OutputGroup): Item[] {
  if (group.drivers.length === 0) return group.parent ? reachOfGroup(group.parent) : [group.subject];
  if (!group.isKeyGroup) return group.drivers;
  return [...new Set(group.drivers.flatMap(reachOfDriver))];
}

export function buildOutputTree(context: EachContext): OutputGroup {
  const { input, output } = context;
  const root = buildNode(context, output.root, undefined, [input.root]) as OutputGroup;
  setKeyDrivers(context, root, [input.root]);
  setMoments(context, root);
  return root;
}

function buildNode(context: EachContext, node: Node, parent: OutputGroup | undefined, within: Item[]): OutputNode {
  const base = { parent, when: undefined, moment: 'enter' } as const;
  const isKeyGroup = node.kind === 'group' && keyText(context.output, node) !== undefined;
  const drivers = isKeyGroup ? [] : eachOf(context, node, within);
  const subject = drivers[0] ?? parent?.subject ?? within[0]!;
  if (node.kind === 'section') return { ...base, kind: 'section', node, drivers, subject };
  const group: OutputGroup = {
    ...base,
    kind: 'group',
    node,
    drivers,
    subject,
    isKeyGroup,
    keys: [],
    captures: [],
    replayedTotals: [],
    children: [],
  };
  group.children = node.children
    .filter((child) => !isOmitted(child))
    .map((child) => buildNode(context, child, group, drivers.length > 0 ? drivers : within));
  return group;
}

/** What stands before a group's first stream is written when the group starts; all else waits for its end. */
function setMoments(context: EachContext, group: OutputGroup): void {
  const firstStream = group.children.findIndex(isStreaming);
  const isPlain = group.parent !== undefined && group.drivers.length === 0;
  const inherits = isPlain && (firstStream < 0 || group.moment === 'exit');
  const places = outputStages(group).flatMap((stage) => stage.map((child, position) => ({ child, stage, position })));
  places.forEach(({ child, stage, position }, index) => {
    const earlier = (): OutputNode[] => stage.slice(0, position);
    const driver = child.drivers[0];
    if (!driver) child.moment = inherits ? group.moment : index <= firstStream ? 'enter' : 'exit';
    else if (child.kind === 'section' && driver.kind === 'group') {
      const isInside = (other: OutputNode): boolean =>
        other.drivers.some((item) => holds(driver, item) && (item !== driver || other.kind === 'group'));
      child.moment = earlier().some(isInside) ? 'exit' : 'enter';
    }
    if (child.kind === 'section') return;
    const rival = staysOpen(child) && earlier().find((other) => staysOpen(other) && overlap(other, child));
    if (rival) {
      const hint = 'to write one list after the other, put each in a group of its own that does not repeat';
      const fault = new Fault(
        'overlapping-groups',
        `${rival.node.code} and ${child.node.code} would both be open over the same input records`,
        { hint },
      );
      report(context.planner, originOf(child.node.code, child.node.model), fault);
    }
    setMoments(context, child);
  });
}

function staysOpen(node: OutputNode): boolean {
  return (
    node.kind === 'group' && (node.isKeyGroup || (node.subject.kind === 'group' && node.children.some(isStreaming)))
  );
}

function overlap(first: OutputNode, second: OutputNode): boolean {
  return first.drivers.some((one) => second.drivers.some((other) => holds(one, other) || holds(other, one)));
}
