import { roundsAway } from '../rounding';
import { Tag } from '../shared/memory-map';
import { detailOf, tagOf, unitsOf } from '../slot';
import { divideLong, shortened } from './long-numbers';
import { areNumbers, isSafe, NOT_WHOLE, powerOfTen, putEmpty, putNumber, unitsAt } from './units';

/** Products of units are exact in 64-bit integers up to this. */
const WIDE_LIMIT: f64 = 4e18;
const MOST_PLACES = 18;

export function add(result: usize, left: usize, right: usize, sign: f64): bool {
  if (!areNumbers(left, right)) return putEmpty(result, left, right);
  if (detailOf(left) == detailOf(right))
    return putNumber(result, unitsOf(left) + sign * unitsOf(right), detailOf(left));
  const scale = max(detailOf(left), detailOf(right));
  return putNumber(result, unitsAt(left, scale) + sign * unitsAt(right, scale), scale);
}

export function multiply(result: usize, left: usize, right: usize): bool {
  if (!areNumbers(left, right)) return putEmpty(result, left, right);
  return putNumber(result, unitsOf(left) * unitsOf(right), detailOf(left) + detailOf(right));
}

export function withUnits(result: usize, number: usize, units: f64): bool {
  return tagOf(number) == Tag.Number ? putNumber(result, units, detailOf(number)) : putEmpty(result, number, number);
}

/** With `mayBeLong`, also quotients that do not end. One of safe integers that is not whole is too far from whole to be rounded to it. */
export function divide(result: usize, left: usize, right: usize, mayBeLong: bool): bool {
  if (!areNumbers(left, right)) return putEmpty(result, left, right);
  const divisor = unitsOf(right);
  if (divisor == 0) return false;
  let dividend = unitsOf(left);
  let scale = detailOf(left) - detailOf(right);
  let units = dividend / divisor;
  while (scale < 0 || units != trunc(units)) {
    dividend *= 10;
    if (!isSafe(dividend)) return mayBeLong && divideLong(result, left, right);
    units = dividend / divisor;
    scale++;
  }
  let digits = <i64>units;
  for (; scale > 0 && digits % 10 == 0; scale--) digits /= 10;
  return putNumber(result, <f64>digits, scale);
}

export function modulo(result: usize, left: usize, right: usize): bool {
  if (!areNumbers(left, right)) return putEmpty(result, left, right);
  const scale = max(detailOf(left), detailOf(right));
  const dividend = unitsAt(left, scale);
  const divisor = unitsAt(right, scale);
  if (isNaN(dividend + divisor) || divisor == 0) return false;
  const rest = <i64>dividend % <i64>divisor;
  return putNumber(result, <f64>rest + (rest != 0 && rest < 0 != divisor < 0 ? divisor : 0), scale);
}

/**
 * Rounds `number / divisor` once. The slow path rounds the quotient to 34 digits first, with the same result: one
 * of 19-digit integers is either on a boundary or further from it than that.
 */
export function round(result: usize, number: usize, divisor: f64, divisorScale: i32, places: i32, rounding: i32): bool {
  if (places == NOT_WHOLE || abs(places) > MOST_PLACES || divisor == 0) return false;
  if (tagOf(number) == Tag.Large && divisor == 1 && divisorScale == 0) number = shortened(number, places);
  if (!number) return false;
  if (tagOf(number) != Tag.Number) return putEmpty(result, number, number);
  const units = unitsOf(number);
  const shift = places + divisorScale - detailOf(number);
  const up = powerOfTen(max(shift, 0));
  const down = powerOfTen(max(-shift, 0));
  if (!(max(abs(units), 1) * up < WIDE_LIMIT && abs(divisor) * down < WIDE_LIMIT)) return false;
  const top = <u64>(<i64>abs(units) * <i64>up);
  const bottom = <u64>(<i64>abs(divisor) * <i64>down);
  const quotient = top / bottom;
  const negative = units < 0 != divisor < 0;
  const away = roundsAway(rounding, quotient, top - quotient * bottom, bottom, negative);
  const magnitude = <f64>(<i64>quotient + <i64>away) * powerOfTen(max(-places, 0));
  return putNumber(result, negative ? -magnitude : magnitude, max(places, 0));
}
