// docs/mapping.md: what an output is written for, and how `sort`, `split` and `by` arrange the input. Each takes a flat
// list of items, in which an item is followed by all that it holds.
import { coveredBy, nodesCovered, nodesNamed } from './evaluate.mjs';
import { AGGREGATES, isSameKey } from './functions.mjs';
import { subexpressions } from './template.mjs';
import { deepest, depthOf, flatten, holds, lineage, repeatedAround, streamOf } from './tree.mjs';
import { compare } from './values.mjs';

/** The repeating sections, groups or blocks that formulas name, of which there is a value for each occurrence. */
const repeatedIn = (formulas) => formulas.flatMap(nodesNamed).map(repeatedAround).filter(Boolean);

const keysOf = ({ split, sort = [] }) => [split, ...sort].filter(Boolean);

/** What the sort of an output moves. */
const movedBy = (output) => deepest(repeatedIn(keysOf(output)));

/** An input group that the output is written for, or whose header or trailer it writes. */
const staysTogether = (group, output) =>
  flatten(output).some((node) => driversOf(node)?.some((driver) => repeatedAround(driver) === group));

const limited = ({ limit }) =>
  limit
    ? subexpressions(limit)
        .filter(({ call }) => call in AGGREGATES)
        .map(coveredBy)
    : [];

/** All that may end a run: the key, and the records that a `limit` takes in. */
function keyOf(group) {
  const key = group.by ?? group.split;
  return group.limit ? { operands: [key ?? {}, ...limited(group).map((node) => ({ node }))] } : key;
}

export const hasRuns = (node) => keyOf(node) !== undefined;

const eachIn = (node) => node.each ?? node.children.flatMap(eachIn);

/** The outermost `each` in a node, or else the finest that its `by` groups name. */
const innermost = (node) =>
  eachIn(node).length > 0 ? eachIn(node) : deepest(repeatedIn(flatten(node).flatMap((each) => keyOf(each) ?? [])));

/** The stream of details that a `by` or `split` cuts into runs. */
function streamCutBy(group) {
  const named = deepest(repeatedIn([keyOf(group)]));
  // Where an outer group or the sort has taken the named group apart, the runs are made of its parts.
  const outer = lineage(group.parent).flatMap((each) => (keyOf(each) ? streamCutBy(each) : []));
  const written = group.children.flatMap(innermost).map(repeatedAround);
  const moved = written.length > 0 && !written.some((node) => named.includes(node)) ? movedBy(group.layout) : [];
  const parts = [...outer, ...moved].filter((part) => named.some((each) => holds(each, part)));
  const [node] = deepest([...named, ...parts]);
  return node.tag === 'fields' ? [node] : streamOf(node);
}

const writtenIn = (group) => group.children.flatMap((child) => driversOf(child) ?? writtenIn(child));

/** What the key of a group names, or the parts of that which the keys around it name. */
function finestNamed(group) {
  const named = deepest(repeatedIn([keyOf(group)]));
  const outer = repeatedIn(lineage(group.parent).map(keyOf).filter(Boolean));
  return deepest([...named, ...outer.filter((part) => named.some((each) => holds(each, part)))]);
}

/** What an output section or group is written for. With a key, that is the details that it writes or adds up. */
export function driversOf(node) {
  if (!keyOf(node)) return node.each;
  const written = writtenIn(node);
  const taken = [
    ...written,
    ...nodesCovered(node),
    ...limited(node),
    ...(written.length === 0 ? finestNamed(node) : []),
  ];
  return streamCutBy(node).filter((detail) => taken.some((each) => holds(detail, each) || holds(each, detail)));
}

/**
 * Cuts items into blocks. Each has an occurrence of one of `nodes` as its `leader`, all that it holds, and the other
 * details of its stream that follow it. What is in no block comes `before` the first or `after` it.
 */
function blocksOf(items, nodes) {
  const [before, blocks, after] = [[], [], []];
  const stream = nodes.flatMap(streamOf);
  for (const item of items) {
    const last = blocks.at(-1);
    const detail = lineage(item).find(({ node }) => stream.includes(node));
    if (nodes.includes(item.node)) blocks.push({ leader: item, items: [item] });
    else if (last && detail) last.items.push(item);
    else (last ? after : before).push(item);
  }
  return { before, blocks, after };
}

/** The runs of a group with `by`, `split` or `limit`: the items that come one after another with one `key`. */
export function runsOf(group, items, { valueAt, isEachAlone, keepsLimit, checkAlone }) {
  const drivers = driversOf(group);
  const runs = [];
  for (const { leader, items: block } of blocksOf(items, drivers).blocks) {
    const key = valueAt(group.by ?? group.split ?? { constant: null }, leader);
    const last = isEachAlone ? undefined : runs.at(-1);
    const goesOn = last !== undefined && isSameKey(last.key, key) && keepsLimit([...last.items, ...block]);
    checkAlone(leader, block, goesOn);
    if (goesOn) last.items.push(...block);
    else runs.push({ key, leader, items: block });
  }
  return runs;
}

/** A block of `followers` has its own value of `split`, the first key. In the others it follows the block before. */
function sortBlocks(blocks, { keys, followers = [] }, valueAt) {
  const values = new Map();
  let latest = keys.map(() => null);
  for (const block of blocks) {
    const isFollower = followers.includes(block.leader.node);
    latest = keys.map((key, index) => (isFollower && index > 0 ? latest[index] : valueAt(key, block.leader)));
    values.set(block, latest);
  }
  const orderBy = (left, right) => (key, index) =>
    compare(values.get(left)[index], values.get(right)[index]) * (key.isDescending ? -1 : 1);
  return blocks.toSorted((left, right) => keys.map(orderBy(left, right)).find(Boolean) ?? 0);
}

/** What moves at each level, from the outermost, and by which keys. */
function levelsOf(output) {
  const [keys, moved] = [keysOf(output), movedBy(output)];
  if (moved.length === 0) return [];
  const groups = lineage(moved[0].parent).filter((group) => group.repeats && staysTogether(group, output));
  const leading = (group) => {
    const end = keys.findIndex((key) => repeatedIn([key]).some((node) => depthOf(node) > depthOf(group)));
    return keys.slice(0, end);
  };
  const beside = output.split && groups.length === 0 ? streamOf(moved[0]).filter((node) => !moved.includes(node)) : [];
  const followers = beside.filter((node) => driversOf(output).includes(node));
  // One that has no record before it is the first in its file.
  if (followers.length > 0) return [{ nodes: moved, followers, keys: keys.toSpliced(1, 0, { constant: true }) }];
  return [...groups.reverse().map((group) => ({ nodes: [group], keys: leading(group) })), { nodes: moved, keys }];
}

function sorted(items, [level, ...deeper], valueAt) {
  if (!level) return items;
  const { before, blocks, after } = blocksOf(items, [...level.nodes, ...(level.followers ?? [])]);
  const moved = sortBlocks(blocks, level, valueAt).flatMap((block) => sorted(block.items, deeper, valueAt));
  return [...before, ...moved, ...after];
}

/** The items in the order of an output. Those of one `split` value come together. */
export const sortedFor = (output, items, valueAt) => sorted(items, levelsOf(output), valueAt);
