// Whole XML elements at paths that the tokenizer has already met, and so has checked. The document ends in a NUL.
// These functions give the position after what they took, or 0 to decline: a comment, a new name, a fault, the end.
import {
  EVENT_SIZE,
  EventKind,
  PATH_BOUNDS_EVENT,
  PATH_DETAIL,
  PATH_FIRST_ATTRIBUTE,
  PATH_FIRST_CHILD,
  PATH_FIRST_GUESS,
  PATH_NAME,
  PATH_NAME_LENGTH,
  PATH_NEXT_GUESS,
  PATH_SIBLING,
  PATH_SURPLUS,
  PATH_TEXT_EVENT,
  SCAN_EVENTS,
  SCAN_LINE,
  SCAN_LINE_ORIGIN,
  SCAN_POSITION,
} from '../shared/tree-descriptors';
import { byteAt, CARRIAGE_RETURN, isSame, LINE_FEED, SPACE, splat } from './bytes';
import { isUtf8 } from './encoding';

const TAB: u32 = 0x09;
const QUOTE: u32 = 0x22;
const AMPERSAND: u32 = 0x26;
const APOSTROPHE: u32 = 0x27;
const SLASH: u32 = 0x2f;
const LESS: u32 = 0x3c;
const EQUALS: u32 = 0x3d;
const GREATER: u32 = 0x3e;
const BRACKET: u32 = 0x5d;
// References, as their bytes load.
const LT: u32 = 0x3b746c26;
const GT: u32 = 0x3b746726;
const AMP: u64 = 0x3b706d6126;
const QUOT: u64 = 0x3b746f757126;
const APOS: u64 = 0x3b736f706126;

let events: usize = 0;
/** The end of the text that was taken last. It stands where the next event's would. */
let textEnd: usize = 0;
let line: i64 = 0;
let lineOrigin: i64 = 0;

function startEvent(number: u32, kind: EventKind, at: usize): void {
  store<u32>(events, (number << 2) | kind);
  store<u32>(events, <u32>line, 4);
  store<u32>(events, <u32>(<i64>at - lineOrigin), 8);
}

function keepText(): void {
  store<u32>(events, textEnd - events - EVENT_SIZE, 12);
  store<u32>(textEnd, 0);
  events = (textEnd + 3) & ~3;
}

function addBound(number: u32, kind: EventKind, at: usize): void {
  inline.always(startEvent(number, kind, at));
  store<u32>(events, at, 12);
  events += EVENT_SIZE;
}

function takeReference(at: usize): usize {
  const word = load<u64>(at);
  const six = word & 0xffffffffffff;
  const length = <u32>word == LT || <u32>word == GT ? 4 : (word & 0xffffffffff) == AMP ? 5 : 6;
  if (length == 6 && six != QUOT && six != APOS) return 0;
  const short = <u32>word == LT ? LESS : GREATER;
  store<u8>(textEnd++, length == 4 ? short : length == 5 ? AMPERSAND : six == QUOT ? QUOTE : APOSTROPHE);
  return at + length;
}

/** One character that needs a second look. */
function takeCharacter(at: usize, isAttribute: bool): usize {
  const byte = byteAt(at);
  if (byte == AMPERSAND) return takeReference(at);
  if (byte >= 0x80) {
    const length: usize = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    if (!isUtf8(at, at + length) || (load<u32>(at) & 0xfeffff) == 0xbebfef) return 0;
    store<u32>(textEnd, load<u32>(at));
    textEnd += length;
    lineOrigin += length - 1;
    return at + length;
  }
  if (isAttribute && byte != BRACKET) return 0;
  if (byte == LINE_FEED || byte == CARRIAGE_RETURN) {
    const last = at + <usize>(byte == CARRIAGE_RETURN && byteAt(at + 1) == LINE_FEED);
    store<u8>(textEnd++, LINE_FEED);
    line++;
    lineOrigin = last;
    return last + 1;
  }
  if (byte != TAB && (byte != BRACKET || byteAt(at + 1) == BRACKET)) return 0;
  store<u8>(textEnd++, byte);
  return at + 1;
}

/** Up to `ending`, which is a quote or the `<` of a tag. */
function takeText(from: usize, ending: u32): usize {
  textEnd = events + EVENT_SIZE;
  let at = from;
  while (at) {
    const block = v128.load(at);
    v128.store(textEnd, block);
    const marks = v128.or(i8x16.eq(block, splat(AMPERSAND)), i8x16.eq(block, splat(BRACKET)));
    const ends = v128.or(i8x16.eq(block, splat(LESS)), i8x16.eq(block, splat(ending)));
    // Taken as signed, bytes outside ASCII are below the space.
    const found = i8x16.bitmask(v128.or(v128.or(marks, ends), i8x16.lt_s(block, splat(SPACE))));
    const plain = ctz(found | 0x10000);
    at += plain;
    textEnd += plain;
    if (!found) continue;
    if (byteAt(at) == ending) return at;
    at = takeCharacter(at, ending != LESS);
  }
  return 0;
}

function isTextBlank(): bool {
  for (let at = events + EVENT_SIZE; at < textEnd; at++) if (byteAt(at) > SPACE) return false;
  return true;
}

/** Whether the name stands at `at`, before something that ends a name. */
function isNamed(path: usize, at: usize): bool {
  const length = load<u32>(path, PATH_NAME_LENGTH);
  const next = byteAt(at + length);
  if (next != GREATER && next != SPACE && next != EQUALS && next != SLASH) return false;
  return inline.always(isSame(at, at + length, path + PATH_NAME, path + PATH_NAME + length));
}

function findNamed(first: usize, at: usize): usize {
  let path = first;
  while (path && !isNamed(path, at)) path = load<u32>(path, PATH_SIBLING);
  return path;
}

function afterName(path: usize, at: usize): usize {
  lineOrigin += load<u32>(path, PATH_SURPLUS);
  return at + load<u32>(path, PATH_NAME_LENGTH);
}

function takeAttributes(path: usize, from: usize): usize {
  let at = from;
  let seen: u32 = 0;
  while (byteAt(at) == SPACE) {
    if (byteAt(++at) == SPACE || byteAt(at) == SLASH || byteAt(at) == GREATER) continue;
    const attribute = findNamed(load<u32>(path, PATH_FIRST_ATTRIBUTE), at);
    if (!attribute || seen & load<u32>(attribute, PATH_DETAIL)) return 0;
    seen |= load<u32>(attribute, PATH_DETAIL);
    at = afterName(attribute, at);
    const quote = byteAt(at + 1);
    if (byteAt(at) != EQUALS || (quote != QUOTE && quote != APOSTROPHE)) return 0;
    const event = load<u32>(attribute, PATH_TEXT_EVENT);
    startEvent(event, EventKind.Text, at + 2);
    at = takeText(at + 2, quote);
    if (!at++) return 0;
    if (event) keepText();
  }
  return at;
}

/** `guess` is the address of the word that remembers which element stood here the last time. */
function childAt(parent: usize, guess: usize, at: usize): usize {
  let child: usize = load<u32>(guess);
  if (child && inline.always(isNamed(child, at + 1))) return child;
  child = findNamed(load<u32>(parent, PATH_FIRST_CHILD), at + 1);
  if (child) store<u32>(guess, child);
  return child;
}

/** From the `<` of the first child to that of the end tag. No text but white space is taken where it is wanted. */
function takeChildren(path: usize, from: usize): usize {
  let at = from;
  for (let guess = path + PATH_FIRST_GUESS; byteAt(at + 1) != SLASH;) {
    const child = inline.always(childAt(path, guess, at));
    at = child ? takeElement(child, at) : 0;
    if (!at) return 0;
    guess = child + PATH_NEXT_GUESS;
    if (byteAt(at) == LESS) continue;
    at = takeText(at, LESS);
    if (!at || (load<u32>(path, PATH_TEXT_EVENT) && !isTextBlank())) return 0;
  }
  return at;
}

function takeElement(path: usize, start: usize): usize {
  const bounds = load<u32>(path, PATH_BOUNDS_EVENT);
  const text = load<u32>(path, PATH_TEXT_EVENT);
  const isBranch = load<u32>(path, PATH_DETAIL) != 0;
  const column = <u32>(<i64>start - lineOrigin);
  if (bounds) addBound(bounds, EventKind.Start, start);
  let at = inline.always(afterName(path, start + 1));
  if (byteAt(at) == SPACE) at = takeAttributes(path, at);
  if (!at) return 0;
  const isEmpty = byteAt(at) == SLASH;
  at += <usize>isEmpty;
  if (byteAt(at++) != GREATER) return 0;
  if (text) inline.always(startEvent(text, EventKind.Text, at));
  if (isEmpty || byteAt(at) == LESS) {
    textEnd = events + EVENT_SIZE;
    store<u32>(events, column, 8);
  } else at = takeText(at, LESS);
  if (!at) return 0;
  if (!isEmpty && byteAt(at + 1) != SLASH) {
    at = !text || (isBranch && isTextBlank()) ? takeChildren(path, at) : 0;
    if (!at) return 0;
  } else if (text && !(isBranch && isTextBlank())) inline.always(keepText());
  if (!isEmpty) {
    if (!inline.always(isNamed(path, at + 2))) return 0;
    at = inline.always(afterName(path, at + 2));
    if (byteAt(at++) != GREATER) return 0;
  }
  if (bounds) addBound(bounds, EventKind.End, at);
  return at;
}

/** Takes as many whole children as it can of an element whose own text is not wanted. */
export function takeElements(scan: usize, parent: usize): void {
  let at: usize = load<u32>(scan, SCAN_POSITION);
  events = load<u32>(scan, SCAN_EVENTS);
  line = <i64>load<f64>(scan, SCAN_LINE);
  lineOrigin = <i64>load<f64>(scan, SCAN_LINE_ORIGIN);
  for (let guess = parent + PATH_FIRST_GUESS; ;) {
    if (byteAt(at) != LESS) at = takeText(at, LESS);
    else {
      const child = childAt(parent, guess, at);
      at = child ? takeElement(child, at) : 0;
      guess = child + PATH_NEXT_GUESS;
    }
    if (!at) return;
    store<u32>(scan, at, SCAN_POSITION);
    store<u32>(scan, events, SCAN_EVENTS);
    store<f64>(scan, <f64>line, SCAN_LINE);
    store<f64>(scan, <f64>lineOrigin, SCAN_LINE_ORIGIN);
  }
}
