import {
  Form,
  STREAM_FLAGS,
  STREAM_TABLE,
  STREAM_WIDE_FORM,
  StreamFlag,
  TABLE_IN_ASCII,
} from '../shared/read-descriptors';
import { keepScratch, scratchFor, unitsOf } from '../slot';
import { byteAt, firstWide, NO_RANGE, rangeOf } from './bytes';
import { lookUpPrintable } from './vectors';

/** The slow path must find the form, or report that there is none. */
export const UNKNOWN_FORM = -1;

export function hasFlag(stream: usize, flag: i32): bool {
  return (load<i32>(stream, STREAM_FLAGS) & flag) != 0;
}

export function wideFormOf(stream: usize): i32 {
  return <i32>unitsOf(stream + STREAM_WIDE_FORM);
}

export function isContinuation(position: usize): bool {
  return (byteAt(position) & 0xc0) == 0x80;
}

export function isUtf8(start: usize, end: usize): bool {
  for (let position = firstWide(start, end); position < end;) {
    const first = byteAt(position);
    const second = byteAt(position + 1);
    const length: usize = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    if (first < 0xc2 || first > 0xf4 || position + length > end) return false;
    if (second < <u32>(first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80)) return false;
    if (second > <u32>(first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf)) return false;
    if (length > 2 && !(isContinuation(position + 2) && isContinuation(position + length - 1))) return false;
    position += length;
    if (byteAt(position) < 0x80) position = inline.always(firstWide(position, end));
  }
  return true;
}

function isAssigned(stream: usize, start: usize, end: usize): bool {
  if (!hasFlag(stream, StreamFlag.Holes)) return true;
  const table = load<u32>(stream, STREAM_TABLE);
  for (let position = firstWide(start, end); position < end; position = firstWide(position + 1, end)) {
    if (load<u32>(table + (byteAt(position) << 2)) == 0) return false;
  }
  return true;
}

export function uncheckedForm(stream: usize): i32 {
  return wideFormOf(stream) == Form.Table ? Form.Table : Form.Unchecked;
}

/** The form of bytes that may not all be ASCII. */
export function checkedForm(stream: usize, start: usize, end: usize): i32 {
  if (!hasFlag(stream, StreamFlag.Ebcdic) && firstWide(start, end) == end) return Form.Ascii;
  const form = wideFormOf(stream);
  if (form == Form.Utf8 && isUtf8(start, end)) return form;
  return form == Form.Table && isAssigned(stream, start, end) ? form : UNKNOWN_FORM;
}

export function formOf(stream: usize, start: usize, end: usize): i32 {
  return hasFlag(stream, StreamFlag.Unchecked) ? uncheckedForm(stream) : checkedForm(stream, start, end);
}

/** The position `count` characters on in valid UTF-8. Each position past `end` counts as one. */
export function afterCharacters(start: usize, end: usize, count: usize): usize {
  let left = count;
  for (let position = start; position < end; position += 16) {
    let leads: u32 = i8x16.bitmask(i8x16.gt_s(v128.load(position), i8x16.splat(-65)));
    if (end - position < 16) leads &= (1 << u32(end - position)) - 1;
    const found: usize = popcnt(leads);
    if (found > left) {
      // Every byte before the next continuation byte is a character of its own, so whole runs are passed at once.
      let index: u32 = ctz(leads);
      for (let run: u32 = ctz(~(leads >> index)); run <= left; run = ctz(~(leads >> index))) {
        left -= run;
        index += run + ctz(leads >> (index + run));
      }
      return position + index + left;
    }
    left -= found;
  }
  return max(start, end) + left;
}

function recode(table: usize, start: usize, end: usize): u64 {
  const target = scratchFor((end - start) * 3 + 4);
  if (!target) return NO_RANGE;
  let written = target;
  for (let position = start; position < end; position++) {
    const entry = load<u32>(table + (byteAt(position) << 2));
    if (entry == 0) return NO_RANGE;
    store<u32>(written, entry);
    written += entry >> 24;
  }
  keepScratch(written);
  return rangeOf(target, written);
}

/** Most EBCDIC text is printable ASCII, which is recoded a vector at a time. */
function recodeEbcdic(table: usize, start: usize, end: usize): u64 {
  const length = end - start;
  const target = scratchFor(length);
  if (!target) return NO_RANGE;
  for (let done: usize = 0; done < length; done += 16) {
    const recoded = inline.always(lookUpPrintable(v128.load(start + done), table + TABLE_IN_ASCII));
    if (<usize>ctz(i8x16.bitmask(i8x16.eq(recoded, i8x16.splat(0)))) < min<usize>(length - done, 16))
      return recode(table, start, end);
    v128.store(target + done, recoded);
  }
  keepScratch(target + length);
  return rangeOf(target, target + length);
}

/** Part of a record as UTF-8: the same bytes where they are that already, or else in scratch space. */
export function toUtf8(stream: usize, form: i32, table: usize, start: usize, end: usize): u64 {
  if (form <= Form.Utf8) return rangeOf(start, end);
  if (form == Form.Damaged) return NO_RANGE;
  if (hasFlag(stream, StreamFlag.Ebcdic)) return recodeEbcdic(table, start, end);
  if (firstWide(start, end) == end) return rangeOf(start, end);
  const wide = wideFormOf(stream);
  if (wide == Form.Table) return recode(table, start, end);
  return wide == Form.Utf8 && isUtf8(start, end) ? rangeOf(start, end) : NO_RANGE;
}
