/** Operations that steer the program. They cannot fail, so only `Slow` and `Compact` have a slow path. */
export enum Control {
  /** Has no fast path. */
  Slow = 0,
  Halt = 1,
  /** target */
  Jump = 2,
  /** target */
  Call = 3,
  Return = 4,
  /** slot, source slot */
  Copy = 5,
  /** slot */
  Clear = 6,
  /** slot, whole number */
  SetCount = 7,
  /** slot, whole number */
  AddCount = 8,
  /** target, slot, lowest, highest: jumps unless the count is between them */
  JumpUnlessBetween = 9,
  /** target, slot, lowest, highest */
  JumpIfBetween = 10,
  /** target, slot, tag */
  JumpIfTag = 11,
  /** target, slot, tag */
  JumpUnlessTag = 12,
  /** slot, left slot, right slot, factor: left + right * factor, all of them counts */
  CombineCounts = 13,
  /** target, left slot, right slot: jumps unless the left count is below the right one */
  JumpUnlessBelow = 14,
  Compact = 15,
}

// Each family of operations has 64 numbers.
export const FORMULA_OPERATIONS = 64;
export const READ_OPERATIONS = 128;
export const WRITE_OPERATIONS = 192;
