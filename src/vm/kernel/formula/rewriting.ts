import { Tag } from '../shared/memory-map';
import { copyBytes, copySlot, endOf, scratchFor, setEmpty, setText, startOf, tagOf } from '../slot';
import { firstDifference } from './compare';
import { letterIn, passEmpty, putScratch } from './text';

/** The first byte of U+0240. Before it, whatever has two cases is a letter. */
const LEAD_AFTER_LATIN: u32 = 0xc9;

function sizeOf(text: usize): usize {
  return tagOf(text) == Tag.Text ? endOf(text) - startOf(text) : 0;
}

/** Where `sought` is first found, or `end`. */
function search(start: usize, end: usize, sought: usize): usize {
  const size = sizeOf(sought);
  const first = v128.load8_splat(startOf(sought));
  for (let block = start; block < end; block += 16) {
    for (let hits = i8x16.bitmask(i8x16.eq(v128.load(block), first)); hits != 0; hits &= hits - 1) {
      const at = block + ctz(hits);
      if (at + size > end) return end;
      if (firstDifference(at, startOf(sought), size) >= size) return at;
    }
  }
  return end;
}

export function replace(result: usize, text: usize, old: usize, replacement: usize, longest: usize): bool {
  if (tagOf(old) != Tag.Text || tagOf(replacement) > Tag.Text) return false;
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const end = endOf(text);
  let start = startOf(text);
  let found = search(start, end, old);
  if (found == end) {
    copySlot(result, text);
    return true;
  }
  const room = <u64>sizeOf(text) * max<u64>(1, sizeOf(replacement));
  const top = room <= <u64>longest ? scratchFor(<usize>room) : 0;
  if (top == 0) return false;
  let at = top;
  for (; found < end; found = search(start, end, old)) {
    at = copyBytes(copyBytes(at, start, found), startOf(replacement), startOf(replacement) + sizeOf(replacement));
    start = found + sizeOf(old);
  }
  return putScratch(result, top, copyBytes(at, start, end));
}

export function split(result: usize, text: usize, separator: usize, position: i32): bool {
  if (position < 1 || tagOf(separator) != Tag.Text) return false;
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const end = endOf(text);
  let start = startOf(text);
  for (; position > 1 && start < end; position--) start = search(start, end, separator) + sizeOf(separator);
  if (start < end) setText(result, start, search(start, end, separator));
  else setEmpty(result);
  return true;
}

export function toAscii(result: usize, text: usize, table: usize): bool {
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const top = scratchFor(sizeOf(text));
  if (top == 0) return false;
  let end = top;
  for (let at = startOf(text); at < endOf(text); at++) {
    const byte: u32 = load<u8>(at);
    const spelt = byte < 0x80 ? byte : letterIn(table, at++);
    if (spelt == 0) return false;
    store<u16>(end, spelt);
    end += 1 + <usize>(spelt > 0xff);
  }
  return putScratch(result, top, end);
}

export function properCase(result: usize, text: usize, upperTable: usize, lowerTable: usize): bool {
  if (tagOf(text) != Tag.Text) return passEmpty(result, text);
  const top = scratchFor(sizeOf(text));
  if (top == 0) return false;
  let end = top;
  let inWord = false;
  for (let at = startOf(text); at < endOf(text); at++) {
    const byte: u32 = load<u8>(at);
    if (byte < 0x80) {
      const isLetter = (byte | 0x20) - 0x61 < 26;
      store<u8>(end++, !isLetter ? byte : inWord ? byte | 0x20 : byte & ~0x20);
      inWord = isLetter;
      continue;
    }
    const upper = letterIn(upperTable, at);
    const lower = letterIn(lowerTable, at++);
    if (byte >= LEAD_AFTER_LATIN || min(upper, lower) <= 0xff || upper == lower) return false;
    store<u16>(end, inWord ? lower : upper);
    end += 2;
    inWord = true;
  }
  return putScratch(result, top, end);
}
