// Writes the repetitions of an output block.
import { Fault } from '../../base/diagnostics/fault';
import type { Block, Member } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import type { BlockSource, Cell } from '../plan/plan-types';
import { cellValue, originOf } from '../plan/planner';
import { emitAggregate } from './accumulators';
import { emitFault, type Witness } from './faults';
import { emitValue } from './formulas';
import { inside, withEntry, type Frame } from './context';
import type { Writing } from './output-record';
import { emitForEach, emitRepeatCount } from './walking';

/** Emits one repetition. One that a record fills comes with that record. */
type Repetition = (frame: Frame, witness?: Witness) => void;

/** How many repetitions are to be written, unless as many as there are. */
function emitRoom({ link, output }: Writing, frame: Frame, block: Block): Slot | undefined {
  const { repeat } = block;
  if (repeat.kind === 'count') return link.instance.machine.slots.constant({ units: BigInt(repeat.count), scale: 0 });
  if (repeat.kind !== 'field') return undefined;
  const count = emitValue(link, frame, cellValue(output.values.get(repeat.field)!, 'Numeric'));
  return emitRepeatCount(link, block, repeat.field, count, repeat.max);
}

/** Writes a repetition for each one of the source, then empty ones until the block is full. */
export function emitLoops(
  writing: Writing,
  outer: Frame,
  block: Block,
  source: BlockSource | undefined,
  repetition: Repetition,
): void {
  const { link, writer } = writing;
  const { code, instance } = link;
  const index = link.temporary();
  const room = emitRoom(writing, outer, block);
  const frame = inside(outer, { loops: withEntry(outer.loops, block, { index, base: undefined }) });
  code.setCount(index, 0);
  if (source) {
    emitSource(writing, frame, source, (at, witness) => {
      if (room !== undefined) emitOverflowCheck(writing, block, index, room, witness);
      code.addCount(index);
      repetition(at, witness);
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
  { link, site }: Writing,
  block: Block,
  index: Slot,
  room: Slot,
  witness = site.witness,
): void {
  const { code, instance } = link;
  code.block((fits) => {
    code.block((full) => {
      code.jumpUnlessBelow(full, index, room);
      code.jump(fits);
    });
    emitFault(link, { ...site, origin: originOf(block.label, block.model), witness }, () => {
      const hint = `raise the repeat of ${block.label}, or use repeat="*"`;
      return new Fault(
        'too-many-repetitions',
        `it has room for ${instance.machine.slots.count(room)} repetitions, but there are more to write`,
        { hint },
      );
    });
  });
}

function emitSource({ link }: Writing, frame: Frame, source: BlockSource, body: Repetition): void {
  if (source.kind === 'block') return emitForEach(link, frame, source.block, body);
  const { code, instance } = link;
  const tape = instance.tapeNumber(source.accumulator);
  const slots = source.cells.map(() => link.temporary());
  const witness = { record: link.temporary(), line: link.temporary() };
  const kept = [...slots, witness.record, witness.line];
  emitAggregate(link, source.accumulator, false);
  code.general(() => instance.run.tape(tape).rewind());
  code.block((done) => {
    const again = code.mark();
    code.general(() => {
      const packed = instance.run.tape(tape).next();
      return packed ? instance.machine.packer.unpack(kept, packed) : done;
    });
    body(withLocals(frame, source.cells, slots), witness);
    code.jump(again);
  });
}

function withLocals(frame: Frame, cells: Cell[], slots: Slot[]): Frame {
  const at = inside(frame);
  cells.forEach((cell, index) => at.locals.set(cell, slots[index]!));
  return at;
}

function pastTheSource({ link }: Writing, frame: Frame, source: BlockSource | undefined, index: Slot): Frame {
  if (source?.kind === 'block')
    return inside(frame, { loops: withEntry(frame.loops, source.block, { index, base: undefined, absent: true }) });
  const cells = source?.cells ?? [];
  return withLocals(
    frame,
    cells,
    cells.map(() => link.instance.machine.slots.constant(null)),
  );
}
