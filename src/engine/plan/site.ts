// Where a formula stands in an output, and what follows from that alone.
import type { Block } from '../../language/layout/layout';
import type { Home } from './accumulators';
import { findNode } from './names';
import { isWithinRecord, runAround } from './output-tree';
import type { Cell, InputPlan, Origin, OutputGroup, OutputNode, OutputPlan } from './plan-types';
import type { SidePlanner } from './planner';
import { pointAt, type Point } from './references';
import { lineage, type Item } from './tree';

/** Where an output's formula stands. */
export interface Site {
  input: SidePlanner<InputPlan>;
  output: SidePlanner<OutputPlan>;
  origin: Origin;
  node: OutputNode;
  /** The input occurrence that it speaks of, if that is not the node's own: in a key, an aggregate or a repetition. */
  subject?: Item;
  /** Which of several that the node is written for it speaks of. */
  driver?: Item;
  /** The output block that is being repeated. */
  block?: Block;
  /** It decides whether the node is written, so the node is not counted yet. */
  isGate?: boolean;
  /** What an aggregate covers if it names nothing. */
  fallback?(): Item | undefined;
  trim?: Cell['trim'];
}

/** The place in the input that the formula is computed at. */
export function pointOf({ origin, node, subject, driver = node.subject }: Site): Point {
  if (subject || runAround(node) || driver.kind !== 'group') return pointAt(origin, subject ?? driver, true);
  return { ...pointAt(origin, driver, true), event: { item: driver, moment: node.moment } };
}

/** Where a code alone is looked for first. */
export function nearOf(site: Site): Item[] {
  const twin = findNode(site.input.side.layout, site.node.node.code);
  const [subject, ...around] = lineage(site.subject ?? site.driver ?? site.node.subject) as [Item, ...Item[]];
  return twin && subject.kind === 'group' ? [twin, subject, ...around] : [subject, ...(twin ? [twin] : []), ...around];
}

/** The group that an aggregate covers. One that does not repeat covers the same input as the group around it. */
export function groupOf({ node }: Site): OutputGroup {
  let group = node.kind === 'group' ? node : node.parent!;
  while (group.parent && group.drivers.length === 0) group = group.parent;
  return group;
}

export function homeIn(site: Site, group: OutputGroup): Home {
  return { side: site.output.side, scope: group.node, fedBy: 'input', origin: site.origin };
}

/** Whether the formula is computed only after all the input of `group` has gone by. */
export function isAtEnd(site: Site, group: OutputGroup): boolean {
  if (isWithinRecord(group)) return true;
  if (site.subject && !site.block) return false;
  let { node } = site;
  for (; node !== group && node.parent !== group; node = node.parent!) if (node.drivers.length > 0) return false;
  return node !== group && node.drivers.length === 0 && site.node.moment === 'exit';
}
