// `sort`: the main pass hands the input's events to a sorter, and later passes take them from it in order.
//
// An event's key has one part for each level. What is sorted at a level gets its keys there; anything else that the
// level's group holds goes before it or after it, as it did in the input.
import type { Node } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import { EntryReader } from '../../vm/entries/entry-reader';
import type { KeyPart } from '../../vm/entries/entry-writer';
import type { EntrySorter } from '../parallel/task';
import { entryOf } from '../collections';
import type { SortLevel } from '../plan/plan-types';
import { dispositionsOf } from '../plan/dispositions';
import { laterStreams } from '../plan/output-tree';
import { originOf } from '../plan/planner';
import { holds, leadingOf, sectionsIn, streamOf, type Event, type Item } from '../plan/tree';
import { disposingOutput, emitDisposition, writtenFlag } from './accounts';
import { guard, sourceRecordOf } from './faults';
import { emitValue } from './formulas';
import type { Instance } from './instance';
import type { CodegenContext, Frame } from './context';
import type { Outlet } from './output-gates';
import { emitOutputEvent } from './output-structure';
import { rejectUnitOf } from './rejects';
import { emitAssumeWritten, eventsFor, Recording } from './replay';

// Values that sort in this order, and take one byte each.
const BEFORE = null;
const AMONG = false;
const AFTER = true;

function recordingOf(outlet: Outlet): Recording {
  const { context, output } = outlet;
  const events = eventsFor(outlet, [output.root], disposingOutput(context.instance.plan) === output);
  return context.once(
    output,
    () =>
      new Recording(
        context,
        events,
        entryOf(context.sortedImports, output, () => new Set()),
        (item) => flagsOfOthers(outlet, item),
      ),
  );
}

/** A record that fares as its group does may be sorted away from it, so it takes along what other outputs did with that. */
function flagsOfOthers({ context, output }: Outlet, item: Item): Slot[] {
  const { plan } = context.instance;
  const { rules, writersOf } = dispositionsOf(plan);
  const rule = item.kind === 'section' && disposingOutput(plan) === output ? rules.get(item) : undefined;
  if (rule?.kind !== 'if-written' || writersOf(rule.node).some(({ node }) => output.nodes.has(node))) return [];
  return [writtenFlag(context, rule.node)!];
}

/** The group that is taken apart at a level, and whose start, end, header or trailer an item is. */
function scatteredAround({ nodes, scattered }: SortLevel, item: Item): Node | undefined {
  const isSorted = nodes.flatMap(streamOf).some((node) => holds(node, item));
  return isSorted ? undefined : scattered.find((group) => holds(group, item));
}

/** The slots of a level: how many of its nodes have started, and the keys of the latest. A scattered group has its own. */
function slotsOf(instance: Instance, level: SortLevel, item: Item): { seen: Slot; keys: Slot[] } {
  const whose = scatteredAround(level, item)?.code ?? '';
  return {
    seen: instance.slot(level, `seen ${whose}`),
    keys: level.keys.map((key) => instance.slot(key, `value ${whose}`)),
  };
}

/** Computes the keys of whatever starts with this event. */
export function emitSortKeys({ context, output }: Outlet, frame: Frame, { item, moment }: Event): void {
  const { code, instance } = context;
  const levels = output.sort!;
  if (moment === 'exit') return;
  levels.forEach((level, depth) => {
    const { seen, keys } = slotsOf(instance, level, item);
    if (depth === 0 ? item === instance.plan.input.root : levels[depth - 1]!.nodes[0] === item) code.setCount(seen, 0);
    const isScattered = level.scattered.includes(item as Node);
    if (isScattered) code.setCount(seen, 0);
    const isFollower = level.followers.includes(item as Node);
    if (level.followers.length > 0 && item === instance.plan.input.root) for (const key of keys) code.clear(key);
    // Its keys are those of the first record that is kept, and are tried with that record.
    if (isScattered ? context.pass.kind === 'validate' : !isFollower && !level.nodes.includes(item as Node)) return;
    const section = item.kind === 'group' ? leadingOf(item).flatMap(sectionsIn)[0] : sectionsIn(item as Node)[0];
    const site = {
      origin: originOf('sort', output.layout.model, 'sort'),
      sourceRecord: sourceRecordOf(context, frame, section),
      unit: rejectUnitOf(item),
    };
    code.addCount(seen);
    guard(context, site, () =>
      level.keys.slice(0, isFollower ? 1 : undefined).forEach(({ formula, cell }, index) => {
        code.copy(keys[index]!, emitValue(context, { ...frame, driver: item }, formula));
        if (cell) code.copy(instance.cell(cell), keys[index]!);
      }),
    );
  });
}

/** Whether an item moves with what is sorted at a level. At the last level its neighbours in the stream do. */
function movesWith(level: SortLevel, isLast: boolean, item: Item): boolean {
  return (isLast ? [...level.nodes.flatMap(streamOf), ...level.scattered] : level.nodes).some((node) =>
    holds(node, item),
  );
}

export function emitSorting(outlet: Outlet, frame: Frame, event: Event): void {
  const { context, output } = outlet;
  const { code, instance } = context;
  const { slots } = instance.machine;
  const levels = output.sort!;
  emitSortKeys(outlet, frame, event);
  const recording = recordingOf(outlet);
  const index = recording.indexOf(event);
  if (index < 0) return;
  if (disposingOutput(instance.plan) !== output) emitAssumeWritten(context, [output.root], event);
  const within = levels
    .filter((level) => movesWith(level, level === levels.at(-1), event.item))
    .map((level) => ({ ...slotsOf(instance, level, event.item), level }));
  const beside = levels[within.length] && slotsOf(instance, levels[within.length]!, event.item).seen;
  const isEnd = event.moment === 'exit' && event.item === (within.at(-1)?.level.nodes[0] ?? instance.plan.input.root);
  const side = beside === undefined ? [] : [{ slot: emitSide(context, beside, isEnd) }];
  const emitPack = (key: KeyPart[]): void =>
    recording.emitPack(instance.sortEntries[output.index]!, index, [...key, ...side]);
  code.block((done) => {
    const key: KeyPart[] = [];
    for (const { seen, keys, level } of within) {
      code.block((among) => {
        code.jumpUnlessBetween(among, seen, 0);
        emitPack([...key, { slot: slots.constant(BEFORE) }]);
        code.jump(done);
      });
      key.push({ slot: slots.constant(AMONG) });
      key.push(...keys.map((slot, position) => ({ slot, descending: level.keys[position]!.descending })));
      if (level !== levels.at(-1)) key.push({ slot: seen });
    }
    emitPack(key);
  });
}

/** On which side of what is sorted at a level something else stands. */
function emitSide(context: CodegenContext, seen: Slot, isEnd: boolean): Slot {
  const { code } = context;
  const { slots } = code.machine;
  if (isEnd) return slots.constant(AFTER);
  const side = context.temporary();
  code.copy(side, slots.constant(BEFORE));
  code.block((done) => {
    code.jumpIfBetween(done, seen, 0);
    code.copy(side, slots.constant(AFTER));
  });
  return side;
}

/** The program of a pass through an output's sorted events. */
export function emitSorted(outlet: Outlet): void {
  const { context, output } = outlet;
  const { instance } = context;
  const sorter = (): EntrySorter => instance.run.sorter(instance.plan, output);
  const reader = new EntryReader(instance.machine, sorter);
  const settles =
    disposingOutput(context.instance.plan) === output &&
    (output.root.isKeyGroup || laterStreams(output.root).length === 0);
  context.code.slow(() => {
    sorter().finish();
    reader.drop();
  });
  recordingOf(outlet).emitLoop(reader, (frame, event) => {
    emitOutputEvent(outlet, frame, event);
    if (settles) emitDisposition(context, frame, event.item);
  });
}
