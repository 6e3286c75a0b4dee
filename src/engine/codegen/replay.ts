// Keeps events of the input to hand them to an output later: for a second list, or in sorted order. An event is kept as
// its record and the other input values that the later code reads. Which those are is known only once that code is
// emitted, so the list of slots is made on first use.
import type { Block } from '../../language/layout/layout';
import { whole } from '../../base/values/value';
import type { EntryReader } from '../../vm/entries/entry-reader';
import type { EntryWriter, KeyPart } from '../../vm/entries/entry-writer';
import { SlotList } from '../../vm/entries/slot-list';
import { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Cell, OutputGroup, OutputNode } from '../plan/plan-types';
import { dependsOnOutput } from '../plan/dependencies';
import { dispositionsOf } from '../plan/dispositions';
import { laterStreams, reachOfGroup, runAround, subjectsOf } from '../plan/output-tree';
import { holds, isStandIn, lineage, nodeOf, nodesIn, type Event, type Item } from '../plan/tree';
import { disposingOutput, emitFlag, emitDisposition, writtenFlag } from './accounts';
import { emitKeepTotal } from './accumulators';
import { guardSilently } from './faults';
import { emitTest } from './formulas';
import { emitFields } from './input-record';
import { emptyFrame, type Frame, type CodegenContext } from './context';
import type { Outlet } from './output-gates';
import { emitEnter, emitReach } from './walking';

function subtree(node: OutputNode): OutputNode[] {
  return node.kind === 'section' ? [node] : [node, ...node.children.flatMap(subtree)];
}

/** The events that nodes react to; with `settles`, also those that are needed to account for every record. */
export function eventsFor({ context, output }: Outlet, nodes: OutputNode[], settles: boolean): Event[] {
  const { root } = context.instance.plan.input;
  const all = nodes.flatMap(subtree);
  const wanted = new Set<Item>(
    all
      .flatMap((node) => [...node.drivers, ...(output.inputFeeds.get(node) ?? []).map((feed) => feed.trigger)])
      .map(nodeOf),
  );
  if (all.includes(output.root)) wanted.add(root);
  const standIns = context.instance.plan.reading.joins.map(({ standIn }) => standIn).filter((each) => wanted.has(each));
  const items = nodesIn(root)
    .filter(
      (node) => wanted.has(node) || (settles && (node.kind === 'section' || writtenFlag(context, node) !== undefined)),
    )
    .concat(standIns);
  return items.flatMap((item): Event[] =>
    item.kind === 'section'
      ? [{ item, moment: 'enter' }]
      : [
          { item, moment: 'enter' },
          { item, moment: 'exit' },
        ],
  );
}

/** A cell that is cheaper to decode again from the kept record than to keep. */
function isDecodedAgain(cell: Cell): boolean {
  return !cell.carried && cell.formula === undefined;
}

/** The blocks that an item is or is in, from the outermost. */
function blocksAround(item: Item): Block[] {
  return lineage(item)
    .filter((each) => each.kind === 'block')
    .reverse();
}

/** The events that are kept for some code, and the form in which they are. */
export class Recording {
  private readonly number: Slot;

  constructor(
    private readonly context: CodegenContext,
    readonly events: Event[],
    readonly imports: Set<Slot>,
    /** More slots that go with an item's events. */
    private readonly extras: (item: Item) => Slot[] = () => [],
  ) {
    this.number = context.temporary();
    for (const event of events) this.ownSlots(event);
  }

  indexOf({ item, moment }: Event): number {
    return this.events.findIndex((event) => event.item === item && event.moment === moment);
  }

  /** A repetition is kept as its record and its number in each block. */
  emitKeepPlace(frame: Frame, { item }: Event): void {
    for (const block of blocksAround(item)) this.context.code.copy(this.placeIn(block), frame.loops.get(block)!.index);
  }

  /** An entry starts with the event's index. */
  emitPack(writer: EntryWriter, index: number, key?: KeyPart[]): void {
    const { code, instance } = this.context;
    writer.emitPack(code, this.listOf(index, instance.machine.slots.constant(whole(index))), key);
  }

  /** Emits a loop over the events that `reader` gives. */
  emitLoop(reader: EntryReader, body: (frame: Frame, event: Event) => void): void {
    const { context } = this;
    const { code, instance } = context;
    const handlers = this.events.map(() => new Label());
    context.listeners.push(this.imports);
    code.block((done) => {
      const again = code.mark();
      code.compact();
      reader.emitPeekCount(code, this.number, done, (isWaiting) => {
        if (isWaiting) instance.run.pause = 'waiting';
        return instance.pausesIfFull();
      });
      this.emitChoice(handlers, 0, handlers.length - 1);
      this.events.forEach((event, index) => {
        code.mark(handlers[index]);
        reader.emitUnpack(code, this.listOf(index, this.number), done);
        this.emitDecoding(nodeOf(event.item));
        body(this.emitFrameAt(event.item, again), event);
        code.jump(again);
      });
    });
    context.listeners.pop();
  }

  /** A binary search for the event's handler. */
  private emitChoice(handlers: Label[], first: number, last: number): void {
    const { code } = this.context;
    if (first > last) return;
    if (first === last) return code.jump(handlers[first]!);
    const middle = (first + last) >> 1;
    code.block((later) => {
      code.jumpUnlessBetween(later, this.number, first, middle);
      this.emitChoice(handlers, first, middle);
    });
    this.emitChoice(handlers, middle + 1, last);
  }

  private emitFrameAt(item: Item, missing: Label): Frame {
    const { context } = this;
    if (item.kind !== 'block') return emptyFrame();
    return blocksAround(item).reduce(
      (frame, block) => emitEnter(context, frame, block, this.placeIn(block), missing),
      emitReach(context, emptyFrame(), item.section, undefined, missing),
    );
  }

  private placeIn(block: Block): Slot {
    return this.context.instance.inputSlot(block, 'kept repetition');
  }

  private emitDecoding(item: Item): void {
    const { context } = this;
    if (item.kind !== 'section' || isStandIn(item)) return;
    const listeners = context.listeners.splice(0);
    context.code.block(
      (missing) =>
        void emitFields(
          context,
          emitReach(context, emptyFrame(), item, undefined, missing),
          item,
          isDecodedAgain,
          false,
        ),
    );
    context.listeners.push(...listeners);
  }

  private ownSlots({ item }: Event): Slot[] {
    const flag = writtenFlag(this.context, item);
    const node = nodeOf(item);
    const places = blocksAround(item).map((block) => this.placeIn(block));
    const record = node.kind === 'section' ? [...Object.values(this.context.instance.record(node)), ...places] : [];
    return [...(flag === undefined ? [] : [flag]), ...record, ...this.extras(item)];
  }

  private listOf(index: number, number: Slot): SlotList {
    const { instance } = this.context;
    return new SlotList(instance.machine.memory, () => {
      const decoded = [...instance.plan.reading.fieldCells.values()].flat().filter(isDecodedAgain);
      const leftOut = new Set(decoded.map((cell) => instance.cell(cell)));
      const imports = [...this.imports].filter((slot) => !leftOut.has(slot));
      return [...new Set([number, ...this.ownSlots(this.events[index]!), ...imports])];
    });
  }
}

function settlesIn({ context, output }: Outlet, group: OutputGroup): boolean {
  return (
    context.writes && group === output.root && !group.isKeyGroup && disposingOutput(context.instance.plan) === output
  );
}

function recordingOf(outlet: Outlet, group: OutputGroup): Recording {
  const { context } = outlet;
  return context.once(group, () => {
    const events = eventsFor(outlet, laterStreams(group).flat(), settlesIn(outlet, group));
    // A group by a repeated field is handed repetitions, not whole records.
    const repetitions = reachOfGroup(group).filter((item) => item.kind === 'block');
    return new Recording(
      context,
      [...events, ...repetitions.map((item): Event => ({ item, moment: 'enter' }))],
      new Set(),
    );
  });
}

/** Keeps an event for a group's later stream number `position`; after the last one, accounts for its record. */
export function emitRecording(outlet: Outlet, frame: Frame, group: OutputGroup, position: number, event: Event): void {
  const { context } = outlet;
  const streams = laterStreams(group);
  const settles = streams.length > 0 && settlesIn(outlet, group);
  if (position === streams.length) return settles ? emitDisposition(context, emptyFrame(), event.item) : undefined;
  const recording = recordingOf(outlet, group);
  const index = recording.indexOf(event);
  if (index < 0) return;
  if (!settles && position === 0) emitAssumeWritten(context, streams.flat(), { ...event, item: nodeOf(event.item) });
  if (position === 0) for (const total of group.replayedTotals) emitKeepTotal(context, total);
  recording.emitKeepPlace(frame, event);
  recording.emitPack(context.instance.spill(streams[position]![0]!).writer, index);
}

/**
 * A record that is accounted for before some nodes see it counts as converted if they could write it: as far as that can
 * be told from the record, and otherwise regardless.
 */
export function emitAssumeWritten(context: CodegenContext, nodes: OutputNode[], { item, moment }: Event): void {
  if (!context.writes || moment === 'exit' || writtenFlag(context, item) === undefined) return;
  const later = nodes.flatMap(subtree);
  const isFor = (node: OutputNode): boolean =>
    !runAround(node) && subjectsOf(node).some((each) => nodeOf(each) === item);
  const writers = dispositionsOf(context.instance.plan).writersOf(nodeOf(item));
  const writes = (node: OutputNode): boolean =>
    item.kind === 'group' || runAround(node) ? writers.includes(node) : node.kind === 'section' && isFor(node);
  for (const writer of later.filter(writes)) {
    context.code.block((filtered) => {
      for (const { when } of later.filter(
        (node) => holds(node.node, writer.node) && isFor(node) && node.subject.kind !== 'block',
      )) {
        if (when && !dependsOnOutput([when]))
          guardSilently(context, () => emitTest(context, { ...emptyFrame(), driver: item }, when, filtered));
      }
      emitFlag(context, item, 1);
    });
  }
}

export function emitReplay(
  outlet: Outlet,
  group: OutputGroup,
  position: number,
  body: (frame: Frame, event: Event) => void,
): void {
  const { context } = outlet;
  const { code, instance } = context;
  const { packer } = instance.machine;
  const recording = recordingOf(outlet, group);
  const spill = instance.spill(laterStreams(group)[position]![0]!);
  let saved: { slots: Slot[]; values: Uint8Array };
  code.slow(() => {
    const slots = [...instance.inputSlots];
    saved = { slots, values: packer.pack(slots).slice() };
    spill.rewind();
  });
  recording.emitLoop(spill.reader, (frame, event) => {
    body(frame, event);
    emitRecording(outlet, frame, group, position + 1, event);
  });
  code.slow(() => {
    packer.unpack(saved.slots, saved.values);
    spill.clear();
  });
}
