import { HALT, type Instruction } from '../../instruction';
import { SCRATCH_COMPACT_AT, SCRATCH_TOP, SLOT_TAG, STACK_TOP, Tag } from '../../kernel/shared/memory-map';
import type { OpcodeName } from '../../opcodes';
import type { Slot } from '../../slots';
import { f64, i32, i64, type I32 } from '../../wasm/expressions';
import { bitsOf, type Form, type InlineForms } from '../form';

/** The high word of a float holds all of a whole number that is below this. */
const SMALL = 2 ** 20;

type Load = (address: number) => I32;

/** Floats from zero up are in the order of their bits, and negative ones come after them. */
function isBetween(load: Load, count: Slot, lowest: number, highest: number): I32 {
  if (lowest < 0 || lowest > highest) return i32.and(f64.ge(f64.load(count), lowest), f64.le(f64.load(count), highest));
  const [from, to] = [bitsOf(lowest), bitsOf(highest)];
  if (highest >= SMALL) return i32.eqz(i64.gtU(i64.sub(i64.load(count), from), to - from));
  const [first, last] = [Number(from >> 32n), Number(to >> 32n)];
  return first === last ? i32.eq(load(count + 4), first) : i32.leU(i32.sub(load(count + 4), first), last - first);
}

/** When each of the jumps that only look at a slot is taken. */
const CONDITIONS = {
  Jump: (): I32 => 1,
  JumpIfBetween: isBetween,
  JumpUnlessBetween: (...range: Parameters<typeof isBetween>): I32 => i32.eqz(isBetween(...range)),
  JumpIfTag: (load: Load, value: Slot, tag: number): I32 => i32.eq(load(value + SLOT_TAG), tag),
  JumpUnlessTag: (load: Load, value: Slot, tag: number): I32 => i32.ne(load(value + SLOT_TAG), tag),
} satisfies { [Name in OpcodeName]?: (load: Load, ...operands: number[]) => I32 };

/** Where an instruction goes on, if it is such a jump and what is known decides it. */
export function decidedJump(
  { opcode, operands }: Instruction,
  address: number,
  known: (address: number) => number | undefined,
): number | undefined {
  const conditions: Partial<Record<string, (load: Load, ...operands: number[]) => I32>> = CONDITIONS;
  const isTaken = conditions[opcode.name]?.((word) => known(word) ?? i32.load(word), ...operands.slice(1));
  return typeof isTaken !== 'number' ? undefined : isTaken ? operands[0] : address + 1;
}

function jumpOn(condition: (load: Load, ...operands: number[]) => I32) {
  return (form: Form, target: number, ...operands: number[]): void =>
    form.jumpIf(
      condition((address) => form.load(address), ...operands),
      target,
    );
}

function addCount(form: Form, count: Slot, step: number): void {
  const bits = form.loadPair(count);
  if (typeof bits !== 'bigint') return form.do(f64.store(count, f64.add(f64.load(count), form.float(step))));
  form.do(i64.store(count, bitsOf(new Float64Array(BigInt64Array.of(bits).buffer)[0]! + step)));
}

export const CONTROL_FORMS: InlineForms = {
  Halt: (form) => form.segment.jumpTo(HALT),
  ...Object.fromEntries(Object.entries(CONDITIONS).map(([name, condition]) => [name, jumpOn(condition)])),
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
  AddCount: addCount,
  CombineCounts: (form, result, left, right, factor) =>
    form.setNumber(result, f64.add(f64.load(left), f64.mul(f64.load(right), form.float(factor))), 0),
  JumpUnlessBelow: (form, target, count, bound) => form.jumpIf(f64.ge(f64.load(count), f64.load(bound)), target),
  Compact: (form) => form.declineIf(i32.gtU(i32.load(SCRATCH_TOP), i32.load(SCRATCH_COMPACT_AT))),
};
