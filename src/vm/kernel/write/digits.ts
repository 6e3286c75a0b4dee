import { roundsAway } from '../rounding';
import { NUMBER_FEWEST_PLACES, NUMBER_MOST_PLACES, NUMBER_ROUNDING } from '../shared/write-descriptors';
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
/** Vectors of 2^19 / 100, 100 * 2^16 - 1, 2^10 / 10 and 10 * 2^8 - 1. Loading them is quicker than building them. */
// prettier-ignore
const FACTORS = memory.data<u16>([
  5243, 0, 5243, 0, 5243, 0, 5243, 0, 65535, 99, 65535, 99, 65535, 99, 65535, 99,
  103, 103, 103, 103, 103, 103, 103, 103, 2559, 2559, 2559, 2559, 2559, 2559, 2559, 2559,
], 16);
const MOST_PLACES = 15;

export function power(exponent: i32): i64 {
  return load<i64>(POWERS + (exponent << 3));
}

/** Four numbers below 100, 16 bits each, as eight digits of a byte each. */
export function spreadPairs(pairs: u64): u64 {
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return (pairs << 8) - tens * 2559;
}

/** A number below 10^8 as two below 10,000, 32 bits each. */
function spreadFours(value: u64): u64 {
  return (value << 32) - ((value * 109951163) >> 40) * 42949672959999;
}

/**
 * The digits of a magnitude below 10^16, as 0 to 9, the first in the lowest byte. Each step splits every lane in two:
 * it divides by multiplying, and one more product puts the quotient low in the lane and takes it out of the rest.
 */
export function sixteenDigits(magnitude: u64): v128 {
  const high = magnitude / 100000000;
  const fours = i64x2.replace_lane(i64x2.splat(spreadFours(high)), 1, spreadFours(magnitude - high * 100000000));
  const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(fours, v128.load(FACTORS)), 19);
  const pairs = i32x4.sub(i32x4.shl(fours, 16), i32x4.mul(hundreds, v128.load(FACTORS, 16)));
  const tens = i16x8.shr_u(i16x8.mul(pairs, v128.load(FACTORS, 32)), 10);
  return i16x8.sub(i16x8.shl(pairs, 8), i16x8.mul(tens, v128.load(FACTORS, 48)));
}

/** How many digits are written, if `fewest` must be. 1233 / 4096 is just under the digits that one bit is worth. */
export function countDigits(magnitude: i64, fewest: i32): i32 {
  const estimate = ((64 - <i32>clz(magnitude)) * 1233) >> 12;
  return max(estimate + <i32>(magnitude >= power(estimate)), fewest);
}

/** The last `count` bytes, moved to the front. */
export function lastBytes(bytes: v128, count: i32): v128 {
  return i8x16.swizzle(bytes, v128.load(PLACES + 16 - count));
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
