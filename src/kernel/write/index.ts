import { DECLINE } from '../instruction';

/** Runs one instruction of this family, and returns the next one or `DECLINE`. */
export function runWrite(operation: i32, instruction: usize): usize {
  return DECLINE;
}
