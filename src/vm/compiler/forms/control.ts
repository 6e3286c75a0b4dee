import { HALT } from '../../instruction';
import { SCRATCH_COMPACT_AT, SCRATCH_TOP, STACK_TOP, Tag } from '../../kernel/shared/memory-map';
import type { Slot } from '../../slots';
import { f64, i32, type I32 } from '../../wasm/expressions';
import type { InlineForms } from '../form';

function isBetween(count: Slot, lowest: number, highest: number): I32 {
  if (lowest === highest) return f64.eq(f64.load(count), lowest);
  return i32.and(f64.ge(f64.load(count), lowest), f64.le(f64.load(count), highest));
}

export const CONTROL_FORMS: InlineForms = {
  Halt: (form) => form.segment.jumpTo(HALT),
  Jump: (form, target) => form.segment.jump(target),
  Call(form, target) {
    form.do(i32.store(i32.load(STACK_TOP), form.address + 1));
    form.do(i32.store(STACK_TOP, i32.add(i32.load(STACK_TOP), 4)));
    form.segment.jump(target);
  },
  Return(form) {
    form.do(i32.store(STACK_TOP, i32.sub(i32.load(STACK_TOP), 4)));
    form.segment.jumpTo(i32.load(i32.load(STACK_TOP)));
  },
  Copy: (form, result, value) => form.copy(result, value),
  Clear: (form, result) => form.setTag(result, Tag.Empty),
  SetCount: (form, count, value) => form.setNumber(count, value, 0),
  AddCount: (form, count, step) => form.do(f64.store(count, f64.add(f64.load(count), form.float(step)))),
  CombineCounts: (form, result, left, right, factor) =>
    form.setNumber(result, f64.add(f64.load(left), f64.mul(f64.load(right), factor)), 0),
  JumpIfBetween: (form, target, ...range) => form.jumpIf(isBetween(...range), target),
  JumpUnlessBetween: (form, target, ...range) => form.jumpIf(i32.eqz(isBetween(...range)), target),
  JumpUnlessBelow: (form, target, count, bound) => form.jumpIf(f64.ge(f64.load(count), f64.load(bound)), target),
  JumpIfTag: (form, target, value, tag) => form.jumpIf(i32.eq(form.tagOf(value), tag), target),
  JumpUnlessTag: (form, target, value, tag) => form.jumpIf(i32.ne(form.tagOf(value), tag), target),
  Compact: (form) => form.declineIf(i32.gtU(i32.load(SCRATCH_TOP), i32.load(SCRATCH_COMPACT_AT))),
};
