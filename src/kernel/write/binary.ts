import { CELL_WIDTH, NUMBER_LIMIT, NUMBER_SIGN, SignStyle } from '../shared/write-operations';
import { detailOf, unitsOf } from '../slot';
import { closeCell, fitsCell, openCell } from './cell';
import { isNegative, power, scaled, sixteenDigits } from './digits';

/** The highest power of ten that a 32-bit float holds exactly. */
const EXACT_PLACES = 10;

function isUnsigned(cell: usize): bool {
  return load<i32>(cell, NUMBER_SIGN) == SignStyle.None;
}

function holds(cell: usize, number: i64, negative: bool): bool {
  return number >= 0 && <f64>(number >> 4) < load<f64>(cell, NUMBER_LIMIT) && !(negative && isUnsigned(cell));
}

/** Writes as many of eight bytes, the last ones, as the field has room for; a wider field starts with `fill`. */
function writeLastBytes(buffer: usize, cell: usize, bytes: u64, fill: i64): bool {
  if (!fitsCell(buffer, cell, 0)) return false;
  const target = openCell(buffer, cell);
  const size = load<i32>(cell, CELL_WIDTH);
  for (let done = 8; done < size; done += 8) store<i64>(target + done - 8, fill);
  store<u64>(target + max(size - 8, 0), bytes >> (max(8 - size, 0) << 3));
  return closeCell(buffer, cell, target + size);
}

export function writePacked(buffer: usize, slot: usize, cell: usize): bool {
  const number = scaled(slot, cell);
  const negative = isNegative(slot, number);
  if (!holds(cell, number, negative)) return false;
  // A further digit, 0, keeps a place for the sign.
  const digits = sixteenDigits((number >> 4) * 10);
  const pairs = v128.and(v128.or(i16x8.shl(digits, 4), i16x8.shr_u(digits, 8)), i16x8.splat(0xff));
  const sign: u64 = isUnsigned(cell) ? 0xf : 0xc + <u64>negative;
  return writeLastBytes(buffer, cell, i64x2.extract_lane(i8x16.narrow_i16x8_u(pairs, pairs), 0) | (sign << 56), 0);
}

export function writeBinary(buffer: usize, slot: usize, cell: usize): bool {
  const number = scaled(slot, cell);
  const negative = isNegative(slot, number);
  const units = negative ? -(number >> 4) : number >> 4;
  return holds(cell, number, negative) && writeLastBytes(buffer, cell, bswap<i64>(units), units >> 63);
}

/** The quotient of two exact floats is the float nearest to the number. */
export function writeFloat(buffer: usize, slot: usize, cell: usize): bool {
  if (detailOf(slot) > EXACT_PLACES || !holds(cell, (<i64>abs(unitsOf(slot))) << 4, unitsOf(slot) < 0)) return false;
  const value = unitsOf(slot) / <f64>power(detailOf(slot));
  const bits = load<i32>(cell, CELL_WIDTH) == 8 ? reinterpret<u64>(value) : <u64>reinterpret<u32>(<f32>value);
  return writeLastBytes(buffer, cell, bswap<u64>(bits), 0);
}
