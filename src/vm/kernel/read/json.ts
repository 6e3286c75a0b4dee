// Objects whose values are strings, numbers and words. Nesting, and anything malformed, is left to the slow path.
import { Answer } from '../shared/memory-map';
import {
  CELL_ESCAPED,
  CELL_QUOTED,
  CELL_SIZE,
  Form,
  KEY_SIZE,
  LIST_END,
  STREAM_LENGTH,
  VIEW_CAPACITY,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_FLAW,
} from '../shared/read-descriptors';
import { detailOf, endOf, startOf } from '../slot';
import {
  byteAt,
  CARRIAGE_RETURN,
  endIn,
  isSame,
  LINE_FEED,
  NO_RANGE,
  rangeOf,
  SPACE,
  splat,
  startIn,
  ZERO,
} from './bytes';
import { streamOf } from './locate';
import { goOnIf } from './record';

const TAB: u32 = 0x09;
const QUOTE: u32 = 0x22;
const COMMA: u32 = 0x2c;
const MINUS: u32 = 0x2d;
const POINT: u32 = 0x2e;
const COLON: u32 = 0x3a;
const BACKSLASH: u32 = 0x5c;
const UNDERSCORE: u32 = 0x5f;
const OPEN: u32 = 0x7b;
const CLOSE: u32 = 0x7d;
// Words, as their bytes load.
const NULL: u32 = 0x6c6c756e;
const TRUE: u32 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const SECTION: u64 = 0x6e6f6974636573;
const FIELDS: u64 = 0x73646c656966;
const LONGEST_KEY: usize = 128;
const LOOSE = memory.data(160);
/** A cell that no key has filled yet. */
const UNSEEN: u64 = 0;
const NULL_CELL: u64 = 0x0000000100000001;

let position: usize = 0;
let bound: usize = 0;
let stringFlags: u32 = 0;

function skipSpace(): void {
  for (; position < bound; position++) {
    const byte = byteAt(position);
    if (byte > SPACE || (byte != SPACE && byte != LINE_FEED && byte != CARRIAGE_RETURN && byte != TAB)) return;
  }
}

function takes(byte: u32): bool {
  if (byteAt(position) <= SPACE) skipSpace();
  if (position >= bound || byteAt(position) != byte) return false;
  position++;
  return true;
}

/** The content of the string that is open. Of escapes it takes only those of one letter. */
function takeString(): u64 {
  const start = position;
  stringFlags = CELL_QUOTED;
  for (let at = start; at < bound;) {
    const block = v128.load(at);
    const marks = v128.or(i8x16.eq(block, splat(QUOTE)), i8x16.eq(block, splat(BACKSLASH)));
    const found = i8x16.bitmask(v128.or(marks, i8x16.lt_u(block, splat(SPACE))));
    at += found ? ctz(found) : 16;
    if (!found || at >= bound) continue;
    if (byteAt(at) == QUOTE) {
      position = at + 1;
      return rangeOf(start, at);
    }
    const escaped = byteAt(at + 1);
    if (byteAt(at) != BACKSLASH || (escaped != QUOTE && escaped != BACKSLASH && escaped != 0x2f && escaped != 0x6e))
      break;
    stringFlags |= CELL_ESCAPED;
    at += 2;
  }
  return NO_RANGE;
}

function takeKey(): u64 {
  const key = takes(QUOTE) ? takeString() : NO_RANGE;
  return stringFlags == CELL_QUOTED && takes(COLON) ? key : NO_RANGE;
}

function takeDigits(): bool {
  const start = position;
  while (position < bound && byteAt(position) - ZERO < 10) position++;
  return position > start;
}

function takeNumber(): bool {
  if (byteAt(position) == MINUS) position++;
  if (byteAt(position) == ZERO) position++;
  else if (!takeDigits()) return false;
  if (byteAt(position) != POINT) return true;
  position++;
  return takeDigits();
}

/** The cell of the next value, or `UNSEEN`. */
function takeValue(record: usize): u64 {
  if (takes(QUOTE)) {
    const text = takeString();
    return text == NO_RANGE ? UNSEEN : rangeOf(startIn(text) - record, (endIn(text) - record) | stringFlags);
  }
  const start = position;
  const word = load<u64>(start);
  if (<u32>word == NULL || <u32>word == TRUE) position += 4;
  else if ((word & 0xffffffffff) == FALSE) position += 5;
  else if (!takeNumber()) return UNSEEN;
  return <u32>word == NULL ? NULL_CELL : rangeOf(start - record, position - record);
}

function isWord(text: u64, word: u64, length: usize): bool {
  const spare = <u64>(64 - 8 * length);
  return endIn(text) - startIn(text) == length && (load<u64>(startIn(text)) << spare) >> spare == word;
}

/** Opens a tagged record, and reads its tag. */
function openTagged(view: usize): u64 {
  if (!open(view) || !isWord(takeKey(), SECTION, 7) || !takes(QUOTE)) return NO_RANGE;
  return takeString();
}

function open(view: usize): bool {
  position = startOf(view);
  bound = endOf(view);
  return detailOf(view) <= Form.Utf8 && takes(OPEN);
}

/** The entry of a list that holds the text, or 0. */
function find(list: usize, start: usize, end: usize): usize {
  for (let entry = list; load<u32>(entry) != LIST_END; entry += KEY_SIZE) {
    if (isSame(start, end, load<u32>(entry), load<u32>(entry, 4))) return entry;
  }
  return 0;
}

/** Writes the loose form of an ASCII key, and returns its end; or 0. */
function loosen(key: u64): usize {
  if (endIn(key) - startIn(key) > LONGEST_KEY) return 0;
  let written = LOOSE;
  for (let at = startIn(key); at < endIn(key); at++) {
    const byte = byteAt(at);
    if (byte >= 0x80) return 0;
    if (byte != SPACE && byte != UNDERSCORE && byte != MINUS) store<u8>(written++, byte - 0x41 < 26 ? byte + 32 : byte);
  }
  return written;
}

function takeMembers(view: usize, keys: usize, strict: bool): bool {
  if (takes(CLOSE)) return true;
  let expected = keys;
  let room = load<i32>(streamOf(view), STREAM_LENGTH) - 1;
  do {
    const key = takeKey();
    const value = key == NO_RANGE ? UNSEEN : takeValue(startOf(view));
    if (value == UNSEEN || --room < 0) return false;
    // Keys mostly come in the order of the fields, spelt as those are.
    let entry = expected;
    if (!load<u32>(entry) || !isSame(startIn(key), endIn(key), load<u32>(entry), load<u32>(entry, 4))) {
      const end = loosen(key);
      entry = end ? find(keys, LOOSE, end) : 0;
      if (!entry && (strict || !end)) return false;
    } else expected += KEY_SIZE;
    if (!entry) continue;
    const cell = load<u32>(view, VIEW_CELLS) + load<u32>(entry, 8) * CELL_SIZE;
    if (load<u64>(cell) != UNSEEN) return false;
    store<u64>(cell, value);
  } while (takes(COMMA));
  return takes(CLOSE);
}

export function splitObject(view: usize, keys: usize, count: usize, tags: usize): bool {
  if (count > load<u32>(view, VIEW_CAPACITY)) return false;
  if (tags) {
    const tag = openTagged(view);
    if (tag == NO_RANGE || !find(tags, startIn(tag), endIn(tag))) return false;
    if (!takes(COMMA) || !isWord(takeKey(), FIELDS, 6) || !takes(OPEN)) return false;
  } else if (!open(view)) return false;
  const cells = load<u32>(view, VIEW_CELLS);
  for (let index: usize = 0; index < count; index++) store<u64>(cells + index * CELL_SIZE, UNSEEN);
  if (!takeMembers(view, keys, tags != 0) || (tags && !takes(CLOSE))) return false;
  skipSpace();
  store<u32>(view, count, VIEW_COUNT);
  store<u32>(view, 0, VIEW_FLAW);
  return position == bound;
}

export function identifyTag(view: usize, tags: usize, section: u32): Answer {
  const tag = openTagged(view);
  const entry = tag == NO_RANGE ? 0 : find(tags, startIn(tag), endIn(tag));
  return entry ? goOnIf(load<u32>(entry, 8) == section) : Answer.Decline;
}
