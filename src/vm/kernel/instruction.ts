import { INSTRUCTION_SIZE, OPERANDS } from './shared/memory-map';

/** What an operation returns to hand its instruction to the slow path. It must have changed nothing that counts. */
export const DECLINE: usize = 0;

export function operand(instruction: usize, index: i32): usize {
  return load<u32>(instruction + (index << 2), OPERANDS);
}

export function signedOperand(instruction: usize, index: i32): i32 {
  return load<i32>(instruction + (index << 2), OPERANDS);
}

export function following(instruction: usize): usize {
  return instruction + INSTRUCTION_SIZE;
}
