import { DATE_ONLY, HIGHEST_FAST_SCALE } from '../shared/formula-descriptors';
import { SLOT_SIZE, Tag } from '../shared/memory-map';
import { RoundingMode } from '../shared/write-descriptors';
import { copySlot, detailOf, endOf, scratchFor, startOf, tagOf, unitsOf } from '../slot';
import { round } from './arithmetic';
import { passEmpty, putScratch } from './text';
import { putNumber } from './units';

export const ZERO: u32 = 0x30;
const MINUS: u32 = 0x2d;
const POINT: u32 = 0x2e;
const SPACE: u32 = 0x20;
const COMMA: u32 = 0x2c;
const LONGEST_TEXT = 48;
const LONGEST_NUMBER: usize = 18;

/** For a value on its way through one operation. */
export const SPARE_SLOT = memory.data(SLOT_SIZE, 16);

/** Digits with perhaps a minus and a point, between spaces. */
export function toNumber(result: usize, text: usize): bool {
  const tag = tagOf(text);
  if (tag != Tag.Text) {
    if (tag != Tag.Empty && tag != Tag.Number) return false;
    copySlot(result, text);
    return true;
  }
  let at = startOf(text);
  let end = endOf(text);
  while (at < end && load<u8>(at) == SPACE) at++;
  while (at < end && load<u8>(end - 1) == SPACE) end--;
  const negative = load<u8>(at) == MINUS;
  const start = at + <usize>negative;
  if (start >= end || end - start > LONGEST_NUMBER) return false;
  let units: i64 = 0;
  let scale = 0;
  for (at = start; at < end; at++) {
    const byte: u32 = load<u8>(at);
    if (byte - ZERO <= 9) units = units * 10 + <i64>(byte - ZERO);
    else if (byte == POINT && scale == 0 && at > start && at + 1 < end) scale = <i32>(end - at - 1);
    else return false;
  }
  return putNumber(result, <f64>(negative ? -units : units), scale);
}

/** Writes the last `count` digits of `value` before `end`, and returns what is left of it. */
export function putDigits(end: usize, value: u64, count: i32): u64 {
  for (; count > 0; count--) {
    store<u8>(--end, <u32>(value % 10) + ZERO);
    value /= 10;
  }
  return value;
}

/** Written backwards from the end of its room, since its length is not known. */
function numberToText(result: usize, units: f64, scale: i32, fewestDigits: i32, grouped: bool): bool {
  const top = scratchFor(LONGEST_TEXT);
  if (top == 0 || scale > HIGHEST_FAST_SCALE) return false;
  const end = top + LONGEST_TEXT;
  let rest = putDigits(end, <u64>(<i64>abs(units)), scale);
  let start = end - scale;
  if (scale > 0) store<u8>(--start, POINT);
  for (let count = 0; rest != 0 || count < fewestDigits; count++) {
    if (grouped && count > 0 && count % 3 == 0) store<u8>(--start, COMMA);
    rest = putDigits(start--, rest, 1);
  }
  if (units < 0) store<u8>(--start, MINUS);
  return putScratch(result, start, end);
}

export function formatNumber(
  result: usize,
  number: usize,
  fewestDigits: i32,
  fewestPlaces: i32,
  mostPlaces: i32,
  grouped: bool,
): bool {
  if (tagOf(number) != Tag.Number) return passEmpty(result, number);
  if (!round(SPARE_SLOT, number, 1, 0, mostPlaces, RoundingMode.HalfUp)) return false;
  let units = <i64>unitsOf(SPARE_SLOT);
  let scale = mostPlaces;
  for (; scale > fewestPlaces && units % 10 == 0; scale--) units /= 10;
  return numberToText(result, <f64>units, scale, fewestDigits, grouped);
}

function dateToText(result: usize, packed: u32): bool {
  const start = scratchFor(LONGEST_TEXT);
  if (start == 0) return false;
  v128.store(start, i8x16.splat(<i8>MINUS));
  putDigits(start + 4, packed >> 9, 4);
  putDigits(start + 7, (packed >> 5) & 15, 2);
  putDigits(start + 10, packed & 31, 2);
  return putScratch(result, start, start + 10);
}

export function toText(result: usize, value: usize): bool {
  const tag = tagOf(value);
  if (tag <= Tag.Text) {
    copySlot(result, value);
    return true;
  }
  if (tag == Tag.Number) return numberToText(result, unitsOf(value), detailOf(value), 1, false);
  return tag == Tag.Date && detailOf(value) == DATE_ONLY && dateToText(result, load<u32>(value));
}
