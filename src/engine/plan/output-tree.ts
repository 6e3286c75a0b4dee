// Ties each section and group of an output to the input that it is written for.
import { Fault } from '../../base/diagnostics/fault';
import type { Syntax } from '../../language/formula/expression';
import type { Group, Layout, Node } from '../../language/layout/layout';
import type { OutputGroup, OutputNode } from './plan-types';
import { holds, isOmitted, repeats, stagesOf, streamOf, unitOf, type Item } from './tree';
import { eachOf, impliedEach, orderingKeys, quietly, type Context } from './each';
import { deepest, itemsNamed } from './names';
import { attempt, originOf, report } from './planner';

/** Whether it is written as input records go by, rather than all at once. */
export function isStreaming(node: OutputNode): boolean {
  return node.drivers.length > 0 || (node.kind === 'group' && node.children.some(isStreaming));
}

export function outputStages(group: OutputGroup): OutputNode[][] {
  return stagesOf(group.children, (child) => child.drivers.length > 0);
}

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
  const reach = group.drivers.flatMap((driver): Item[] => {
    if (driver.kind === 'block') return [driver];
    return repeats(driver) ? streamOf(driver) : [unitOf(driver)];
  });
  return [...new Set(reach)];
}

export function keyText(output: Layout, group: Group): string | undefined {
  return group.parent ? group.model.by : output.model.split;
}

export function buildOutputTree(context: Context): OutputGroup {
  const { input, output } = context;
  const root = buildNode(context, output.root, undefined, [input.root]) as OutputGroup;
  setMoments(context, root);
  return root;
}

function buildNode(context: Context, node: Node, parent: OutputGroup | undefined, within: Item[]): OutputNode {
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
    key: undefined,
    captures: [],
    children: [],
  };
  group.children = node.children
    .filter((child) => !isOmitted(child))
    .map((child) => buildNode(context, child, group, drivers.length > 0 ? drivers : within));
  if (isKeyGroup) setRunDrivers(context, group, within);
  return group;
}

function innerDrivers(group: OutputGroup): Item[] {
  return group.children.flatMap((child) =>
    child.drivers.length > 0 || child.kind === 'section' ? child.drivers : innerDrivers(child),
  );
}

/** A run can start only where nothing inside it is half written: at the outermost of what it repeats for. */
function setRunDrivers(context: Context, group: OutputGroup, within: Item[]): void {
  const { node } = group;
  const inner = node.model.each === undefined ? innerDrivers(group) : eachOf(context, node, within);
  const units = (syntax: Syntax | undefined): Item[] => deepest(itemsNamed(context.input, syntax, inner)).map(unitOf);
  const key = quietly(context.planner, keyText(context.output, node));
  const named = units(key).filter((item) => within.some((outer) => item !== outer && holds(outer, item)));
  // Records that are sorted out of their input group no longer start with it.
  const sorted = orderingKeys(context).flatMap(units);
  const staysWhole = (item: Item): boolean => !sorted.some((moved) => moved !== item && holds(item, moved));
  const around = named.filter((item) => staysWhole(item) && inner.some((other) => holds(item, other)));
  const all = inner.length === 0 ? named : [...inner, ...around];
  const outermost = [...new Set(all)].filter((item) => !all.some((other) => other !== item && holds(other, item)));
  const implied = (): Item[] =>
    attempt(context.planner, originOf(node.code, node.model, 'by'), () => impliedEach(context, node, within)) ?? within;
  group.drivers = outermost.length > 0 ? outermost : implied();
  inheritSubject(group, group.drivers[0]!);
}

function inheritSubject(node: OutputNode, subject: Item): void {
  node.subject = subject;
  if (node.kind === 'group')
    for (const child of node.children) if (child.drivers.length === 0) inheritSubject(child, subject);
}

/** What stands before a group's first stream is written when the group starts; all else waits for its end. */
function setMoments(context: Context, group: OutputGroup): void {
  const firstStream = group.children.findIndex(isStreaming);
  const isPlain = group.parent !== undefined && group.drivers.length === 0;
  const inherits = isPlain && (firstStream < 0 || group.moment === 'exit');
  group.children.forEach((child, index) => {
    const earlier = outputStages(group)
      .find((stage) => stage.includes(child))!
      .filter((other) => group.children.indexOf(other) < index);
    const driver = child.drivers[0];
    if (!driver) child.moment = inherits ? group.moment : index <= firstStream ? 'enter' : 'exit';
    else if (child.kind === 'section' && driver.kind === 'group') {
      const isInside = (other: OutputNode): boolean =>
        other.drivers.some((item) => holds(driver, item) && (item !== driver || other.kind === 'group'));
      child.moment = earlier.some(isInside) ? 'exit' : 'enter';
    }
    if (child.kind === 'section') return;
    const rival = earlier.find((other) => areRivals(other, child));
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

function areRivals(first: OutputNode, second: OutputNode): boolean {
  const staysOpen = (node: OutputNode): boolean =>
    node.kind === 'group' && (node.isKeyGroup || (node.subject.kind === 'group' && node.children.some(isStreaming)));
  const overlap = first.drivers.some((one) => second.drivers.some((other) => holds(one, other) || holds(other, one)));
  return overlap && staysOpen(first) && staysOpen(second);
}
