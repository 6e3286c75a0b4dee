// Between whole numbers and their decimal digits, which are lanes of 0 to 9 with the highest first.
import { f64, f64x2, i16x8, i32, i32x4, i64, i64x2, i8x16, v128 } from '../../wasm/expressions';
import type { F64, I32, I64, V128 } from '../../wasm/expressions';
import { VECTOR, type Form } from '../form';

/** Adding it to a smaller whole number leaves that number in the low bits of the float. */
const TWO_TO_THE_52 = 2 ** 52;
const ITS_BITS = 0x4330000000000000n;
const HIGHEST_POWER = 22;

/** A whole float as an integer. It declines unless that is from 0 to below `limit`, and below 2^52. */
export function wholeOf(form: Form, value: F64, limit: number): I64 {
  const whole = form.i64(i64.sub(i64.bitsOf(f64.add(value, form.float(TWO_TO_THE_52))), ITS_BITS));
  form.declineIf(i64.geU(whole, Math.min(limit, TWO_TO_THE_52)));
  return whole;
}

/** The exponent is from 0 to 22. */
export function powerOfTen(form: Form, exponent: I32): F64 {
  const powers = Float64Array.from({ length: HIGHEST_POWER + 1 }, (_, index) => Number(`1e${index}`));
  return f64.load(i32.shl(exponent, 3), form.table(new Uint8Array(powers.buffer)));
}

/** A mask of the last `count` lanes. */
export function lastLanes(form: Form, count: I32): V128 {
  return v128.load(count, form.table(Array.from({ length: 2 * VECTOR }, (_, index) => (index < VECTOR ? 0 : 0xff))));
}

/** A bit for each lane that is not a digit. */
export function nonDigits(form: Form, digits: V128): I32 {
  return i8x16.bitmask(i8x16.addSatU(digits, form.vector(127 - 9)));
}

/** Sixteen digits as two numbers of eight, in the first two lanes. */
function joinEights(form: Form, digits: V128): V128 {
  const pairs = i16x8.shrU(i16x8.mul(digits, form.vector(1, 10)), 8);
  const fours = form.v128(i32x4.dot(pairs, form.vector(100, 0, 1, 0)));
  return i32x4.dot(i16x8.narrowS(fours, fours), form.vector(0x10, 0x27, 1, 0));
}

/** Sixteen digits as one number, of which only the last `most` may be other than 0. */
export function joinDigits(form: Form, digits: V128, most: number): I64 {
  const eights = form.i64(i64x2.low(joinEights(form, digits)));
  const low = i64.shrU(eights, 32);
  return most <= 8 ? low : i64.add(i64.mul(i64.extend(i32.wrap(eights)), 1e8), low);
}

/** The same as a float, which comes sooner by staying in vector registers. It is exact if it is a safe integer. */
export function joinAsFloat(form: Form, digits: V128, most: number): F64 {
  const eights = form.v128(f64x2.fromI32x4(joinEights(form, digits)));
  const low = f64x2.lane(eights, 1);
  return most <= 8 ? low : f64.add(f64.mul(f64x2.lane(eights, 0), form.float(1e8)), low);
}

/** Two digits in ASCII or EBCDIC. */
export function twoDigits(position: I32, offset: number): I32 {
  return i32.and(i32.shrU(i32.mul(i32.and(i32.load16(position, offset), 0x0f0f), 0x0a01), 8), 0xff);
}

/** Four numbers below 100, 16 bits each, as eight digits. */
export function spreadPairs(form: Form, value: I64): I64 {
  const pairs = form.i64(value);
  const tens = i64.and(i64.shrU(i64.mul(pairs, 103), 10), 0x000f000f000f000fn);
  return i64.sub(i64.shl(pairs, 8), i64.mul(tens, 2559));
}

/**
 * The eight digits of a number below 10^8, a byte each, the first in the lowest. Each step splits every part in two: it
 * divides by multiplying, and one more product puts the quotient low in the part and takes it out of the rest.
 */
export function spreadDigits(form: Form, value: I64): I64 {
  const whole = form.i64(value);
  const fours = form.i64(i64.sub(i64.shl(whole, 32), i64.mul(i64.shrU(i64.mul(whole, 109951163), 40), 42949672959999)));
  const hundreds = i64.and(i64.shrU(i64.mul(fours, 10486), 20), 0x0000007f0000007fn);
  return form.i64(spreadPairs(form, i64.sub(i64.shl(fours, 16), i64.mul(hundreds, 6553599))));
}
