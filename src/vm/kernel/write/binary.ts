import { roundsAway } from '../rounding';
import { CELL_WIDTH, NUMBER_LIMIT, NUMBER_SIGN, RoundingMode, SignStyle } from '../shared/write-descriptors';
import { detailOf, unitsOf } from '../slot';
import { closeCell, fitsCell, openCell } from './cell';
import { isNegative, power, scaled, sixteenDigits } from './digits';

/** The highest power of ten that a 32-bit float holds exactly. */
const EXACT_PLACES = 10;
const IEEE_BIAS = 1023;
/** How far 56 bits that were worked out with 53 can be too high. */
const MOST_ERROR = 16;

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

function isShortDecimal(slot: usize, cell: usize): bool {
  return detailOf(slot) <= EXACT_PLACES && holds(cell, (<i64>abs(unitsOf(slot))) << 4, unitsOf(slot) < 0);
}

/** The quotient of two exact floats is the float nearest to the number. */
export function writeFloat(buffer: usize, slot: usize, cell: usize): bool {
  if (!isShortDecimal(slot, cell)) return false;
  const value = unitsOf(slot) / <f64>power(detailOf(slot));
  const bits = load<i32>(cell, CELL_WIDTH) == 8 ? reinterpret<u64>(value) : <u64>reinterpret<u32>(<f32>value);
  return writeLastBytes(buffer, cell, bswap<u64>(bits), 0);
}

/** Estimates the fraction with floats, and corrects it by the remainder, which is small although its terms wrap around. */
export function writeIbmFloat(buffer: usize, slot: usize, cell: usize): bool {
  if (!isShortDecimal(slot, cell)) return false;
  const units = <i64>abs(unitsOf(slot));
  if (units == 0) return writeLastBytes(buffer, cell, 0, 0);
  const divisor = power(detailOf(slot));
  const value = <f64>units / <f64>divisor;
  const width = <i64>(8 * (load<i32>(cell, CELL_WIDTH) - 1));
  const exponent = (((reinterpret<i64>(value) >> 52) - IEEE_BIAS) >> 2) + 1;
  const shift = width - 4 * exponent;
  if (shift < 0 || shift > 62) return false;
  let fraction = <i64>(value * <f64>((<i64>1) << shift)) - MOST_ERROR;
  const rest = (units << shift) - fraction * divisor;
  fraction += rest / divisor;
  if (fraction >> (width - 4) == 0) return false;
  fraction += <i64>roundsAway(RoundingMode.HalfEven, fraction, rest % divisor, divisor, false);
  if (fraction >> width) return false;
  const first = exponent + 64 + (unitsOf(slot) < 0 ? 128 : 0);
  return writeLastBytes(buffer, cell, bswap<i64>((first << width) | fraction), 0);
}
