import { Fault } from '../../base/diagnostics/fault';
import type { Syntax } from '../../language/formula/expression';
import { parseSortKeys } from '../../language/formula/parse';
import type { Node } from '../../language/layout/layout';
import type { Cell, Formula, InputPlan, Origin, OutputPlan, SortLevel } from './plan-types';
import { holds, lineage, nodeOf, repeats, streamOf, unitOf, type Item } from './tree';
import { isRunning } from './accumulators';
import { deepest, findNode, itemsNamed, labelOf } from './names';
import { ownScope } from './own-scope';
import { pointAt } from './references';
import {
  attempt,
  byDriver,
  cellValue,
  check,
  constant,
  originOf,
  parse,
  partsOf,
  report,
  type SidePlanner,
} from './planner';
import { countsRecords, splitScope } from './split';

interface Key {
  syntax: Syntax | undefined;
  descending: boolean;
  origin: Origin;
  isSplit?: boolean;
}

function keysOf({ planner }: SidePlanner, { layout }: OutputPlan): Key[] {
  const { sort, split } = layout.model;
  const [sortOrigin, splitOrigin] = [originOf('sort', layout.model, 'sort'), originOf('split', layout.model, 'split')];
  const keys =
    sort === undefined ? [] : (attempt(planner, sortOrigin, () => parseSortKeys(sort, planner.limits)) ?? []);
  // Sorting by the value that splits the output brings each file's records together, so one file is open at a time.
  const part =
    split === undefined
      ? []
      : [{ syntax: parse(planner, splitOrigin, split), descending: false, origin: splitOrigin, isSplit: true }];
  return [...part, ...keys.map((key) => ({ ...key, origin: sortOrigin }))];
}

/** What moves is the deepest thing that the keys name. Groups around it that the output repeats for stay together. */
export function planSort(input: SidePlanner<InputPlan>, output: OutputPlan): SortLevel[] | undefined {
  const keys = keysOf(input, output);
  if (keys.length === 0) return undefined;
  const { layout } = input.side;
  const drivers = [...output.nodes.values()].flatMap((node) => node.drivers);
  const named = (key: Key): Node[] =>
    [drivers, ...drivers.map((driver) => [driver])]
      .flatMap((near) =>
        [key.syntax, ...runningArguments(key.syntax)].flatMap((part) => itemsNamed(layout, part, near)),
      )
      .map((item) => unitOf(nodeOf(item)) as Node);
  const repeated = keys.find((key) => itemsNamed(layout, key.syntax, drivers).some((item) => item.kind === 'block'));
  if (repeated) {
    const hint =
      'name one repetition, as in Value[1], or write the repetitions as rows and sort those in a second template';
    report(
      input.planner,
      repeated.origin,
      new Fault('sort-by-repetition', 'records are sorted whole, so a key cannot be a repeated field', { hint }),
    );
  }
  const moved = deepest(keys.flatMap(named)).filter(repeats) as Node[];
  const units = drivers.map((driver) => unitOf(nodeOf(driver)) as Node);
  const nodes =
    moved.length > 0 ? moved : streamOf(units[0] ?? layout.root).filter((node) => !node.parent || units.includes(node));
  const isWritten = (group: Node): boolean =>
    drivers.includes(group) || (repeats(group) && drivers.some((driver) => unitOf(driver) === group));
  const around = (lineage(nodes[0]!).slice(1, -1) as Node[]).filter(isWritten);
  const innermostKept = around.findIndex((group) => output.root.isKeyGroup || !isOnlySummed(output, group));
  const scattered = innermostKept < 0 ? around : around.slice(0, innermostKept);
  const kept = around.slice(scattered.length).reverse();
  if (keys[0]!.isSplit)
    checkSplit(input, output, keys[0]!.origin, named(keys[0]!).filter(repeats), kept[0] ? [kept[0]] : nodes);
  let next = 0;
  return [...kept.map((group) => [group]), nodes].map((level): SortLevel => {
    const belongs = (key: Key): boolean => level === nodes || named(key).every((node) => holds(node, level[0]!));
    const first = next;
    while (next < keys.length && belongs(keys[next]!)) next++;
    const own = level === nodes ? scattered : [];
    const followers = kept.length === 0 ? followersOf(output, keys[0]!, nodes) : [];
    const planned = keys
      .slice(first, next)
      .map((key) => planKey(input, output, key, [...level, ...own, ...(key.isSplit ? followers : [])]));
    // This key is empty until the first node, so a follower that comes before that is the first in its file.
    if (followers.length > 0) planned.splice(1, 0, { formula: constant(true, 'Boolean'), descending: false });
    return { nodes: level, scattered: own, followers, keys: planned };
  });
}

/** At the start of its batch, a detail may belong in another file than the record before it. */
function followersOf({ root }: OutputPlan, { isSplit, syntax }: Key, nodes: Node[]): Node[] {
  if (!isSplit || countsRecords(syntax) || !nodes.every(repeats)) return [];
  const beside = [...new Set(nodes.flatMap(streamOf))].filter((detail) => !nodes.includes(detail));
  return beside.filter((detail) => root.drivers.some((driver) => holds(detail, driver)));
}

/** Whether all that hear of an input group are `by` groups that also break within it. */
function isOnlySummed({ nodes }: OutputPlan, group: Node): boolean {
  const isOwn = (driver: Item): boolean => driver === group || unitOf(driver) === group;
  const isWithin = (driver: Item): boolean => !isOwn(driver) && holds(group, driver);
  return [...nodes.values()]
    .filter(({ drivers }) => drivers.some(isOwn))
    .every((node) => node.kind === 'group' && node.isKeyGroup && node.drivers.some(isWithin));
}

function runningArguments(key: Syntax | undefined): Syntax[] {
  return partsOf(key).flatMap((part) => (part.kind === 'call' && isRunning(part) ? part.arguments : []));
}

function planKey(
  input: SidePlanner<InputPlan>,
  output: OutputPlan,
  { syntax, descending, origin, isSplit }: Key,
  level: Node[],
): SortLevel['keys'][number] {
  const { planner, side } = input;
  const isKept = isSplit && countsRecords(syntax);
  const valueAt = (node: Item): Formula => {
    const point = pointAt(origin, node, true);
    return check(planner, origin, syntax, isKept ? splitScope(input, output, point, level) : ownScope(input, point));
  };
  const formula = attempt(planner, origin, () => byDriver(level, valueAt)) ?? constant(null);
  if (!isKept) return { formula, descending };
  const cell: Cell = { kind: 'capture', side, node: level[0], carried: true };
  output.root.keys = [cellValue(cell, formula.type)];
  return { formula, descending, cell };
}

/** Each file is written in one go, so all that the output repeats for must move with what the value of `split` is of. */
function checkSplit(
  { planner }: SidePlanner,
  { root, layout }: OutputPlan,
  origin: Origin,
  named: Node[],
  moved: Node[],
): void {
  const inner = named.find((node) => !moved.some((whole) => holds(node, whole)));
  const moves = (driver: Item): boolean => moved.flatMap(streamOf).some((node) => holds(node, driver));
  // The file itself is a driver only as the stand-in for a mistake, which has its own message.
  const stray = named.length > 0 ? root.drivers.find((driver) => nodeOf(driver).parent && !moves(driver)) : undefined;
  if (inner) {
    const { code } = moved[0]!;
    const message = `the output keeps each ${code} whole, but the records of ${inner.code} in it may belong in different files`;
    const hint = `split by a field of the ${code} itself, or write it as a group with by="SEQ(${code})" and no each${findNode(layout, code) ? `, and with another code than ${code}` : ''}`;
    report(planner, origin, new Fault('split-inside-group', message, { hint }));
  } else if (stray) {
    const message = `the value is that of ${named[0]!.code}, so it does not say which file gets a ${labelOf(stray)}`;
    report(
      planner,
      origin,
      new Fault('split-inside-group', message, { hint: `write ${labelOf(stray)} to an output of its own` }),
    );
  }
}
