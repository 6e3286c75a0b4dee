import { Tag } from '../shared/memory-map';
import {
  ACTION_DECLINE,
  ACTION_DECLINE_FIRST,
  ACTION_ESCAPE,
  ACTION_QUOTE,
  CELL_ACTIONS,
  CELL_ALIGN,
  CELL_ASCII_ONLY,
  CELL_COPIES,
  CELL_COUNTS_CHARACTERS,
  CELL_EMPTY,
  CELL_ESCAPE,
  CELL_MAXIMUM,
  CELL_QUALIFIER,
  CELL_QUOTED,
  CELL_RECODING,
  CELL_SPECIAL,
  CELL_WIDTH,
} from '../shared/write-descriptors';
import { copyBytes, endOf, startOf, tagOf } from '../slot';
import { closeCell, fillPad, fitsCell, openCell, writeSpan } from './cell';

/** The bit of `CELL_SPECIAL` for each high half of a byte. */
const HIGH_BITS = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0], 16);

/** A bit for each byte that has an action. */
function specialBits(bytes: v128, cell: usize): i32 {
  const halves = i8x16.splat(15);
  const low = i8x16.swizzle(v128.load(cell, CELL_SPECIAL), v128.and(bytes, halves));
  const high = i8x16.swizzle(v128.load(HIGH_BITS), v128.and(i16x8.shr_u(bytes, 4), halves));
  return i8x16.bitmask(i8x16.eq(v128.and(low, high), i8x16.splat(0))) ^ 0xffff;
}

/** The bytes that go on with a character rather than start one. */
export function countFollowers(start: usize, length: i32): i32 {
  let count = 0;
  for (let done = 0; done < length; done += 16) {
    const bits = i8x16.bitmask(i8x16.lt_s(v128.load(start + done), i8x16.splat(-64)));
    count += popcnt(bits & ((1 << min(length - done, 16)) - 1));
  }
  return count;
}

/** Copies while it looks, and starts again with `placeText` if it sees anything unusual. */
function writeLeftText(buffer: usize, cell: usize, start: usize, length: i32): bool {
  if (!fitsCell(buffer, cell, length)) return false;
  const target = openCell(buffer, cell);
  let special = 0;
  let high = 0;
  let done = 0;
  do {
    const bytes = v128.load(start + done);
    v128.store(target + done, bytes);
    const within = (1 << min(length - done, 16)) - 1;
    special |= inline.always(specialBits(bytes, cell)) & within;
    high |= i8x16.bitmask(bytes) & within;
    done += 16;
  } while (done < length);
  if (special | (high & load<i32>(cell, CELL_ASCII_ONLY))) return placeText(buffer, cell, start, length);
  let positions = length;
  if (high & load<i32>(cell, CELL_COUNTS_CHARACTERS)) positions -= countFollowers(start, length);
  if (positions > load<i32>(cell, CELL_MAXIMUM)) return false;
  // Filling the whole width keeps the number of stores the same from record to record.
  const width = load<i32>(cell, CELL_WIDTH);
  if (width) fillPad(target + length, cell, width);
  return closeCell(buffer, cell, target + length + max(width - positions, 0));
}

/** One byte for each character; returns the end, or 0 if the encoding lacks one. */
function recode(target: usize, start: usize, end: usize, cell: usize, escapes: i32): usize {
  const table: usize = load<u32>(cell, CELL_RECODING);
  const actions: usize = load<u32>(cell, CELL_ACTIONS);
  while (start < end) {
    let point: u32 = load<u8>(start++);
    if (escapes && load<u8>(actions + point) & escapes) store<u8>(target++, load<u8>(cell, CELL_ESCAPE));
    if (point >= 0x80) {
      if (point >= 0xf0) return 0;
      const isLong = point >= 0xe0;
      point = ((point & 0x1f) << 6) | (load<u8>(start++) & 0x3f);
      if (isLong) point = (point << 6) | (load<u8>(start++) & 0x3f);
    }
    const byte = load<u8>(table + point);
    if (byte == 0) return 0;
    store<u8>(target++, byte);
  }
  return target;
}

function copyEscaping(target: usize, start: usize, end: usize, cell: usize): usize {
  const actions: usize = load<u32>(cell, CELL_ACTIONS);
  const escape = load<u8>(cell, CELL_ESCAPE);
  for (; start < end; start++) {
    const byte = load<u8>(start);
    store<u8>(target, escape);
    target += <usize>((load<u8>(actions + byte) & ACTION_ESCAPE) != 0);
    store<u8>(target++, byte);
  }
  return target;
}

/** All the actions of the text's bytes. Only bytes that may have one are looked up. */
function actionsOf(cell: usize, start: usize, length: i32): i32 {
  const actions: usize = load<u32>(cell, CELL_ACTIONS);
  let found: i32 = 0;
  for (let done = 0; done < length; done += 16) {
    const bytes = v128.load(start + done);
    let bits = (specialBits(bytes, cell) | i8x16.bitmask(bytes)) & ((1 << min(length - done, 16)) - 1);
    for (; bits; bits &= bits - 1) found |= load<u8>(actions + load<u8>(start + done + ctz(bits)));
  }
  return found | (load<u8>(actions + load<u8>(start)) & ACTION_DECLINE_FIRST ? ACTION_DECLINE : 0);
}

/** Pads, quotes and recodes UTF-8 text. */
export function placeText(buffer: usize, cell: usize, start: usize, length: i32): bool {
  const found = actionsOf(cell, start, length);
  if (found & ACTION_DECLINE || !fitsCell(buffer, cell, (<usize>length) << 1)) return false;
  const positions = length - (countFollowers(start, length) & load<i32>(cell, CELL_COUNTS_CHARACTERS));
  if (positions > load<i32>(cell, CELL_MAXIMUM)) return false;
  const spare = max(load<i32>(cell, CELL_WIDTH) - positions, 0);
  const before = (spare * load<i32>(cell, CELL_ALIGN)) >> 1;
  const quoted = load<i32>(cell, CELL_QUOTED);
  const qualifiers = found & ~quoted & ACTION_QUOTE;
  const escapes = (found | quoted) & ACTION_QUOTE ? found & ACTION_ESCAPE : 0;

  let target = openCell(buffer, cell);
  fillPad(target, cell, before);
  store<u8>(target + before, load<u8>(cell, CELL_QUALIFIER));
  target += before + qualifiers;
  if (load<u32>(cell, CELL_RECODING)) target = recode(target, start, start + length, cell, escapes);
  else if (escapes) target = copyEscaping(target, start, start + length, cell);
  else target = copyBytes(target, start, start + length);
  if (target == 0) return false;
  store<u8>(target, load<u8>(cell, CELL_QUALIFIER));
  target += qualifiers;
  fillPad(target, cell, spare - before);
  return closeCell(buffer, cell, target + spare - before);
}

/** What any field may be handed, whatever its type. */
export function writeTextOrEmpty(buffer: usize, slot: usize, cell: usize): bool {
  if (tagOf(slot) == Tag.Empty) return writeSpan(buffer, cell + CELL_EMPTY);
  if (tagOf(slot) != Tag.Text || !load<u32>(cell, CELL_ACTIONS)) return false;
  const length = <i32>(endOf(slot) - startOf(slot));
  if (load<u32>(cell, CELL_COPIES)) return writeLeftText(buffer, cell, startOf(slot), length);
  return placeText(buffer, cell, startOf(slot), length);
}
