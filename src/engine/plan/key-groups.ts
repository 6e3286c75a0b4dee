// At which input items a group with `by`, `split` or `limit` looks at its key. These are its drivers.
//
// It must look wherever the key can change, or records would be counted under the wrong key. It cannot look inside
// something that is written whole, such as a group with `each`, since that would be cut in two.
import { unlessFault } from '../../base/diagnostics/fault';
import { needsScope } from '../../language/formula/check';
import type { Syntax } from '../../language/formula/expression';
import type { Group, Layout } from '../../language/layout/layout';
import { isAggregate, isRunning } from './accumulators';
import { eachOf, formulasIn, impliedEach, orderingKeys, quietly, itemsInRepetitions, type EachContext } from './each';
import { deepest, findItem, itemsNamed } from './names';
import type { OutputGroup, OutputNode } from './plan-types';
import { attempt, originOf, partsOf } from './planner';
import { holds, repeats, streamOf, unitOf, type Item } from './tree';

function limitText(output: Layout, group: Group): string | undefined {
  return (group.parent ? group.model : output.model).limit;
}

/** With a `limit` alone, the key is a constant. */
export function keyText(output: Layout, group: Group): string | undefined {
  return (group.parent ? group.model.by : output.model.split) ?? (limitText(output, group) && '1');
}

/** What the `limit` of a group takes in. */
function limitedItems({ planner, input, output }: EachContext, group: OutputGroup): Item[] {
  return itemsCovered(input, quietly(planner, limitText(output, group.node)), innerDrivers(group), isTotal).map(unitOf);
}

/** The input that comes with one driver: a detail brings its neighbours, and a header or trailer its whole group. */
export function reachOfDriver(driver: Item): Item[] {
  if (driver.kind === 'block') return [driver];
  return repeats(driver) ? streamOf(driver) : [unitOf(driver)];
}

/** `outerLevels` are the items at which the key of a group around this one can change. */
export function setKeyDrivers(
  context: EachContext,
  group: OutputGroup,
  within: Item[],
  outerLevels: Item[] = [],
): void {
  const { isKeyGroup, drivers, node } = group;
  const levels = isKeyGroup ? [...outerLevels, ...keyLevels(context, group)] : outerLevels;
  const isWhole = drivers.length > 0 || node.model.each !== undefined;
  for (const child of group.children)
    if (child.kind === 'group')
      setKeyDrivers(context, child, drivers.length > 0 ? drivers : within, isWhole ? [] : levels);
  if (!isKeyGroup) return;
  group.drivers = chooseDrivers(context, group, within, levels);
  inheritSubject(group, group.drivers[0]!);
}

function chooseDrivers(
  context: EachContext,
  group: OutputGroup,
  within: Item[],
  levels: Item[],
  counted: Item[] = [],
): Item[] {
  const { planner, input, output } = context;
  const { node } = group;
  const inner = node.model.each === undefined ? innerDrivers(group) : eachOf(context, node, within);
  const units = (syntax: Syntax | undefined): Item[] => deepest(itemsNamed(input, syntax, inner)).map(unitOf);
  const key = quietly(planner, keyText(output, node));
  const levelsIn = (item: Item): Item[] => deepest(levels.filter((level) => encloses(item, level)));
  // A key from outside the group around this one is the same throughout that. An outer key may still change within it.
  const named = [...units(key), ...counted, ...limitedItems(context, group)].flatMap((item) =>
    within.some((outer) => encloses(outer, item))
      ? [item]
      : within.filter((outer) => repeats(outer) && holds(item, outer) && levelsIn(outer).length > 0),
  );
  const covered = (): Item[] =>
    formulasIn(planner, node)
      .flatMap((syntax) => itemsCovered(input, syntax, inner, isTotal, !group.parent))
      .filter((item) => !counted.includes(item))
      .concat(limitedItems(context, group));
  const isCoveredIn = (items: Item[]) => (other: Item) => items.some((item) => holds(item, other));

  // What the key names is a driver, unless an outer key changes within it. Then that takes its place.
  const sorted = orderingKeys(context).flatMap(units);
  const staysWhole = (item: Item): boolean => !sorted.some((moved) => encloses(item, moved));
  const holdingInner = (parts: Item[]): Item[] =>
    parts.flatMap(reachOfDriver).filter((part) => inner.some((other) => encloses(part, other)));
  const ofKey = named.flatMap((item): Item[] => {
    if (inner.length > 0 && !inner.some((other) => holds(item, other))) return [];
    if (inner.length > 0 && !staysWhole(item)) return holdingInner(deepest([...sorted, ...levelsIn(item)]));
    const finer = levelsIn(item);
    if (finer.length === 0) return [item];
    const isLeftOut = (other: Item): boolean => holds(item, other) && !isCoveredIn(finer.flatMap(reachOfDriver))(other);
    return [...(covered().some(isLeftOut) ? [item] : []), ...(inner.length > 0 ? holdingInner(finer) : finer)];
  });
  // A header that is written brings the records after it, which may be added up under keys of their own.
  const summed = inner
    .flatMap((item) => (repeats(item) && item.kind !== 'group' ? [] : levelsIn(unitOf(item))))
    .filter((level) => covered().some(isCoveredIn(reachOfDriver(level))));

  // A detail of the key's stream needs a run too if it is only added up, or holds none of what is written for it.
  const taken = [...inner, ...ofKey];
  const gathered = (): Item[] => [...covered(), ...itemsInRepetitions(context, node)];
  const isNeeded = (detail: Item): boolean =>
    taken.some(isCoveredIn([detail])) || gathered().some(isCoveredIn([detail]));
  const sortedApart = sorted.filter((moved) => named.some((item) => encloses(item, moved)));
  const neighbours = (node.model.each === undefined ? deepest([...levels, ...sortedApart]) : [])
    .map(reachOfDriver)
    .flatMap((stream) => (taken.some(isCoveredIn(stream)) ? stream.filter(isNeeded) : []));

  const all = [...new Set([...taken, ...summed, ...neighbours])];
  const whole = node.model.each === undefined ? wholeDrivers(group) : inner;
  const canBeCut = (item: Item): boolean =>
    item.kind === 'group' && levelsIn(item).length > 0 && !whole.some((other) => holds(other, item));
  const uncut = all.filter((item) => !canBeCut(item));
  const drivers = all.filter((item) => !uncut.some((other) => encloses(other, item)));
  if (drivers.length > 0) return drivers;
  // Where nothing else tells, `SEQ(batch)` stands for the batch, as a field of its header does.
  const sequenced = counted.length > 0 ? [] : itemsNumbered(context, key);
  if (sequenced.length > 0 && !unlessFault(() => impliedEach(context, node, within)))
    return chooseDrivers(context, group, within, levels, sequenced);
  return attempt(planner, originOf(node.code, node.model, 'by'), () => impliedEach(context, node, within)) ?? within;
}

/** The parts that only the input has, and whose `SEQ` is in a formula. */
function itemsNumbered({ input, output }: EachContext, syntax: Syntax | undefined): Item[] {
  const parts = partsOf(syntax).flatMap((part) => (part.kind === 'call' && part.name === 'SEQ' ? part.arguments : []));
  return deepest(parts.flatMap((part) => (findItem(output, part) ? [] : (findItem(input, part) ?? [])))).map(unitOf);
}

function encloses(outer: Item, inner: Item): boolean {
  return outer !== inner && holds(outer, inner);
}

/** The items with which the key can change: those of its fields, and those that it counts or adds up as they go by. */
function keyLevels(context: EachContext, group: OutputGroup): Item[] {
  const { planner, input, output } = context;
  const key = quietly(planner, keyText(output, group.node));
  const near = innerDrivers(group);
  const running = partsOf(key).flatMap((part) =>
    part.kind === 'call' && (isRunning(part) || part.name === 'SEQ') ? itemsCovered(input, part, near, needsScope) : [],
  );
  return [...itemsNamed(input, key, near), ...running, ...limitedItems(context, group)].map(unitOf);
}

const isTotal = (name: string): boolean => isAggregate(name) && name !== 'PREVIOUS';

/** What the functions of a formula that `covers` picks out take in. */
function itemsCovered(
  input: Layout,
  syntax: Syntax | undefined,
  near: Item[],
  covers: (name: string) => boolean,
  isFile: boolean = false,
): Item[] {
  const isWider = (name: string): boolean => (name === 'FILE' && !isFile) || name === 'RECORD';
  return partsOf(syntax, isWider).flatMap((part) =>
    part.kind === 'call' && covers(part.name) && !isWider(part.name)
      ? deepest(part.arguments.flatMap((argument) => findItem(input, argument) ?? itemsNamed(input, argument, near)))
      : [],
  );
}

function innerDrivers(group: OutputGroup): Item[] {
  return group.children.flatMap((child) =>
    child.drivers.length > 0 || child.kind === 'section' ? child.drivers : innerDrivers(child),
  );
}

/** What the groups with `each` inside a group are written for. */
function wholeDrivers(group: OutputGroup): Item[] {
  return group.children.flatMap((child) => {
    if (child.kind === 'section') return [];
    const hasEach = child.isKeyGroup ? child.node.model.each !== undefined : child.drivers.length > 0;
    return hasEach ? child.drivers : wholeDrivers(child);
  });
}

function inheritSubject(node: OutputNode, subject: Item): void {
  node.subject = subject;
  if (node.kind === 'group')
    for (const child of node.children) if (child.drivers.length === 0) inheritSubject(child, subject);
}
