// A field by all that its description says.
import {
  AUTOMATON_ACCEPTS,
  AUTOMATON_ROW,
  TEXT_AUTOMATON,
  CELL_COUNT,
  CELL_ESCAPED,
  CELL_QUOTED,
  CELL_SIZE,
  FIELD_CHOICE_COUNT,
  FIELD_CHOICES,
  FIELD_EMPTY,
  FIELD_FLAGS,
  FIELD_KIND,
  FIELD_TEXT,
  FIELD_TEXT_END,
  FieldFlag,
  FieldKind,
  STREAM_DIGITS,
  STREAM_ESCAPE,
  STREAM_QUALIFIER,
  STREAM_TABLE,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_FLAW,
} from '../shared/read-descriptors';
import { copySlot, detailOf, endOf, keepScratch, scratchFor, setNumber, setText } from '../slot';
import { byteAt, endIn, isSame, NO_RANGE, rangeOf, skipOver, skipZeros, SPACE, startIn, trimEnd, ZERO } from './bytes';
import { isNoDate, readDate } from './date';
import { isContinuation, toUtf8 } from './encoding';
import { cellEnd, cellHas, cellOf, cellStart, placeOf, streamOf } from './locate';
import { readNumber } from './number';

function readEmpty(target: usize, description: usize): bool {
  const empty = load<u32>(description, FIELD_EMPTY);
  if (empty) copySlot(target, empty);
  return empty != 0;
}

/** Whether a character may be a control or white space. Outside ASCII, its first two bytes nearly tell. */
function mayBeSpace(position: usize): bool {
  if (byteAt(position) < 0x80) return byteAt(position) <= SPACE;
  const pair = (byteAt(position) << 8) | byteAt(position + 1);
  return pair == 0xc2a0 || pair == 0xe19a || pair == 0xe280 || pair == 0xe281 || pair == 0xe380 || pair == 0xefbb;
}

function hasPlainEdges(start: usize, end: usize): bool {
  let last = end - 1;
  while (isContinuation(last)) last--;
  return !mayBeSpace(start) && !mayBeSpace(last);
}

function isAllowed(description: usize, start: usize, end: usize): bool {
  const count = load<u32>(description, FIELD_CHOICE_COUNT);
  const choices = load<u32>(description, FIELD_CHOICES);
  for (let choice = choices; choice < choices + count * 8; choice += 8) {
    if (isSame(start, end, load<u32>(choice), load<u32>(choice, 4))) return true;
  }
  return count == 0;
}

function matches(automaton: usize, start: usize, end: usize): bool {
  let state: u32 = 1;
  for (let position = start; position < end; position++) {
    if (byteAt(position) >= <u32>AUTOMATON_ACCEPTS) return false;
    state = byteAt(automaton + state * AUTOMATON_ROW + byteAt(position));
  }
  return byteAt(automaton + state * AUTOMATON_ROW + AUTOMATON_ACCEPTS) != 0;
}

function readUtf8(target: usize, description: usize, from: usize, to: usize): bool {
  const flags = load<i32>(description, FIELD_FLAGS);
  const kind = load<i32>(description, FIELD_KIND);
  const end = inline.always(trimEnd(from, to, SPACE, flags & FieldFlag.TrimNul ? 0 : SPACE));
  const start = inline.always(skipOver(from, end, SPACE));
  if (start == end) {
    const trimmed = from == to || (flags & (FieldFlag.TrimLeft | FieldFlag.TrimRight)) != 0;
    return trimmed && readEmpty(target, description);
  }
  if (isSame(start, end, load<u32>(description, FIELD_TEXT), load<u32>(description, FIELD_TEXT_END))) {
    return readEmpty(target, description);
  }
  if (kind == FieldKind.Number) {
    const listed = load<u32>(description, FIELD_CHOICE_COUNT) != 0;
    if (listed && !isAllowed(description, skipZeros(start, end, ZERO), end)) return false;
    return readNumber(target, description, start, end);
  }
  if (kind == FieldKind.Date) {
    return isNoDate(description, start, end)
      ? readEmpty(target, description)
      : readDate(target, description, start, end);
  }
  let first = flags & FieldFlag.TrimLeft ? start : from;
  const last = flags & FieldFlag.TrimRight ? end : to;
  if (flags & FieldFlag.LeadingZeros) first = skipZeros(from, last, ZERO);
  if (!hasPlainEdges(max(first, start), end) || first >= end || !isAllowed(description, first, last)) return false;
  const automaton: usize = load<u32>(description, TEXT_AUTOMATON);
  if (automaton && !matches(automaton, first, last)) return false;
  setText(target, first, last);
  return true;
}

function inUtf8(view: usize, description: usize, start: usize, end: usize): u64 {
  const stream = streamOf(view);
  const numeric = load<i32>(description, FIELD_KIND) == FieldKind.Number;
  return toUtf8(stream, detailOf(view), load<u32>(stream + (numeric ? STREAM_DIGITS : STREAM_TABLE)), start, end);
}

export function readFixedField(
  target: usize,
  view: usize,
  offset: usize,
  size: usize,
  description: usize,
  base: usize,
): bool {
  const place = placeOf(view, offset, size, base);
  if (place == NO_RANGE) return false;
  const end = min(endIn(place), endOf(view));
  const start = min(startIn(place), end);
  if (end < endIn(place)) {
    // The line ends early: only text that loses its spaces anyway, or a field that is not there at all, is plain.
    const trims = (load<i32>(description, FIELD_FLAGS) & FieldFlag.TrimRight) != 0;
    if (!trims || (start < end && load<i32>(description, FIELD_KIND) != FieldKind.Text)) return false;
  }
  const text = inUtf8(view, description, start, end);
  return text != NO_RANGE && readUtf8(target, description, startIn(text), endIn(text));
}

function undouble(stream: usize, text: u64): u64 {
  const qualifier = load<i32>(stream, STREAM_QUALIFIER);
  const target = scratchFor(endIn(text) - startIn(text));
  if (!target || qualifier < 0 || load<i32>(stream, STREAM_ESCAPE) >= 0) return NO_RANGE;
  let written = target;
  for (let position = startIn(text); position < endIn(text); position++) {
    const byte = byteAt(position);
    store<u8>(written++, byte);
    if (byte == qualifier) position++;
  }
  keepScratch(written);
  return rangeOf(target, written);
}

export function readRowField(
  target: usize,
  view: usize,
  offset: usize,
  size: usize,
  description: usize,
  base: usize,
): bool {
  const cell = cellOf(view, offset, base);
  if (load<u32>(view, VIEW_FLAW)) return false;
  if (!cell) return readEmpty(target, description);
  if (cellHas(cell, CELL_COUNT)) {
    setNumber(target, <f64>load<u32>(cell), 0);
    return true;
  }
  const last = load<u32>(view, VIEW_CELLS) + (load<u32>(view, VIEW_COUNT) - 1) * CELL_SIZE;
  const greedy = (load<i32>(description, FIELD_FLAGS) & FieldFlag.Greedy) != 0 && cell < last;
  if (greedy && cellHas(cell, CELL_QUOTED)) return false;
  let text = inUtf8(view, description, cellStart(view, cell), greedy ? endOf(view) : cellEnd(view, cell));
  if (text != NO_RANGE && !greedy && cellHas(cell, CELL_ESCAPED)) text = undouble(streamOf(view), text);
  if (text == NO_RANGE || endIn(text) - startIn(text) > size) return false;
  return readUtf8(target, description, startIn(text), endIn(text));
}
