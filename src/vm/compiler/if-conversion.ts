// A jump on the data is often foreseen wrongly. One that only chooses between two constants needs no branch.
import { SLOT_DETAIL, SLOT_TAG } from '../kernel/shared/memory-map';
import { Op } from '../opcodes';
import type { Slot } from '../slots';
import { i64, type I32 } from '../wasm/expressions';
import type { Form } from './form';

/** The operands of an instruction that copies a constant, if it has been in use. */
function constantCopy({ segment, slots }: Form, address: number): { slot: Slot; constant: Slot } | undefined {
  const { opcode, operands, runs } = segment.machine.instructions[address]!;
  const [slot, constant] = operands as [Slot, Slot];
  return opcode === Op.Copy && runs > 0 && slots.constants.has(constant) ? { slot, constant } : undefined;
}

/** Does what a jump and the copies after it would, if they are `x = a` skipped, or `x = a` and else `x = b`. */
export function selectInstead(form: Form, condition: I32, target: number): boolean {
  const { address, segment } = form;
  const first = typeof condition === 'number' ? undefined : constantCopy(form, address + 1);
  if (!first) return false;
  const { slot, constant } = first;
  const { opcode, operands } = segment.machine.instructions[address + 2]!;
  const second = target === address + 3 && opcode === Op.Jump ? constantCopy(form, target) : undefined;
  const other = target === address + 2 ? slot : second?.slot === slot ? second.constant : undefined;
  const isAlike = (offset: number): boolean => segment.known(other! + offset) === segment.known(constant + offset);
  if (other === undefined || !isAlike(SLOT_TAG) || !isAlike(SLOT_DETAIL)) return false;
  form.do(i64.store(slot, i64.select(condition, form.loadPair(other), form.loadPair(constant))));
  form.setKind(slot, form.detailOf(constant), form.tagOf(constant));
  segment.jump(second ? operands[0]! : target);
  return true;
}
