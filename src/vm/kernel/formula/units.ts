// Numbers are safe integers in floats. A sum or product of two that is itself safe is exact, and one that is not safe
// never rounds to a safe one, so a single test of the result is enough.
import { HIGHEST_FAST_SCALE } from '../shared/formula-descriptors';
import { Tag } from '../shared/memory-map';
import { detailOf, MAX_SAFE, setEmpty, setNumber, tagOf, unitsOf } from '../slot';

const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** Infinite past the table, so that whatever is made of it is not safe. */
export function powerOfTen(exponent: i32): f64 {
  return <u32>exponent <= <u32>HIGHEST_FAST_SCALE ? load<f64>(POWERS + (exponent << 3)) : Infinity;
}

export function isSafe(units: f64): bool {
  return abs(units) <= MAX_SAFE;
}

export function areNumbers(left: usize, right: usize): bool {
  return ((tagOf(left) ^ Tag.Number) | (tagOf(right) ^ Tag.Number)) == 0;
}

/** The units of a number at a scale no smaller than its own; not a number if they are not safe. */
export function unitsAt(slot: usize, scale: i32): f64 {
  const units = unitsOf(slot) * powerOfTen(scale - detailOf(slot));
  return isSafe(units) ? units : NaN;
}

export function putNumber(result: usize, units: f64, scale: i32): bool {
  if (!isSafe(units) || scale > HIGHEST_FAST_SCALE) return false;
  // Adding zero turns -0 into 0.
  setNumber(result, units + 0.0, scale);
  return true;
}

/** For operands that are not both numbers: arithmetic on empty is empty. */
export function putEmpty(result: usize, left: usize, right: usize): bool {
  if (((tagOf(left) | tagOf(right)) & ~Tag.Number) != 0) return false;
  setEmpty(result);
  return true;
}

export const NOT_WHOLE: i32 = i32.MIN_VALUE;

/** A whole number of moderate size, such as a count or a position, or else `NOT_WHOLE`. */
export function wholeOf(slot: usize): i32 {
  const units = unitsOf(slot);
  return tagOf(slot) == Tag.Number && detailOf(slot) == 0 && abs(units) <= <f64>(1 << 30) ? <i32>units : NOT_WHOLE;
}
