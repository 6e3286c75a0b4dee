// Parts of a text are ranges of it: nothing is copied unless the text changes.
import { LETTER_TABLE_SIZE } from '../shared/formula-descriptors';
import { Tag } from '../shared/memory-map';
import {
  copyBytes,
  copySlot,
  endOf,
  keepScratch,
  scratchFor,
  setEmpty,
  setNumber,
  setText,
  startOf,
  tagOf,
} from '../slot';
import { mayBeSpace } from './compare';
import { wholeOf } from './units';

function isContinuation(at: usize): bool {
  return (load<u8>(at) & 0xc0) == 0x80;
}

/** The result of a function that makes nothing of nothing. */
export function passEmpty(result: usize, text: usize): bool {
  if (tagOf(text) != Tag.Empty) return false;
  setEmpty(result);
  return true;
}

/** A bit for each of the next 16 bytes, up to `end`, that begins a character. */
function characterStarts(at: usize, end: usize): u32 {
  const starts: u32 = i8x16.bitmask(i8x16.gt_s(v128.load(at), i8x16.splat(-65)));
  return starts & ((1 << min<u32>(end - at, 16)) - 1);
}

function countCharacters(start: usize, end: usize): i32 {
  let count = 0;
  for (let at = start; at < end; at += 16) count += popcnt(characterStarts(at, end));
  return count;
}

/** Where the text goes on after `count` characters. */
function skip(start: usize, end: usize, count: i32): usize {
  for (let at = start; at < end; at += 16) {
    let starts = characterStarts(at, end);
    if (count < <i32>popcnt(starts)) {
      if ((starts & (starts + 1)) == 0) return at + count;
      for (; count > 0; count--) starts &= starts - 1;
      return at + ctz(starts);
    }
    count -= popcnt(starts);
  }
  return end;
}

/** `count` characters after the first `skipped`. */
export function middle(result: usize, text: usize, skipped: i32, count: i32): bool {
  if ((skipped | count) < 0) return false;
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const start = skipped == 0 ? startOf(text) : skip(startOf(text), endOf(text), skipped);
  setText(result, start, skip(start, endOf(text), count));
  return true;
}

export function right(result: usize, text: usize, count: i32): bool {
  if (count < 0) return false;
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const skipped = max(0, countCharacters(startOf(text), endOf(text)) - count);
  setText(result, skip(startOf(text), endOf(text), skipped), endOf(text));
  return true;
}

export function length(result: usize, text: usize): bool {
  if (tagOf(text) > Tag.Text) return false;
  setNumber(result, tagOf(text) == Tag.Text ? <f64>countCharacters(startOf(text), endOf(text)) : 0, 0);
  return true;
}

export function trim(result: usize, text: usize): bool {
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  let start = startOf(text);
  let end = endOf(text);
  while (start < end && load<u8>(start) == 0x20) start++;
  while (start < end && load<u8>(end - 1) == 0x20) end--;
  if (start < end) {
    let last = end - 1;
    while (last > start && isContinuation(last)) last--;
    if (mayBeSpace(load<u8>(start)) || mayBeSpace(load<u8>(last))) return false;
  }
  setText(result, start, end);
  return true;
}

export function putScratch(result: usize, start: usize, end: usize): bool {
  keepScratch(end);
  setText(result, start, end);
  return true;
}

export function join(result: usize, left: usize, right: usize, longest: usize): bool {
  if ((tagOf(left) | tagOf(right)) > Tag.Text) return false;
  if (tagOf(left) == Tag.Empty || tagOf(right) == Tag.Empty) {
    copySlot(result, tagOf(left) == Tag.Empty ? right : left);
    return true;
  }
  const size = endOf(left) - startOf(left) + endOf(right) - startOf(right);
  const top = scratchFor(size);
  if (top == 0 || size > longest) return false;
  // In a chain the left text was made last, and can grow where it is.
  if (endOf(left) == top) return putScratch(result, startOf(left), copyBytes(top, startOf(right), endOf(right)));
  return putScratch(result, top, copyBytes(copyBytes(top, startOf(left), endOf(left)), startOf(right), endOf(right)));
}

function isOneByte(text: usize): bool {
  return tagOf(text) == Tag.Text && endOf(text) == startOf(text) + 1;
}

function fill(start: usize, count: usize, byte: u8): usize {
  for (let done: usize = 0; done < count; done += 16) v128.store(start + done, i8x16.splat(byte));
  return start + count;
}

export function mask(result: usize, text: usize, kept: i32, cover: usize): bool {
  if (kept < 0 || !isOneByte(cover)) return false;
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const hidden = max(0, countCharacters(startOf(text), endOf(text)) - kept);
  const top = scratchFor(endOf(text) - startOf(text));
  if (top == 0) return false;
  const shown = skip(startOf(text), endOf(text), hidden);
  return putScratch(result, top, copyBytes(fill(top, hidden, load<u8>(startOf(cover))), shown, endOf(text)));
}

export function pad(result: usize, text: usize, widthSlot: usize, padding: usize, longest: i32, onLeft: bool): bool {
  const width = wholeOf(widthSlot);
  if (width < 0 || width > longest || tagOf(text) > Tag.Text) return false;
  if (!isOneByte(padding)) return false;
  const start = startOf(text);
  const end = tagOf(text) == Tag.Text ? endOf(text) : start;
  const missing: usize = max(0, width - countCharacters(start, end));
  const top = scratchFor(end - start + missing);
  if (top == 0) return false;
  const byte = load<u8>(startOf(padding));
  if (onLeft) return putScratch(result, top, copyBytes(fill(top, missing, byte), start, end));
  return putScratch(result, top, fill(copyBytes(top, start, end), missing, byte));
}

/** The table's entry for the character at `at`, which is outside ASCII. */
export function letterIn(table: usize, at: usize): u32 {
  const point = (((<u32>load<u8>(at)) & 0x3f) << 6) | (load<u8>(at, 1) & 0x3f);
  return point < <u32>LETTER_TABLE_SIZE ? load<u16>(table + (point << 1)) : 0;
}

/** Changes the characters outside ASCII in place. False if the slow path has to. */
function changeOtherLetters(start: usize, end: usize, table: usize): bool {
  for (let at = start; at < end; at++) {
    const lead: u32 = load<u8>(at);
    if (lead < 0xc0) continue;
    const next: u32 = load<u8>(at, 1);
    // Punctuation, currency signs and the East Asian scripts have no case.
    if (lead - 0xe3 <= 6 || (lead == 0xe2 && next <= 0x83)) continue;
    const changed = letterIn(table, at);
    if (changed <= 0xff) return false;
    store<u16>(at, changed);
  }
  return true;
}

export function changeCase(result: usize, text: usize, firstLetter: i32, table: usize): bool {
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const start = startOf(text);
  const size = endOf(text) - start;
  const top = scratchFor(size);
  if (top == 0) return false;
  let outsideAscii = 0;
  for (let done: usize = 0; done < size; done += 16) {
    const bytes = v128.load(start + done);
    const letters = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(<i8>firstLetter)), i8x16.splat(26));
    v128.store(top + done, v128.xor(bytes, v128.and(letters, i8x16.splat(0x20))));
    outsideAscii |= i8x16.bitmask(bytes) & ((1 << min<i32>(size - done, 16)) - 1);
  }
  if (outsideAscii != 0 && !changeOtherLetters(top, top + size, table)) return false;
  return putScratch(result, top, top + size);
}
