// Keeps events of the input to hand them to an output later: for a second list, or in sorted order. An event is kept as
// its record and the other input values that the later code reads. Which those are is known only once that code is
// emitted, so the list of slots is made on first use.
import { SUSPEND_AND_REPEAT } from '../../vm/instruction';
import type { Block } from '../../language/layout/layout';
import { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Cell, OutputGroup, OutputNode } from '../plan/plan-types';
import { dependsOnOutput } from '../plan/dependencies';
import { dispositionsOf } from '../plan/dispositions';
import { laterStreams, reachOfGroup, runAround, subjectsOf } from '../plan/output-tree';
import { holds, lineage, nodeOf, nodesIn, type Event, type Item } from '../plan/tree';
import { disposingOutput, emitFlag, emitDisposition, writtenFlag } from './accounts';
import { guardSilently } from './faults';
import { emitTest } from './formulas';
import { emitFields } from './input-record';
import { emptyFrame, type Frame, type CodegenContext } from './context';
import type { Outlet } from './output-gates';
import { emitEnter, emitReach } from './walking';

/** A program that goes through kept events stops to have its output written once there is this much. */
const FULL = 1024 * 1024;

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
  const items = nodesIn(root).filter(
    (node) => wanted.has(node) || (settles && (node.kind === 'section' || writtenFlag(context, node) !== undefined)),
  );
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
  private readonly lists: Slot[][] = [];

  constructor(
    private readonly context: CodegenContext,
    readonly events: Event[],
    readonly imports: Set<Slot>,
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

  pack(index: number): Uint8Array {
    const { machine } = this.context.instance;
    machine.slots.setWords(this.number, index, 0, 0, 0);
    return machine.packer.pack(this.listOf(index));
  }

  /** Emits a loop over the events that `next` gives. */
  emitLoop(next: () => Uint8Array | undefined, body: (frame: Frame, event: Event) => void): void {
    const { context } = this;
    const { code, instance } = context;
    const handlers = this.events.map(() => new Label());
    context.listeners.push(this.imports);
    code.block((done) => {
      const again = code.mark();
      code.compact();
      code.slow(() => {
        if (instance.writers.some((writer) => writer.length > FULL)) {
          instance.run.pause = 'full';
          return SUSPEND_AND_REPEAT;
        }
        const packed = next();
        if (!packed) return done;
        const index = packed[0]! | (packed[1]! << 8) | (packed[2]! << 16);
        instance.machine.packer.unpack(this.listOf(index), packed);
        return handlers[index];
      });
      this.events.forEach((event, index) => {
        code.mark(handlers[index]);
        this.emitDecoding(nodeOf(event.item));
        body(this.emitFrameAt(event.item, again), event);
        code.jump(again);
      });
    });
    context.listeners.pop();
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
    if (item.kind !== 'section') return;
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
    return flag === undefined ? record : [flag, ...record];
  }

  private listOf(index: number): Slot[] {
    if (this.lists[index]) return this.lists[index];
    const { instance } = this.context;
    const decoded = [...instance.plan.reading.fieldCells.values()].flat().filter(isDecodedAgain);
    const leftOut = new Set(decoded.map((cell) => instance.cell(cell)));
    const slots = new Set([
      this.number,
      ...this.ownSlots(this.events[index]!),
      ...[...this.imports].filter((slot) => !leftOut.has(slot)),
    ]);
    return (this.lists[index] = [...slots]);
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
  const { instance, code } = context;
  const streams = laterStreams(group);
  const settles = streams.length > 0 && settlesIn(outlet, group);
  if (position === streams.length) return settles ? emitDisposition(context, emptyFrame(), event.item) : undefined;
  const recording = recordingOf(outlet, group);
  const index = recording.indexOf(event);
  if (index < 0) return;
  if (!settles && position === 0) emitAssumeWritten(context, streams.flat(), { ...event, item: nodeOf(event.item) });
  const spill = instance.spillNumber(streams[position]![0]!);
  recording.emitKeepPlace(frame, event);
  code.slow(() => instance.run.spill(spill).append(recording.pack(index)));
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
  const spill = instance.spillNumber(laterStreams(group)[position]![0]!);
  let saved: { slots: Slot[]; values: Uint8Array };
  code.slow(() => {
    const slots = [...instance.inputSlots];
    saved = { slots, values: packer.pack(slots).slice() };
    instance.run.spill(spill).rewind();
  });
  recording.emitLoop(
    () => instance.run.spill(spill).next(),
    (frame, event) => {
      body(frame, event);
      emitRecording(outlet, frame, group, position + 1, event);
    },
  );
  code.slow(() => {
    packer.unpack(saved.slots, saved.values);
    instance.run.spill(spill).clear();
  });
}
