// What most fields are: a short value with nothing unusual in it. These have no loops and call nothing, so that they
// run in registers. Each returns the buffer's new top, or 0 to leave the field to the operation that it is a case of.
import { Tag } from '../shared/memory-map';
import {
  CELL_MARKS,
  CELL_MAXIMUM,
  CELL_PAD,
  CELL_RECODING,
  CELL_WIDTH,
  DATE_FORM,
  DATE_FORM_LENGTH,
  DATE_FORM_PARTS,
  NUMBER_DIGITS,
  NUMBER_LIMIT,
  NUMBER_MINUS,
  NUMBER_POINT,
  NUMBER_SHORT_PLACES,
  NUMBER_SHOWS_POINT,
  NUMBER_ZEROS,
} from '../shared/write-operations';
import { detailOf, endOf, startOf, tagOf, unitsOf } from '../slot';
import { writePrefix, writeSuffix } from './cell';
import { dateDigits, hasWritableYear } from './date';
import { countDigits, lastBytes, sixteenDigits } from './digits';

/** The most that any of them writes. */
export const SHORT_ROOM: usize = 128;
/** Adding it to a smaller whole number leaves that number in the low bits of the float. */
const TWO_TO_THE_52: f64 = 4503599627370496;

/** A bit for each control character, byte outside ASCII, and mark of the cell's. */
function unusualBits(bytes: v128, cell: usize): i32 {
  const marks = v128.or(
    i8x16.eq(bytes, v128.load(cell, CELL_MARKS)),
    i8x16.eq(bytes, v128.load(cell, CELL_MARKS + 16)),
  );
  return i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, v128.load(cell, CELL_MARKS + 32))));
}

/** The recoded bytes of the sixteen characters from `first`, and 0 for all others. */
function lookUp(bytes: v128, table: usize, first: i8): v128 {
  return i8x16.swizzle(v128.load(table + first), i8x16.sub(bytes, i8x16.splat(first)));
}

function recodePrintable(bytes: v128, cell: usize): v128 {
  const table: usize = load<u32>(cell, CELL_RECODING);
  const low = v128.or(v128.or(lookUp(bytes, table, 32), lookUp(bytes, table, 48)), lookUp(bytes, table, 64));
  return v128.or(v128.or(low, lookUp(bytes, table, 80)), v128.or(lookUp(bytes, table, 96), lookUp(bytes, table, 112)));
}

export function writeShortText(top: usize, slot: usize, cell: usize, recodes: bool): usize {
  if (tagOf(slot) != Tag.Text) return 0;
  const length = <i32>(endOf(slot) - startOf(slot));
  const first = v128.load(startOf(slot));
  const second = v128.load(startOf(slot), 16);
  if (length > ctz(unusualBits(first, cell) | (unusualBits(second, cell) << 16))) return 0;
  if (length > load<i32>(cell, CELL_MAXIMUM)) return 0;
  const target = writePrefix(top, cell);
  if (recodes) {
    v128.store(target, inline.always(recodePrintable(first, cell)));
    if (length > 16) v128.store(target, inline.always(recodePrintable(second, cell)), 16);
  } else {
    v128.store(target, first);
    v128.store(target, second, 16);
  }
  const width = load<i32>(cell, CELL_WIDTH);
  if (width == 0) return writeSuffix(target + length, cell);
  const pad = v128.load(cell, CELL_PAD);
  v128.store(target + length, pad);
  v128.store(target + length, pad, 16);
  v128.store(target + length, pad, 32);
  return writeSuffix(target + width, cell);
}

function wholeNumber(magnitude: f64): u64 {
  return reinterpret<u64>(magnitude + TWO_TO_THE_52) - reinterpret<u64>(TWO_TO_THE_52);
}

function needsRounding(slot: usize, cell: usize): bool {
  return ((load<u32>(cell, NUMBER_SHORT_PLACES) >> min<u32>(detailOf(slot), 31)) & 1) == 0;
}

export function writeShortNumber(top: usize, slot: usize, cell: usize): usize {
  if (tagOf(slot) != Tag.Number) return 0;
  if (needsRounding(slot, cell)) return 0;
  const magnitude = wholeNumber(abs(unitsOf(slot)));
  if (magnitude >> 52) return 0;
  const signs = <i32>(load<u32>(slot, 4) >> 31);
  const places = detailOf(slot) & load<i32>(cell, NUMBER_SHOWS_POINT);
  const digits = inline.always(sixteenDigits(magnitude));
  const count = countDigits(magnitude, places + load<i32>(cell, NUMBER_DIGITS));
  const length = signs + count + <i32>(places != 0);
  if (length > load<i32>(cell, CELL_MAXIMUM)) return 0;
  let target = writePrefix(top, cell);
  const width = load<i32>(cell, CELL_WIDTH);
  if (width) {
    v128.store(target, v128.load(cell, CELL_PAD));
    v128.store(target, v128.load(cell, CELL_PAD), 16);
    target += width - length;
  }
  store<u8>(target, load<u8>(cell, NUMBER_MINUS));
  const characters = i8x16.add(digits, v128.load(cell, NUMBER_ZEROS));
  v128.store(target + signs, lastBytes(characters, count));
  target += length;
  if (places) {
    store<u8>(target - places - 1, load<u8>(cell, NUMBER_POINT));
    v128.store(target - places, lastBytes(characters, places));
  }
  return writeSuffix(target, cell);
}

/** Digits fill the field, so there is no need to count them. */
export function writeShortDigits(top: usize, slot: usize, cell: usize): usize {
  if (tagOf(slot) != Tag.Number) return 0;
  if (needsRounding(slot, cell)) return 0;
  // Floats that are not negative have the order of their bits, and the others come after them.
  if (load<u64>(slot) >= load<u64>(cell, NUMBER_LIMIT)) return 0;
  const characters = i8x16.add(inline.always(sixteenDigits(wholeNumber(unitsOf(slot)))), v128.load(cell, NUMBER_ZEROS));
  const target = writePrefix(top, cell);
  const width = load<i32>(cell, CELL_WIDTH);
  v128.store(target, lastBytes(characters, width));
  return writeSuffix(target + width, cell);
}

export function writeShortDate(top: usize, slot: usize, cell: usize): usize {
  if (tagOf(slot) != Tag.Date) return 0;
  if (((load<i32>(cell, DATE_FORM_PARTS) >> detailOf(slot)) & 1) == 0) return 0;
  if (!hasWritableYear(slot, cell)) return 0;
  const form: usize = load<u32>(cell, DATE_FORM);
  const digits = i64x2.splat(inline.always(dateDigits(load<u32>(slot))));
  v128.store(top, i8x16.add(v128.load(form), i8x16.swizzle(digits, v128.load(form, 16))));
  return top + load<u32>(cell, DATE_FORM_LENGTH);
}
