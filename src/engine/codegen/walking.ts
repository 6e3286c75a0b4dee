// Finds the members of an input record whose places depend on its data: those in repetitions, and those after them.
import { Fault } from '../../base/diagnostics/fault';
import { limitFault } from '../../base/diagnostics/limits';
import { emitCall, emitJumpIfSame } from '../../language/formula/emit';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Block, Field, Member, Section } from '../../language/layout/layout';
import { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { valueToText } from '../../base/values/text';
import { memoized } from '../collections';
import type { Plan } from '../plan/plan-types';
import { calls } from '../plan/planner';
import { inside, withEntry, type Base, type Frame, type CodegenContext } from './context';

/** Emits one repetition. If it walked the members itself, it returns the base that is current after them. */
type Body = (frame: Frame, start: Slot) => { base: Base } | undefined;

export interface Visitor {
  field?(field: Field, base: Base, frame: Frame): void;
  block?(block: Block): Body | undefined;
}

/** Goes through `members` in order, up to `until`. It returns the base that is then current. */
export function emitWalk(
  context: CodegenContext,
  outer: Frame,
  members: Member[],
  start: Base,
  visitor: Visitor,
  until?: Member,
): Base {
  const frame = inside(outer);
  let base = start;
  for (const member of members) {
    if (member === until) break;
    frame.bases.set(member, base);
    if (member.kind === 'field') visitor.field?.(member, base, frame);
    else {
      const body = visitor.block?.(member);
      const end = body || member.variable ? emitRepetitions(context, frame, member, base, body) : undefined;
      if (member.variable) base = end;
    }
  }
  return base;
}

/** The base of a member whose enclosing repetitions are all in `frame`. */
export function baseOf(context: CodegenContext, frame: Frame, member: Member): Base {
  if (frame.bases.has(member)) return frame.bases.get(member);
  const { block, section } = member;
  return emitWalk(context, frame, (block ?? section).members, block && frame.loops.get(block)!.base, {}, member);
}

function hasFixedStride(block: Block): boolean {
  return !block.isMeasured && !block.members.some((member) => member.kind === 'block' && member.variable);
}

function emitPosition({ code }: CodegenContext, position: Slot, base: Base, offset: number): void {
  if (base === undefined) return code.setCount(position, offset);
  code.copy(position, base);
  if (offset !== 0) code.addCount(position, offset);
}

/** Makes a count of a value that must be a whole number from 0 to `highest`. Empty counts as 0. */
export function emitCount(
  context: CodegenContext,
  value: Slot,
  highest: number,
  complain: (text: string) => Fault,
): Slot {
  const { code, instance } = context;
  const count = context.temporary();
  code.block((done) => {
    code.setCount(count, 0);
    code.jumpIfTag(done, value, Tag.Empty);
    code.block((refuse) => {
      code.jumpUnlessTag(refuse, value, Tag.Number);
      code.copy(count, emitCall(code, 'FLOOR', [value], ['Numeric']));
      code.jumpUnlessBetween(refuse, count, 0, highest);
      emitJumpIfSame(code, count, value, done);
    });
    code.slow(() => {
      throw complain(valueToText(instance.machine.slots.get(value)));
    });
  });
  return count;
}

export function emitRepeatCount(
  context: CodegenContext,
  block: Block,
  counter: Field,
  value: Slot,
  max: number | undefined,
): Slot {
  const { limits } = context.instance.plan;
  return emitCount(context, value, Math.min(max ?? Infinity, limits.repeatCount), (text) => {
    const says = `${counter.hidden ? 'the array has' : `${counter.label} says that there are`} ${text} repetitions of ${block.label}`;
    if (max === undefined && Number(text) > limits.repeatCount)
      return limitFault(limits, 'repeatCount', says, { value: text });
    const allowed = max === undefined ? 'a whole number, 0 or more' : `a whole number from 0 to ${max}`;
    return new Fault('invalid-count', `${says}, but that must be ${allowed}`, {
      value: text,
      hint: 'correct the count, or the max of the repeat',
    });
  });
}

/** How often the block is there, unless it runs to the end of the record. */
function emitTimes(context: CodegenContext, frame: Frame, block: Block): Slot | undefined {
  const { repeat } = block;
  if (repeat.kind === 'rest') return undefined;
  const value = context.temporary();
  if (repeat.kind !== 'field') {
    context.code.setCount(value, repeat.kind === 'count' ? repeat.count : 1);
    return value;
  }
  const derived = context.instance.plan.reading.derivedCounts.get(block);
  if (derived) context.code.copy(value, context.formulas.emitValue(context, frame, derived));
  else emitDecode(context, frame, repeat.field, value);
  return emitRepeatCount(context, block, repeat.field, value, repeat.max);
}

function emitPresence(context: CodegenContext, frame: Frame, block: Block, absent: Label): void {
  const condition = context.instance.plan.reading.presentIf.get(block);
  if (condition) context.formulas.emitTest(context, frame, condition, absent);
}

const hasRecordTotals = memoized((plan: Plan): boolean =>
  plan.parsed.some(({ syntax }) => calls(syntax, (name) => name === 'RECORD')),
);

/** Emits a loop over the block. It returns the position after the block. */
function emitRepetitions(
  context: CodegenContext,
  frame: Frame,
  block: Block,
  base: Base,
  body: Body | undefined,
): Slot {
  const { code, instance } = context;
  const [position, index] = [context.temporary(), context.temporary()];
  emitPosition(context, position, base, block.offset);
  code.block((done) => {
    emitPresence(context, frame, block, done);
    const times = emitTimes(context, frame, block);
    if (!body && times !== undefined && hasFixedStride(block))
      return code.combineCounts(position, position, times, block.extent);
    code.setCount(index, 0);
    // What must be reset is known only once the body is emitted, so that code comes after it.
    const [start, resets] = [new Label(), body && hasRecordTotals(instance.plan) ? ([] as Slot[]) : undefined];
    if (resets) code.jump(start);
    const again = code.mark();
    if (times === undefined)
      instance.reader.emitHasMore(code, frame.views.get(block.section)!, { base: position, offset: 0 }, done, block);
    else code.jumpUnlessBelow(done, index, times);
    code.addCount(index);
    if (times === undefined) emitRepeatLimit(context, block, index);
    const repetition = inside(frame, { loops: withEntry(frame.loops, block, { index, base: position, resets }) });
    const walked = body?.(repetition, position);
    if (block.isMeasured)
      instance.reader.emitMeasure(code, frame.views.get(block.section)!, block.members[0] as Field, position);
    emitPosition(
      context,
      position,
      walked ? walked.base : emitWalk(context, repetition, block.members, position, {}),
      block.extent,
    );
    code.jump(again);
    if (!resets) return;
    code.mark(start);
    for (const count of resets) code.setCount(count, 0);
    code.jump(again);
  });
  return position;
}

function emitRepeatLimit({ code, instance }: CodegenContext, block: Block, index: Slot): void {
  const { limits } = instance.plan;
  code.block((within) => {
    code.jumpIfBetween(within, index, 0, limits.repeatCount);
    code.slow(() => {
      throw limitFault(limits, 'repeatCount', `${block.label} repeats too often`);
    });
  });
}

/** A frame that has the section's record and each block down to `block`: the first repetition, unless it has another. */
export function emitReach(
  context: CodegenContext,
  frame: Frame,
  section: Section,
  block: Block | undefined,
  missing: Label,
): Frame {
  const loop = block && frame.loops.get(block);
  if (loop?.absent) context.code.jump(missing);
  if (loop) return emitReach(context, frame, section, undefined, missing);
  if (block)
    return emitEnter(context, emitReach(context, frame, section, block.block, missing), block, undefined, missing);
  if (frame.views.has(section)) return frame;
  const record = context.reads(context.instance.record(section).record);
  context.code.jumpIfTag(missing, record, Tag.Empty);
  return inside(frame, {
    views: withEntry(frame.views, section, context.instance.reader.emitView(context.code, section, record)),
  });
}

/** A frame at repetition `wanted` (a count from 1) of a block whose surroundings are in `frame`. */
export function emitEnter(
  context: CodegenContext,
  frame: Frame,
  block: Block,
  wanted: Slot | undefined,
  missing: Label,
): Frame {
  const { code, instance } = context;
  const [index, before, position] = [context.temporary(), context.temporary(), context.temporary()];
  const base = baseOf(context, frame, block);
  if (wanted === undefined) code.setCount(index, 1);
  else code.copy(index, wanted);
  code.jumpIfBetween(missing, index, 0);
  emitPosition(context, before, index, -1);
  if (hasFixedStride(block)) {
    emitPresence(context, frame, block, missing);
    const times = emitTimes(context, frame, block);
    emitPosition(context, position, base, block.offset);
    code.combineCounts(position, position, before, block.extent);
    if (times === undefined)
      instance.reader.emitHasMore(code, frame.views.get(block.section)!, { base: position, offset: 0 }, missing, block);
    else code.jumpUnlessBelow(missing, before, times);
  } else {
    code.block((found) => {
      emitRepetitions(context, frame, block, base, (repetition, start) => {
        code.copy(position, start);
        code.jumpUnlessBelow(found, repetition.loops.get(block)!.index, index);
        return undefined;
      });
      code.jump(missing);
    });
  }
  const isStale = (other: Block | undefined): boolean =>
    other !== undefined && (other === block || isStale(other.block));
  const loops = new Map([...frame.loops].filter(([other]) => !isStale(other))).set(block, { index, base: position });
  return inside(frame, { loops, bases: new Map([...frame.bases].filter(([member]) => !isStale(member.block))) });
}

/** Emits `body` for every occurrence of `block` in what `frame` is at. */
export function emitForEach(context: CodegenContext, frame: Frame, block: Block, body: (frame: Frame) => void): void {
  if (frame.loops.has(block)) return body(frame);
  const loop = (around: Frame): void => {
    context.code.block((missing) => {
      const reached = emitReach(context, around, block.section, block.block, missing);
      emitRepetitions(context, reached, block, baseOf(context, reached, block), (repetition) => void body(repetition));
    });
  };
  if (block.block) emitForEach(context, frame, block.block, loop);
  else loop(frame);
}

/** Decodes a field at what `frame` is at. A record or repetition that is not there gives empty. */
export function emitDecode(
  context: CodegenContext,
  frame: Frame,
  field: Field,
  target: Slot,
  trim?: Field['style']['trim'],
): void {
  const { code, instance } = context;
  const loop = field.block && frame.loops.get(field.block);
  const isAtHand = field.block ? loop !== undefined && !loop.absent : frame.views.has(field.section);
  if (!isAtHand) code.clear(target);
  code.block((missing) => {
    const reached = emitReach(context, frame, field.section, field.block, missing);
    instance.reader.emitDecode(
      code,
      reached.views.get(field.section)!,
      field,
      baseOf(context, reached, field),
      target,
      {
        trim,
      },
    );
  });
}
