// Keeps events of the input to hand them to an output later: for a second list, or in sorted order. An event is kept as
// its record and the other input values that the later code reads. Which those are is known only once that code is
// emitted, so the list of slots is made on first use.
import { SUSPEND_AND_REPEAT } from '../../vm/kernel/shared/memory-map';
import { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Cell, OutputGroup, OutputNode, OutputPlan, Plan } from '../plan/plan-types';
import { dependsOnOutput } from '../plan/dependencies';
import { isStreaming, isWithinRecord, outputStages, runAround, subjectsOf } from '../plan/output-tree';
import { holds, nodeOf, nodesIn, type Event, type Item } from '../plan/tree';
import { emitFlag, emitSettle, writersOf, writtenFlag } from './accounts';
import { settlingOutput } from './announcing';
import { guardSilently } from './faults';
import { emitTest } from './formulas';
import { emitFields } from './input-record';
import { emptyFrame, type Frame, type Link } from './context';
import type { Outlet } from './output-gates';
import { emitReach } from './walking';

/** A program that goes through kept events stops to have its output written once there is this much. */
const FULL = 1024 * 1024;

/** The streams of a group after its first. They are written when the group ends, from events that were kept. */
export function laterStreams(group: OutputGroup): OutputNode[][] {
  return isWithinRecord(group)
    ? []
    : outputStages(group)
        .filter((stage) => stage.some(isStreaming))
        .slice(1);
}

export function hasLaterStreams(output: OutputPlan): boolean {
  return [...output.nodes.values()].some((node) => node.kind === 'group' && laterStreams(node).length > 0);
}

export function defersRecords(plan: Plan): boolean {
  return plan.outputs.some((output) => output.sort !== undefined || hasLaterStreams(output));
}

function subtree(node: OutputNode): OutputNode[] {
  return node.kind === 'section' ? [node] : [node, ...node.children.flatMap(subtree)];
}

/** The events that nodes react to; with `settles`, also those that are needed to account for every record. */
export function eventsFor({ link, output }: Outlet, nodes: OutputNode[], settles: boolean): Event[] {
  const { root } = link.instance.plan.input;
  const all = nodes.flatMap(subtree);
  const wanted = new Set<Item>(
    all
      .flatMap((node) => [...node.drivers, ...(output.inputFeeds.get(node) ?? []).map((feed) => feed.trigger)])
      .map(nodeOf),
  );
  if (all.includes(output.root)) wanted.add(root);
  const items = nodesIn(root).filter(
    (node) => wanted.has(node) || (settles && (node.kind === 'section' || writtenFlag(link, node) !== undefined)),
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

/** The events that are kept for some code, and the form in which they are. */
export class Recording {
  private readonly number: Slot;
  private readonly lists: Slot[][] = [];

  constructor(
    private readonly link: Link,
    readonly events: Event[],
    readonly imports: Set<Slot>,
  ) {
    this.number = link.temporary();
    for (const event of events) this.ownSlots(event);
  }

  indexOf({ item, moment }: Event): number {
    return this.events.findIndex((event) => event.item === item && event.moment === moment);
  }

  pack(index: number): Uint8Array {
    const { machine } = this.link.instance;
    machine.slots.setWords(this.number, index, 0, 0, 0);
    return machine.packer.pack(this.listOf(index));
  }

  /** Emits a loop over the events that `next` gives. */
  emitLoop(next: () => Uint8Array | undefined, body: (frame: Frame, event: Event) => void): void {
    const { link } = this;
    const { code, instance } = link;
    const handlers = this.events.map(() => new Label());
    link.listeners.push(this.imports);
    code.block((done) => {
      const again = code.mark();
      code.tidy();
      code.general(() => {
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
        this.emitDecoding(event.item);
        body(emptyFrame(), event);
        code.jump(again);
      });
    });
    link.listeners.pop();
  }

  private emitDecoding(item: Item): void {
    const { link } = this;
    if (item.kind !== 'section') return;
    const listeners = link.listeners.splice(0);
    link.code.block(
      (missing) =>
        void emitFields(link, emitReach(link, emptyFrame(), item, undefined, missing), item, isDecodedAgain, false),
    );
    link.listeners.push(...listeners);
  }

  private ownSlots({ item }: Event): Slot[] {
    const flag = writtenFlag(this.link, item);
    const record = item.kind === 'section' ? Object.values(this.link.instance.record(item)) : [];
    return flag === undefined ? record : [flag, ...record];
  }

  private listOf(index: number): Slot[] {
    if (this.lists[index]) return this.lists[index];
    const { instance } = this.link;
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

function settlesIn({ link, output }: Outlet, group: OutputGroup): boolean {
  return link.writes && group === output.root && !group.isRun && settlingOutput(link.instance.plan) === output;
}

function recordingOf(outlet: Outlet, group: OutputGroup): Recording {
  const { link } = outlet;
  return link.once(
    group,
    () => new Recording(link, eventsFor(outlet, laterStreams(group).flat(), settlesIn(outlet, group)), new Set()),
  );
}

/** Keeps an event for a group's later stream number `position`; after the last one, accounts for its record. */
export function emitRecording(outlet: Outlet, group: OutputGroup, position: number, event: Event): void {
  const { link } = outlet;
  const { instance, code } = link;
  const streams = laterStreams(group);
  const settles = streams.length > 0 && settlesIn(outlet, group);
  if (position === streams.length) return settles ? emitSettle(link, emptyFrame(), event.item) : undefined;
  const recording = recordingOf(outlet, group);
  const index = recording.indexOf(event);
  if (index < 0) return;
  if (!settles && position === 0) emitAssumeWritten(link, streams.flat(), event);
  const tape = instance.tapeNumber(streams[position]![0]!);
  code.general(() => instance.run.tape(tape).append(recording.pack(index)));
}

/**
 * A record that is accounted for before some nodes see it counts as converted if they could write it: as far as that can
 * be told from the record, and otherwise regardless.
 */
export function emitAssumeWritten(link: Link, nodes: OutputNode[], { item, moment }: Event): void {
  if (!link.writes || moment === 'exit' || writtenFlag(link, item) === undefined) return;
  const later = nodes.flatMap(subtree);
  const isFor = (node: OutputNode): boolean =>
    !runAround(node) && subjectsOf(node).some((each) => nodeOf(each) === item);
  const writers = writersOf(link.instance.plan, nodeOf(item));
  const writes = (node: OutputNode): boolean =>
    item.kind === 'group' || runAround(node) ? writers.includes(node) : node.kind === 'section' && isFor(node);
  for (const writer of later.filter(writes)) {
    link.code.block((filtered) => {
      for (const { when } of later.filter(
        (node) => holds(node.node, writer.node) && isFor(node) && node.subject.kind !== 'block',
      )) {
        if (when && !dependsOnOutput([when]))
          guardSilently(link, () => emitTest(link, { ...emptyFrame(), driver: item }, when, filtered));
      }
      emitFlag(link, item, 1);
    });
  }
}

export function emitReplay(
  outlet: Outlet,
  group: OutputGroup,
  position: number,
  body: (frame: Frame, event: Event) => void,
): void {
  const { link } = outlet;
  const { code, instance } = link;
  const { packer } = instance.machine;
  const recording = recordingOf(outlet, group);
  const tape = instance.tapeNumber(laterStreams(group)[position]![0]!);
  let saved: { slots: Slot[]; values: Uint8Array };
  code.general(() => {
    const slots = [...instance.inputSlots];
    saved = { slots, values: packer.pack(slots).slice() };
    instance.run.tape(tape).rewind();
  });
  recording.emitLoop(
    () => instance.run.tape(tape).next(),
    (frame, event) => {
      body(frame, event);
      emitRecording(outlet, group, position + 1, event);
    },
  );
  code.general(() => {
    packer.unpack(saved.slots, saved.values);
    instance.run.tape(tape).clear();
  });
}
