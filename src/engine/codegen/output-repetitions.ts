// Writes the repetitions of an output block.
import { Fault } from '../../base/diagnostics/fault';
import { phrase } from '../../base/diagnostics/phrase';
import type { Block, Member } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import type { BlockSource, Cell } from '../plan/plan-types';
import { cellValue, originOf } from '../plan/planner';
import { emitAggregate } from './accumulators';
import { emitFault, type SourceRecord } from './faults';
import { emitValue } from './formulas';
import { inside, withEntry, type Frame } from './context';
import type { Writing } from './output-record';
import { emitForEach, emitRepeatCount } from './walking';

/** Emits one repetition. One that a record fills comes with that record. */
type Repetition = (frame: Frame, sourceRecord?: SourceRecord) => void;

/** How many repetitions are to be written, unless as many as there are. */
function emitRoom({ context, output }: Writing, frame: Frame, block: Block): Slot | undefined {
  const { repeat } = block;
  if (repeat.kind === 'count')
    return context.instance.machine.slots.constant({ units: BigInt(repeat.count), scale: 0 });
  if (repeat.kind !== 'field') return undefined;
  const count = emitValue(context, frame, cellValue(output.values.get(repeat.field)!, 'Numeric'));
  return emitRepeatCount(context, block, repeat.field, count, repeat.max);
}

/** Writes a repetition for each one of the source, then empty ones until the block is full. */
export function emitLoops(
  writing: Writing,
  outer: Frame,
  block: Block,
  source: BlockSource | undefined,
  repetition: Repetition,
): void {
  const { context, writer } = writing;
  const { code, instance } = context;
  const index = context.temporary();
  const room = emitRoom(writing, outer, block);
  const frame = inside(outer, { loops: withEntry(outer.loops, block, { index, base: undefined }) });
  code.setCount(index, 0);
  if (source) {
    emitSource(writing, frame, source, (at, sourceRecord) => {
      if (room !== undefined) emitOverflowCheck(writing, block, index, room, sourceRecord);
      code.addCount(index);
      repetition(at, sourceRecord);
    });
  }
  const fill = (end: Slot, body: () => void): void =>
    code.block((full) => {
      const again = code.mark();
      code.jumpUnlessBelow(full, index, end);
      code.addCount(index);
      body();
      code.jump(again);
    });
  if (room !== undefined) fill(room, () => repetition(pastTheSource(writing, frame, source, index)));
  const { repeat } = block;
  if (repeat.kind !== 'field' || !repeat.storedInFull || !writing.renders) return;
  const { slots } = instance.machine;
  const blanks = (members: Member[]): void => {
    for (const member of members) {
      if (member.kind === 'field' && member.derived === undefined)
        writer.emitField(code, { ...member, model: { ...member.model, required: false } }, slots.constant(null));
      else if (member.kind === 'block')
        for (let time = 0; time < storedTimes(member); time++)
          writer.emitRepetition(code, member, () => blanks(member.members));
    }
  };
  fill(slots.constant({ units: BigInt(repeat.max!), scale: 0 }), () =>
    writer.emitRepetition(code, block, () => blanks(block.members)),
  );
}

function storedTimes({ repeat }: Block): number {
  if (repeat.kind === 'field') return repeat.storedInFull ? repeat.max! : 0;
  return repeat.kind === 'count' ? repeat.count : 0;
}

function emitOverflowCheck(
  { context, site }: Writing,
  block: Block,
  index: Slot,
  room: Slot,
  sourceRecord = site.sourceRecord,
): void {
  const { code, instance } = context;
  code.block((fits) => {
    code.block((full) => {
      code.jumpUnlessBelow(full, index, room);
      code.jump(fits);
    });
    emitFault(context, { ...site, origin: originOf(block.label, block.model), sourceRecord }, () => {
      const hint = phrase`raise the repeat of ${block.label}, or use ${{ repeat: '*' }}`;
      return new Fault(
        'too-many-repetitions',
        `it has room for ${instance.machine.slots.count(room)} repetitions, but there are more to write`,
        { hint },
      );
    });
  });
}

function emitSource({ context }: Writing, frame: Frame, source: BlockSource, body: Repetition): void {
  if (source.kind === 'block') return emitForEach(context, frame, source.block, body);
  const { code, instance } = context;
  const spill = instance.spill(source.accumulator);
  const slots = source.cells.map(() => context.temporary());
  const sourceRecord = { record: context.temporary(), line: context.temporary() };
  const kept = [...slots, sourceRecord.record, sourceRecord.line];
  emitAggregate(context, source.accumulator, false);
  code.slow(() => spill.rewind());
  code.block((done) => {
    const again = code.mark();
    spill.emitNext(code, kept, done);
    body(withLocals(frame, source.cells, slots), sourceRecord);
    code.jump(again);
  });
}

function withLocals(frame: Frame, cells: Cell[], slots: Slot[]): Frame {
  const at = inside(frame);
  cells.forEach((cell, index) => at.locals.set(cell, slots[index]!));
  return at;
}

function pastTheSource({ context }: Writing, frame: Frame, source: BlockSource | undefined, index: Slot): Frame {
  if (source?.kind === 'block')
    return inside(frame, { loops: withEntry(frame.loops, source.block, { index, base: undefined, absent: true }) });
  const cells = source?.cells ?? [];
  return withLocals(
    frame,
    cells,
    cells.map(() => context.instance.machine.slots.constant(null)),
  );
}
