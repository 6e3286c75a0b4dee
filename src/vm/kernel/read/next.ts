// Cuts the next record. Blank lines, comments, the file's last records and all that is unusual are declined.
import { SLOT_DETAIL, SLOT_TAG, Tag } from '../shared/memory-map';
import {
  CutBy,
  Form,
  STREAM_BLANK,
  STREAM_COMMENT,
  STREAM_CURSOR,
  STREAM_DELIMITER,
  STREAM_DELIMITER_LENGTH,
  STREAM_END,
  STREAM_FILLER,
  STREAM_HELD,
  STREAM_HELD_BACK,
  STREAM_LENGTH,
  STREAM_LINE,
  STREAM_LINE_ENDS,
  STREAM_LONGEST,
  STREAM_NEXT_LINE,
  STREAM_NUMBER,
  STREAM_PHYSICAL_NUMBER,
  STREAM_SOURCE,
  STREAM_UNCUT,
  StreamFlag,
  VIEW_COUNT,
  VIEW_MARK,
  VIEW_PLAIN_END,
} from '../shared/read-descriptors';
import { HEADER_SIZE, RECORD_LINE } from '../shared/tree-descriptors';
import { endOf, startOf, unitsOf } from '../slot';
import { byteAt, CARRIAGE_RETURN, findAny, firstWide, LINE_FEED, SPACE, splat } from './bytes';
import { afterCharacters, checkedForm, formOf, hasFlag, uncheckedForm, UNKNOWN_FORM, wideFormOf } from './encoding';
import { countIn } from './locate';
import { RowEnd, rowIsWide, rowLines, scanRow, skipRow } from './row';

const LENGTH_WORD: usize = 4;
/** A last line end and a Ctrl-Z, which may follow the last record. */
const FILE_ENDING: usize = 3;
const WIDEST_CHARACTER: usize = 4;

function setRecord(stream: usize, start: usize, end: usize, form: i32): void {
  store<u32>(stream, start);
  store<u32>(stream, end, 4);
  store<i32>(stream, form, SLOT_DETAIL);
  store<i32>(stream, Tag.Bytes, SLOT_TAG);
  store<u64>(stream, 0, VIEW_MARK);
  const isPlain = form == Form.Ascii || (form == Form.Table && hasFlag(stream, StreamFlag.Ebcdic));
  store<u32>(stream, isPlain ? end - start : 0, VIEW_PLAIN_END);
}

export function take(stream: usize, start: usize, end: usize, next: usize, form: i32, lines: i32): bool {
  if (form == UNKNOWN_FORM || end - start > load<u32>(stream, STREAM_LONGEST)) return false;
  inline.always(setRecord(stream, start, end, form));
  const line = load<f64>(stream, STREAM_NEXT_LINE);
  store<f64>(stream, line, STREAM_LINE);
  store<f64>(stream, line + <f64>lines, STREAM_NEXT_LINE);
  store<f64>(stream, load<f64>(stream, STREAM_NUMBER) + 1, STREAM_NUMBER);
  store<f64>(stream, load<f64>(stream, STREAM_PHYSICAL_NUMBER) + 1, STREAM_PHYSICAL_NUMBER);
  store<f64>(stream, 0, STREAM_HELD);
  store<u32>(stream, load<u32>(stream, STREAM_CURSOR), STREAM_SOURCE);
  store<u32>(stream, next, STREAM_CURSOR);
  return true;
}

/** Whether the line at `start` is surely neither blank nor a comment. */
function opensRecord(stream: usize, start: usize, end: usize): bool {
  if (byteAt(start) == load<u32>(stream, STREAM_COMMENT)) return false;
  const blank = load<u32>(stream, STREAM_BLANK);
  for (let position = start; position < end; position++) {
    const byte = byteAt(position);
    if (byte != blank && byte != load<u32>(stream, STREAM_DELIMITER)) return byte > blank;
    if (load<u32>(stream, STREAM_DELIMITER_LENGTH) > 1) return false;
  }
  return false;
}

/** Where the next line starts, or 0 if that is not known yet. */
export function afterLineEnd(stream: usize, stop: usize, end: usize): usize {
  if (stop >= end) return 0;
  if (byteAt(stop) != CARRIAGE_RETURN) return stop + 1;
  if (stop + 1 == end) return 0;
  const second = byteAt(stop + 1);
  const paired = second == byteAt(stream + STREAM_LINE_ENDS + 1) || second == byteAt(stream + STREAM_LINE_ENDS + 2);
  return stop + 1 + <usize>paired;
}

function lengthAfterWord(stream: usize, word: usize): i32 {
  const little = hasFlag(stream, StreamFlag.LittleEndianLength);
  if (load<u16>(little ? word : word + 2) != 0) return 0;
  const length: i32 = little ? load<u16>(word, 2) : (byteAt(word) << 8) | byteAt(word + 1);
  return hasFlag(stream, StreamFlag.ExclusiveLength) ? length : length - <i32>LENGTH_WORD;
}

/** Where a record cut by length ends, or 0. */
function endByLength(stream: usize, start: usize, end: usize): usize {
  const length: usize = load<u32>(stream, STREAM_LENGTH);
  if (end - start <= max(length, FILE_ENDING)) return 0;
  if (hasFlag(stream, StreamFlag.Bytes) || wideFormOf(stream) != Form.Utf8) return start + length;
  if (firstWide(start, start + length) == start + length) return start + length;
  const stop = afterCharacters(start, end, length);
  return stop < end ? stop : 0;
}

/** Where the record after the one at `start` starts, or 0. It may overwrite the table of cells. */
function skipRecord(cut: CutBy, stream: usize, start: usize, end: usize): usize {
  switch (cut) {
    case CutBy.Line:
      return afterLineEnd(stream, findAny(start, end, load<u32>(stream, STREAM_LINE_ENDS)), end);
    case CutBy.Length: {
      const stop = endByLength(stream, start, end);
      return stop && formOf(stream, start, stop) != UNKNOWN_FORM ? stop : 0;
    }
    case CutBy.LengthWord:
      return start + LENGTH_WORD + lengthAfterWord(stream, start);
    case CutBy.Count:
      return scanRow(stream, stream, start, end, RowEnd.Count);
  }
  const stop = scanRow(stream, stream, start, end, RowEnd.LineEnd);
  return stop ? afterLineEnd(stream, stop, end) : 0;
}

/** Whether as many records as are held back surely start from `from` on. */
function isFollowed(cut: CutBy, stream: usize, from: usize, end: usize): bool {
  let start = from;
  for (let left = load<i32>(stream, STREAM_HELD_BACK); start && start + LENGTH_WORD < end;) {
    const worded = cut == CutBy.LengthWord;
    if (byteAt(worded ? start + LENGTH_WORD : start) == load<u32>(stream, STREAM_FILLER)) return false;
    if (worded ? lengthAfterWord(stream, start) <= 0 : cut != CutBy.Length && !opensRecord(stream, start, end)) {
      return false;
    }
    if (--left == 0) return true;
    start = skipRecord(cut, stream, start, end);
  }
  return false;
}

function mayBeHeld(cut: CutBy, stream: usize, next: usize, end: usize): bool {
  return load<i32>(stream, STREAM_HELD_BACK) != 0 && !isFollowed(cut, stream, next, end);
}

/** Taken as signed, bytes outside ASCII are below the space, as controls are: one comparison finds the first of either. */
function firstUnusual(start: usize, end: usize): usize {
  const bound = splat(SPACE);
  for (let position = start; position < end; position += 32) {
    const low = i8x16.bitmask(i8x16.lt_s(v128.load(position), bound));
    const found = low | (i8x16.bitmask(i8x16.lt_s(v128.load(position, 16), bound)) << 16);
    if (found) return position + ctz(found);
  }
  return end;
}

/** NULs aside, which are padding. */
function firstControl(start: usize, end: usize): usize {
  for (let position = start; position < end; position += 16) {
    const found = i8x16.bitmask(i8x16.lt_u(i8x16.sub(v128.load(position), splat(1)), splat(SPACE - 1)));
    if (found) return position + ctz(found);
  }
  return end;
}

/** Whether the values of a row of several lines hold enough delimiters to be rows themselves. */
function mayHoldRows(stream: usize, start: usize, stop: usize): bool {
  const delimiter = load<u32>(stream, STREAM_DELIMITER);
  let delimiters = 0;
  for (let position = start; position < stop; position++) delimiters += <i32>(byteAt(position) == delimiter);
  return delimiters >= 2 * max(1, load<i32>(stream, VIEW_COUNT) - 1);
}

export function nextLine(stream: usize): bool {
  const start: usize = load<u32>(stream, STREAM_CURSOR);
  const end: usize = load<u32>(stream, STREAM_END);
  if (!inline.always(opensRecord(stream, start, end))) return false;
  const ebcdic = hasFlag(stream, StreamFlag.Ebcdic);
  let stop = ebcdic ? start : firstUnusual(start, end);
  const plain = !ebcdic && (byteAt(stop) == LINE_FEED || byteAt(stop) == CARRIAGE_RETURN);
  if (!plain && hasFlag(stream, StreamFlag.Printable)) {
    stop = firstControl(stop, end);
    if (byteAt(stop) != LINE_FEED && byteAt(stop) != CARRIAGE_RETURN) return false;
  } else if (!plain) stop = findAny(stop, end, load<u32>(stream, STREAM_LINE_ENDS));
  const next = inline.always(afterLineEnd(stream, stop, end));
  if (!next || inline.always(mayBeHeld(CutBy.Line, stream, next, end))) return false;
  return inline.always(take(stream, start, stop, next, plain ? Form.Ascii : checkedForm(stream, start, stop), 1));
}

export function nextRow(cut: CutBy, stream: usize): bool {
  const start: usize = load<u32>(stream, STREAM_CURSOR);
  const end: usize = load<u32>(stream, STREAM_END);
  const counted = cut == CutBy.Count;
  const until = counted ? RowEnd.Count : RowEnd.LineEnd;
  if (counted ? end - start <= FILE_ENDING : !inline.always(opensRecord(stream, start, end))) return false;
  const stop = scanRow(stream, stream, start, end, until);
  const next = counted || !stop ? stop : inline.always(afterLineEnd(stream, stop, end));
  if (!next || inline.always(mayBeHeld(cut, stream, next, end))) return false;
  if (load<i32>(stream, STREAM_HELD_BACK) > 1) scanRow(stream, stream, start, end, until);
  if (rowLines && !counted && mayHoldRows(stream, start, stop)) return false;
  const form = rowIsWide ? checkedForm(stream, start, stop) : Form.Ascii;
  return inline.always(take(stream, start, stop, next, form, counted ? 1 : rowLines + 1));
}

/** As `nextRow`, but the table of cells is left as it was. */
export function nextRowUnsplit(stream: usize): bool {
  const start: usize = load<u32>(stream, STREAM_CURSOR);
  const end: usize = load<u32>(stream, STREAM_END);
  const stop = inline.always(opensRecord(stream, start, end)) ? inline.always(skipRow(stream, start, end)) : 0;
  const next = stop ? inline.always(afterLineEnd(stream, stop, end)) : 0;
  // Looking ahead for the last records scans other rows, which overwrites these two.
  const wide = rowIsWide;
  const lines = rowLines + 1;
  if (!next || inline.always(mayBeHeld(CutBy.Row, stream, next, end))) return false;
  return inline.always(take(stream, start, stop, next, wide ? checkedForm(stream, start, stop) : Form.Ascii, lines));
}

function nextWindow(stream: usize, start: usize, end: usize): bool {
  const length = load<u32>(stream, STREAM_LENGTH) * (hasFlag(stream, StreamFlag.Bytes) ? 1 : WIDEST_CHARACTER);
  if (unitsOf(stream + STREAM_UNCUT) != 0 || end - start <= length + FILE_ENDING) return false;
  if (!take(stream, start, start + length, start, uncheckedForm(stream), 1)) return false;
  store<f64>(stream, 1, STREAM_UNCUT);
  return true;
}

export function cutWindow(stream: usize, offset: usize, base: usize): bool {
  const length = offset + countIn(base);
  const start = startOf(stream);
  if (length == 0 || length > endOf(stream) - start || start != load<u32>(stream, STREAM_SOURCE)) return false;
  const form = formOf(stream, start, start + length);
  if (form == UNKNOWN_FORM || (form == Form.Utf8 && !hasFlag(stream, StreamFlag.Bytes))) return false;
  setRecord(stream, start, start + length, form);
  store<u32>(stream, start + length, STREAM_CURSOR);
  store<f64>(stream, 0, STREAM_UNCUT);
  return true;
}

export function nextByLength(stream: usize): bool {
  const start: usize = load<u32>(stream, STREAM_CURSOR);
  const end: usize = load<u32>(stream, STREAM_END);
  if (hasFlag(stream, StreamFlag.Window)) return nextWindow(stream, start, end);
  const stop = endByLength(stream, start, end);
  if (!stop || mayBeHeld(CutBy.Length, stream, stop, end)) return false;
  const lineEnds = load<u32>(stream, STREAM_LINE_ENDS);
  if (hasFlag(stream, StreamFlag.NoLineEnds) && findAny(start, stop, lineEnds) < stop) return false;
  return take(stream, start, stop, stop, formOf(stream, start, stop), 1);
}

export function nextByLengthWord(stream: usize): bool {
  const start: usize = load<u32>(stream, STREAM_CURSOR) + LENGTH_WORD;
  const end: usize = load<u32>(stream, STREAM_END);
  const length = lengthAfterWord(stream, start - LENGTH_WORD);
  const stop = start + length;
  if (length <= 0 || stop > end || mayBeHeld(CutBy.LengthWord, stream, stop, end)) return false;
  return take(stream, start, stop, stop, formOf(stream, start, stop), 1);
}

export function nextEntries(stream: usize): bool {
  const start: usize = load<u32>(stream, STREAM_CURSOR);
  const end: usize = load<u32>(stream, STREAM_END);
  const stop = start + load<u32>(start);
  if (start + HEADER_SIZE > end || stop > end || load<i32>(stream, STREAM_HELD_BACK)) return false;
  if (!take(stream, start, stop, stop, Form.Utf8, 0)) return false;
  store<f64>(stream, <f64>load<u32>(start, RECORD_LINE), STREAM_LINE);
  return true;
}
