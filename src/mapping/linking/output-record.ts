// Computes and writes one output record.
import { Fault } from '../../diagnostics/fault';
import type { Block, Field, Member, Section } from '../../layout/layout';
import type { Label } from '../../machine/machine';
import type { Slot } from '../../machine/slots';
import type { Writer } from '../../write/writer';
import type { BlockSource, Cell, Formula, OutputSection } from '../plan-types';
import { dependsOnOutput, leavesOf } from '../planning/dependencies';
import { runAround } from '../planning/output-tree';
import { cellValue, originOf } from '../planning/planner';
import { holds, repeats, type Item } from '../tree';
import { emitFlag } from './accounts';
import { emitAggregate, emitFeed } from './accumulators';
import { emitAssertion } from './checks';
import { guard, witnessOf, type FaultSite } from './faults';
import { emitTest, emitValue } from './formulas';
import { inside, withEntry, type Frame } from './link';
import { emitGate, outputSite, type Outlet } from './output-gates';
import { latestPosition } from './registers';
import { defersRecords } from './replay';
import { emitForEach, emitRepeatCount } from './walking';

/** One record while it is emitted. */
interface Writing extends Outlet {
  writer: Writer;
  /** For faults; they leave the record. */
  site: FaultSite;
  /** Whether bytes are made, which a pass that only keeps totals does not need. */
  renders: boolean;
  /** The fields' values before writing. */
  values: Map<Field, Slot>;
}

export function emitOutputSection(outlet: Outlet, outer: Frame, node: OutputSection, item: Item): void {
  const { link, output } = outlet;
  const { code, instance, demand } = link;
  if (!demand.enters(node)) return;
  const section = node.node;
  const frame = inside(outer);
  code.block((skip: Label) => {
    emitGate(outlet, frame, node, item, skip);
    instance.plan.observer?.outputRecord?.(link, frame, node, item);
    const site = { ...outputSite(outlet, frame, node, item), exit: skip };
    const writing: Writing = {
      ...outlet,
      writer: instance.writers[output.index]!,
      site,
      renders: link.verifies,
      values: new Map(),
    };
    if (item.kind !== 'group' ? !runAround(node) : node.drivers.length > 0) emitFlag(link, item, 1);
    if (output.positions.size > 0) code.addCount(latestPosition(instance, output));
    const position = output.positions.get(section);
    if (position && demand.wantsCell(position)) code.copy(instance.cell(position), latestPosition(instance, output));
    emitSteps(writing, frame, section);
    guard(link, site, () => {
      if (writing.renders) writing.writer.emitRecord(code, section, () => emitMembers(writing, frame, section.members));
      else emitMembers(writing, frame, section.members);
    });
    if (link.writes) code.addCount(instance.tallies.counter(`written ${output.index} ${section.code}`));
  });
}

/** Screening leaves out what depends on which records are kept. */
function isComputable({ link }: Writing, formula: Formula): boolean {
  return link.pass.kind !== 'screen' || !dependsOnOutput([formula]);
}

/** A fault in a value that comes from one input field is shown at that field. */
function fieldSite({ link, site, output }: Writing, frame: Frame, field: Field): FaultSite {
  const inputs = leavesOf(output.values.get(field)!.formula!).flatMap((leaf) => {
    if (leaf.kind === 'decode') return [leaf.field];
    return leaf.kind === 'cell' && leaf.cell.kind === 'field' && leaf.cell.side !== output ? [leaf.cell.field!] : [];
  });
  const origin = originOf(field.label, field.model);
  const [source] = inputs;
  if (!source || inputs.some((other) => other !== source)) return { ...site, origin };
  const isAtHand = frame.views.has(source.section) || !defersRecords(link.instance.plan);
  const witness = witnessOf(link, frame, source.section);
  return isAtHand || witness?.record === site.witness?.record
    ? { ...site, origin, field: source, witness }
    : { ...site, origin };
}

function emitSteps(writing: Writing, frame: Frame, item: Section | Block): void {
  const { link, output, site } = writing;
  for (const step of output.steps.get(item) ?? []) {
    if (step.kind === 'cell') emitCell(writing, frame, step.cell);
    else if (step.kind === 'feed') emitFeed(link, frame, step.feed);
    else if (
      link.verifies &&
      [step.check.formula, step.check.actual].every((formula) => !formula || isComputable(writing, formula))
    ) {
      emitAssertion(link, frame, step.check, { ...site, origin: step.check.origin });
    }
  }
}

function emitCell(writing: Writing, frame: Frame, cell: Cell): void {
  const { link, output, writer } = writing;
  const { code, instance, demand } = link;
  const field = cell.field!;
  if (!(writing.renders ? isComputable(writing, cell.formula!) : demand.wantsCell(cell))) return;
  guard(link, { ...fieldSite(writing, frame, field), isQuiet: true }, () => {
    const value = emitValue(link, frame, cell.formula!);
    writing.values.set(field, value);
    if (!output.fieldCells.has(field)) return;
    const written = field.derived === undefined ? writer.emitAsWritten(code, field, value) : value;
    if (cell.carried) code.copy(instance.cell(cell), written);
    frame.locals.set(cell, written);
  });
}

function emitMembers(writing: Writing, frame: Frame, members: Member[]): void {
  const { link, writer } = writing;
  for (const member of members) {
    if (member.kind === 'block') emitBlock(writing, frame, member);
    else if (writing.renders && member.derived === undefined && writing.values.has(member)) {
      guard(link, fieldSite(writing, frame, member), () =>
        writer.emitField(link.code, member, writing.values.get(member)!),
      );
    }
  }
}

function emitBlock(writing: Writing, frame: Frame, block: Block): void {
  const { link, output, writer, renders } = writing;
  const { code, demand } = link;
  const { repeat } = block;
  const condition = output.presentIf.get(block);
  const source = output.blockSources.get(block);
  const counter = repeat.kind === 'field' ? output.values.get(repeat.field)! : undefined;
  const isFed = output.accumulators.some(
    (each) =>
      each.fedBy === 'own' && demand.wantsRunning(each) && each.feeds.some((feed) => holds(block, feed.trigger)),
  );
  const needs = [condition, counter?.formula].filter((formula) => formula !== undefined);
  if (
    !(renders || isFed) ||
    !needs.every((formula) => isComputable(writing, formula)) ||
    (link.pass.kind === 'screen' && source?.kind === 'rows')
  )
    return;
  const framed = (emit: 'emitBlock' | 'emitRepetition', body: () => void): void =>
    renders ? writer[emit](code, block, body) : body();
  const repetition = (at: Frame): void => {
    if (repeats(block)) emitSteps(writing, at, block);
    framed('emitRepetition', () => emitMembers(writing, at, block.members));
  };
  guard(link, { ...writing.site, origin: originOf(block.label, block.model) }, (absent) => {
    if (condition) emitTest(link, frame, condition, absent);
    framed('emitBlock', () =>
      repeats(block) ? emitLoops(writing, frame, block, source, repetition) : repetition(inside(frame)),
    );
  });
}

/** How many repetitions are to be written, unless as many as there are. */
function emitRoom({ link, output }: Writing, frame: Frame, block: Block): Slot | undefined {
  const { repeat } = block;
  if (repeat.kind === 'count') return link.instance.machine.slots.constant({ units: BigInt(repeat.count), scale: 0 });
  if (repeat.kind !== 'field') return undefined;
  const count = emitValue(link, frame, cellValue(output.values.get(repeat.field)!, 'Numeric'));
  return emitRepeatCount(link, block, repeat.field, count, repeat.max);
}

/** Writes a repetition for each one of the source, then empty ones until the block is full. */
function emitLoops(
  writing: Writing,
  outer: Frame,
  block: Block,
  source: BlockSource | undefined,
  repetition: (frame: Frame) => void,
): void {
  const { link, writer } = writing;
  const { code, instance } = link;
  const index = link.temporary();
  const room = emitRoom(writing, outer, block);
  const frame = inside(outer, { loops: withEntry(outer.loops, block, { index, base: undefined }) });
  code.setCount(index, 0);
  if (source) {
    emitSource(writing, frame, source, (at) => {
      if (room !== undefined) emitOverflowCheck(writing, block, index, room);
      code.addCount(index);
      repetition(at);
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

function emitOverflowCheck({ link }: Writing, block: Block, index: Slot, room: Slot): void {
  const { code, instance } = link;
  code.block((fits) => {
    code.block((full) => {
      code.jumpUnlessBelow(full, index, room);
      code.jump(fits);
    });
    code.general(() => {
      const hint = `raise the repeat of ${block.label}, or use repeat="*"`;
      throw new Fault(
        'too-many-repetitions',
        `it has room for ${instance.machine.slots.count(room)} repetitions, but there are more to write`,
        { hint },
      );
    });
  });
}

function emitSource({ link }: Writing, frame: Frame, source: BlockSource, body: (frame: Frame) => void): void {
  if (source.kind === 'block') return emitForEach(link, frame, source.block, body);
  const { code, instance } = link;
  const tape = instance.tapeNumber(source.accumulator);
  const slots = source.cells.map(() => link.temporary());
  emitAggregate(link, source.accumulator, false);
  code.general(() => instance.run.tape(tape).rewind());
  code.block((done) => {
    const again = code.mark();
    code.general(() => {
      const packed = instance.run.tape(tape).next();
      return packed ? instance.machine.packer.unpack(slots, packed) : done;
    });
    body(withLocals(frame, source.cells, slots));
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
