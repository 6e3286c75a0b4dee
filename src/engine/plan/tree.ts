// Questions about where the parts of a layout stand, and so about the order in which they are met.
import type { Block, Field, Group, Node, Section } from '../../language/layout/layout';
import { memoized } from '../collections';

/** Anything that occurs: a group, a section, or a repetition inside a record. */
export type Item = Node | Block;

/** The start or the end of one occurrence. Sections and repetitions happen at once, so they have only a start. */
export interface Event {
  item: Item;
  moment: 'enter' | 'exit';
}

/** The `index` of a section that stands in for those of a further input. The root is its parent, but does not list it. */
export const STAND_IN = -1;

export function isStandIn(item: Item): boolean {
  return item.kind === 'section' && item.index === STAND_IN;
}

export function parentOf(item: Item): Item | undefined {
  return item.kind === 'block' ? (item.block ?? item.section) : item.parent;
}

/** The item, then what holds it, up to the root. */
export function lineage(item: Item): Item[] {
  const parent = parentOf(item);
  return parent ? [item, ...lineage(parent)] : [item];
}

export function holds(outer: Item, inner: Item): boolean {
  let item: Item | undefined = inner;
  while (item && item !== outer) item = parentOf(item);
  return item !== undefined;
}

/** The items from just inside `outer` down to `inner`. */
export function pathFrom(outer: Item, inner: Item): Item[] {
  const path = lineage(inner);
  return path.slice(0, path.indexOf(outer)).reverse();
}

export function nodeOf(item: Item): Node {
  return item.kind === 'block' ? item.section : item;
}

export function repeats(item: Item): boolean {
  return item.kind === 'block' ? item.repeat.kind !== 'once' : item.detail || item.max > 1;
}

export function repeatDepth(item: Item): number {
  return lineage(item).filter(repeats).length;
}

/** The nearest thing at or above `item` that repeats, or else the root. */
export function unitOf(item: Item): Item {
  const path = lineage(item);
  return path.find(repeats) ?? path.at(-1)!;
}

/** What a field has one value for: the innermost repeating block around it, or its section. */
export function homeOf(field: Field): Section | Block {
  const unit = field.block && unitOf(field.block);
  return unit?.kind === 'block' ? unit : field.section;
}

export function isOnceIn(scope: Item, item: Item): boolean {
  return !pathFrom(scope, item).some(repeats);
}

export function commonGroup(first: Node, second: Node): Group {
  return lineage(first).find((item): item is Group => item.kind === 'group' && holds(item, second))!;
}

/** Splits siblings into stages: each that occurs once stands alone, and adjacent ones that repeat form a stream. */
export function stagesOf<Child>(children: readonly Child[], isStream: (child: Child) => boolean): Child[][] {
  const stages: Child[][] = [];
  for (const child of children) {
    const last = stages.at(-1);
    if (last && isStream(child) && isStream(last[0]!)) last.push(child);
    else stages.push([child]);
  }
  return stages;
}

/** The stages of a group's children, and which of them each child is in. */
export const stagesIn = memoized((group: Group) => {
  const stages = stagesOf(group.children, repeats);
  return { stages, positions: new Map(stages.flatMap((stage, index) => stage.map((child) => [child, index]))) };
});

/** The siblings that may come in any mix with `node`, itself included. */
export function streamOf(node: Node): Node[] {
  if (!node.parent || node.parent.model.choice || isStandIn(node)) return [node];
  const { stages, positions } = stagesIn(node.parent);
  return stages[positions.get(node)!]!;
}

export function sectionsIn(node: Node): Section[] {
  return node.kind === 'section' ? [node] : node.children.flatMap(sectionsIn);
}

export function nodesIn(node: Node): Node[] {
  return node.kind === 'section' ? [node] : [node, ...node.children.flatMap(nodesIn)];
}

export function isOmitted(item: Item): boolean {
  return lineage(nodeOf(item)).some((node) => (node as Node).model.omitted);
}

/**
 * The children that come before anything repeats. The output hears of a group only once these are read, so that a
 * header can be mapped to a header in one pass.
 */
export const leadingOf = memoized((group: Group): Node[] => {
  const isFlat = (node: Node): boolean => !nodesIn(node).some(repeats);
  if (group.model.choice) return group.children.every(isFlat) ? group.children : [];
  const end = group.children.findIndex((child) => !isFlat(child));
  return end < 0 ? group.children : group.children.slice(0, end);
});

/** The group whose start the output hears of together with `node`. */
export function dispatcherOf(node: Node): Node {
  return node.parent && leadingOf(node.parent).includes(node) ? dispatcherOf(node.parent) : node;
}

/** Whether, at `event`, every occurrence of `target` within the current `scope` has gone by. */
export function isPast(target: Node, scope: Group, event: Event, leadingIsRead: boolean): boolean {
  if (isOmitted(target)) return true;
  const here = nodeOf(event.item);
  if (isStandIn(here) && here !== target) return !isStandIn(target);
  if (isStandIn(target)) return here.parent === undefined && event.moment === 'exit';
  const common = holds(here, target) ? here : commonGroup(here, target);
  if (!holds(scope, common) || !isOnceIn(scope, common)) return false;
  if (leadingIsRead && dispatcherOf(target) === dispatcherOf(here)) return true;
  if (common === here || common === target) return common === here && event.moment === 'exit';
  const { positions } = stagesIn(common as Group);
  const [earlier, later] = [target, here].map((node) => positions.get(pathFrom(common, node)[0] as Node)!);
  return (common as Group).model.choice === true || earlier! < later!;
}
