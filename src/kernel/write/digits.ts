import { NUMBER_FEWEST_PLACES, NUMBER_MOST_PLACES, NUMBER_ROUNDING, RoundingMode } from '../shared/write-operations';
import { detailOf, unitsOf } from '../slot';

// prettier-ignore
const POWERS = memory.data<i64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000, 1000000000000,
  10000000000000, 100000000000000, 1000000000000000, 10000000000000000,
]);
// prettier-ignore
const PLACES = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
]);
const MOST_PLACES = 15;

export function power(exponent: i32): i64 {
  return load<i64>(POWERS + (exponent << 3));
}

/** Four numbers below 100, 16 bits each, as eight digits of a byte each. */
export function spreadPairs(pairs: u64): u64 {
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}

function eightDigits(value: u32): u64 {
  const high = value / 10000;
  const fours = (<u64>high) | ((<u64>(value - high * 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  return spreadPairs(hundreds | ((fours - hundreds * 100) << 16));
}

/** The digits of a magnitude below 10^16, as 0 to 9, the first in the lowest byte. */
export function sixteenDigits(magnitude: u64): v128 {
  let digits = i64x2.splat(0);
  if (magnitude >= 100000000) {
    const high = magnitude / 100000000;
    digits = i64x2.replace_lane(digits, 0, eightDigits(<u32>high));
    magnitude -= high * 100000000;
  }
  return i64x2.replace_lane(digits, 1, inline.always(eightDigits(<u32>magnitude)));
}

/** How many of the digits are written, if `fewest` (16 at most) must be. */
export function countDigits(digits: v128, fewest: i32): i32 {
  return 16 - ctz(i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0))) | (0x10000 >> fewest));
}

/** The last `count` bytes, moved to the front. */
export function lastBytes(bytes: v128, count: i32): v128 {
  return i8x16.swizzle(bytes, v128.load(PLACES + 16 - count));
}

function roundsAway(mode: i32, kept: i64, dropped: i64, unit: i64, negative: bool): bool {
  if (mode == RoundingMode.HalfUp) return dropped << 1 >= unit;
  if (mode == RoundingMode.HalfEven) return (dropped << 1) + (kept & 1) > unit;
  return dropped != 0 && (mode == RoundingMode.Up || mode == (negative ? RoundingMode.Floor : RoundingMode.Ceiling));
}

function rescale(magnitude: i64, scale: i32, negative: bool, cell: usize): i64 {
  const fewest = load<i32>(cell, NUMBER_FEWEST_PLACES);
  const most = load<i32>(cell, NUMBER_MOST_PLACES);
  if (scale < fewest) {
    if (magnitude >= power(16 - fewest + scale)) return -1;
    return ((magnitude * power(fewest - scale)) << 4) | fewest;
  }
  if (scale > most) {
    const unit = power(scale - most);
    const kept = magnitude / unit;
    magnitude = kept + <i64>roundsAway(load<i32>(cell, NUMBER_ROUNDING), kept, magnitude - kept * unit, unit, negative);
    scale = most;
  }
  for (; scale > fewest && magnitude % 10 == 0; scale--) magnitude /= 10;
  return (magnitude << 4) | scale;
}

/** A number with the cell's places, as `magnitude << 4 | places`; or -1 if it has too many digits. */
export function scaled(slot: usize, cell: usize): i64 {
  const magnitude = <i64>abs(unitsOf(slot));
  const scale = detailOf(slot);
  const fewest = load<i32>(cell, NUMBER_FEWEST_PLACES);
  if (scale > MOST_PLACES) return -1;
  if (fewest < 0 || scale == fewest) return (magnitude << 4) | scale;
  return rescale(magnitude, scale, unitsOf(slot) < 0, cell);
}

/** A number that was rounded to zero has no sign. */
export function isNegative(slot: usize, number: i64): bool {
  return <bool>((<i32>(unitsOf(slot) < 0)) & (<i32>(number >= 16)));
}
