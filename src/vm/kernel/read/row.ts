// Finds the cells of a delimited row, 64 bytes at a time. Delimiters go straight from a bit mask into the table; only
// a qualifier, a control character or the first byte outside ASCII stops the scan.
import {
  CELL_ESCAPED,
  CELL_QUOTED,
  CELL_SIZE,
  SPARE_CELLS,
  STREAM_DELIMITER,
  STREAM_DELIMITER_LENGTH,
  STREAM_LONG_DELIMITER,
  STREAM_ESCAPE,
  STREAM_LENGTH,
  STREAM_QUALIFIER,
  StreamFlag,
  VIEW_CAPACITY,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_FLAW,
} from '../shared/read-descriptors';
import { byteAt, CARRIAGE_RETURN, findAny, LINE_FEED, SPACE, splat } from './bytes';
import { hasFlag } from './encoding';

export enum RowEnd {
  LineEnd = 0,
  /** After the stream's count of terminated values. */
  Count = 1,
  /** The record is already cut. */
  Bound = 2,
}

/** Of the row scanned last: whether it may have bytes outside ASCII, and the line ends inside its values. */
export let rowIsWide = false;
export let rowLines = 0;
let quotedFlags = 0;

const TAB: u32 = 0x09;
const EQUALS: u32 = 0x3d;

/** Whether only spaces or an equals sign stand between a qualifier and the start of its value. */
function opensLate(start: usize, position: usize, delimiter: u32): bool {
  let before = position - <usize>(position > start && byteAt(position - 1) == EQUALS);
  while (before > start && byteAt(before - 1) == SPACE && delimiter != SPACE) before--;
  return before == start || byteAt(before - 1) == delimiter;
}

/** Whether a value that starts with no qualifier has one after its spaces or equals signs. */
function hasLateQualifier(stream: usize, start: usize, end: usize): bool {
  let position = start;
  while (position < end && (byteAt(position) == SPACE || byteAt(position) == EQUALS)) position++;
  return byteAt(position) == load<u32>(stream, STREAM_QUALIFIER);
}

/** The position of the qualifier that closes a value, or 0. */
function closeQuoted(stream: usize, first: usize, end: usize): usize {
  const qualifier = load<u32>(stream, STREAM_QUALIFIER);
  const escape = load<i32>(stream, STREAM_ESCAPE);
  const stops = qualifier | (LINE_FEED << 8) | (CARRIAGE_RETURN << 16);
  quotedFlags = CELL_QUOTED;
  for (let position = first; position < end; position++) {
    position = inline.always(findAny(position, end, stops));
    if (position == end) break;
    const byte = byteAt(position);
    if (byte != qualifier) rowLines += <i32>(byte == LINE_FEED || byteAt(position + 1) != LINE_FEED);
    else if (position + 1 < end && byteAt(position + 1) == qualifier) {
      if (position == first + 1 && byteAt(first) == EQUALS) break;
      quotedFlags |= CELL_ESCAPED;
      position++;
    } else return escape < 0 || findAny(first, position, escape * 0x010101) == position ? position : 0;
  }
  return 0;
}

export function maskOf(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low: u32 = i8x16.bitmask(first) | (i8x16.bitmask(second) << 16);
  const high: u32 = i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16);
  return (<u64>low) | ((<u64>high) << 32);
}

/** Taken as signed, bytes outside ASCII are below the line ends too, until `flip` moves them out of the way. */
function stopsIn(block: v128, flip: v128, qualifier: v128, escape: v128): v128 {
  const low = i8x16.lt_s(v128.xor(block, flip), v128.xor(splat(CARRIAGE_RETURN + 1), flip));
  return v128.or(low, v128.or(i8x16.eq(block, qualifier), i8x16.eq(block, escape)));
}

/** Ends the cell at the lowest bit of `delimiters` and starts the next; with no bit left it writes what nobody reads. */
function putCell(cell: usize, offset: u32, delimiters: u64): u64 {
  const at = offset + <u32>ctz(delimiters);
  store<u32>(cell, at, 4);
  store<u32>(cell, at + 1, CELL_SIZE);
  return delimiters & (delimiters - 1);
}

export function putCells(first: usize, offset: u32, delimiters: u64): void {
  let left = delimiters;
  let cell = first;
  do {
    left = inline.always(putCell(cell, offset, left));
    left = inline.always(putCell(cell + CELL_SIZE, offset, left));
    left = inline.always(putCell(cell + 2 * CELL_SIZE, offset, left));
    left = inline.always(putCell(cell + 3 * CELL_SIZE, offset, left));
    cell += 4 * CELL_SIZE;
  } while (left);
}

function finish(view: usize, stream: usize, last: usize, stop: usize): usize {
  let count = (last - load<u32>(view, VIEW_CELLS)) / CELL_SIZE + 1;
  if (hasFlag(stream, StreamFlag.Terminated)) {
    if (load<u32>(last) != load<u32>(last, 4)) return 0;
    count--;
  }
  store<u32>(view, count, VIEW_COUNT);
  store<u32>(view, 0, VIEW_FLAW);
  return count <= load<u32>(stream, STREAM_LENGTH) ? stop : 0;
}

function isLongDelimiter(stream: usize, position: usize, end: usize): bool {
  const length = load<u32>(stream, STREAM_DELIMITER_LENGTH);
  const differing = (load<u32>(position) ^ load<u32>(stream, STREAM_LONG_DELIMITER)) << (32 - 8 * length);
  return differing == 0 && position + length <= end;
}

/** As `scanRow`, a value at a time, for a delimiter of several bytes. */
function scanByValues(view: usize, stream: usize, start: usize, end: usize, until: RowEnd): usize {
  const first = load<u32>(stream, STREAM_DELIMITER);
  const cells: usize = load<u32>(view, VIEW_CELLS);
  const full = cells + (load<u32>(view, VIEW_CAPACITY) - SPARE_CELLS) * CELL_SIZE;
  const stops = first | (LINE_FEED << 8) | (CARRIAGE_RETURN << 16);
  rowIsWide = true;
  rowLines = 0;
  for (let cell = cells, position = start; cell <= full; cell += CELL_SIZE) {
    store<u64>(cell, <u64>(position - start) * 0x100000001);
    const isCounted = until == RowEnd.Count && cell == cells + load<u32>(stream, STREAM_LENGTH) * CELL_SIZE;
    if (isCounted) return finish(view, stream, cell, position);
    if (position < end && byteAt(position) == load<u32>(stream, STREAM_QUALIFIER)) {
      const close = closeQuoted(stream, position + 1, end);
      if (!close) return 0;
      store<u32>(cell, position + 1 - start);
      store<u32>(cell, (close - start) | quotedFlags, 4);
      position = close + 1;
    } else {
      if (inline.always(hasLateQualifier(stream, position, end))) return 0;
      position = inline.always(findAny(position, end, stops));
      while (position < end && byteAt(position) == first && !inline.always(isLongDelimiter(stream, position, end))) {
        position = findAny(position + 1, end, stops);
      }
      store<u32>(cell, position - start, 4);
    }
    if (position >= end) return until == RowEnd.Bound ? finish(view, stream, cell, position) : 0;
    if (!inline.always(isLongDelimiter(stream, position, end))) {
      const endsLine = byteAt(position) == LINE_FEED || byteAt(position) == CARRIAGE_RETURN;
      return endsLine && until == RowEnd.LineEnd ? finish(view, stream, cell, position) : 0;
    }
    position += load<u32>(stream, STREAM_DELIMITER_LENGTH);
  }
  return 0;
}

function isBlank(position: usize): bool {
  return byteAt(position) == SPACE || byteAt(position) == TAB;
}

/** As `scanRow`, for values between runs of spaces and tabs. It declines a row with a qualifier. */
function scanByBlanks(view: usize, stream: usize, start: usize, end: usize, until: RowEnd): usize {
  const cells: usize = load<u32>(view, VIEW_CELLS);
  const full = cells + (load<u32>(view, VIEW_CAPACITY) - SPARE_CELLS) * CELL_SIZE;
  const qualifier = load<u32>(stream, STREAM_QUALIFIER);
  rowIsWide = true;
  rowLines = 0;
  for (let cell = cells, position = start; cell <= full; cell += CELL_SIZE) {
    while (position < end && inline.always(isBlank(position))) position++;
    const endsLine = byteAt(position) == LINE_FEED || byteAt(position) == CARRIAGE_RETURN;
    if (position == end || endsLine) {
      const isWhole = cell > cells && until == (position == end ? RowEnd.Bound : RowEnd.LineEnd);
      return isWhole ? finish(view, stream, cell - CELL_SIZE, position) : 0;
    }
    if (byteAt(position) < SPACE) return 0;
    store<u32>(cell, position - start);
    for (; position < end && byteAt(position) > SPACE; position++) if (byteAt(position) == qualifier) return 0;
    store<u32>(cell, position - start, 4);
  }
  return 0;
}

/** Finds line ends, and two other bytes. */
export function endsIn(block: v128, one: v128, other: v128): v128 {
  const lineEnds = v128.or(i8x16.eq(block, splat(LINE_FEED)), i8x16.eq(block, splat(CARRIAGE_RETURN)));
  return v128.or(lineEnds, v128.or(i8x16.eq(block, one), i8x16.eq(block, other)));
}

/**
 * As `scanRow` up to a line end, for a delimiter of one byte, but it finds no cells. It must decline every malformed
 * row too, or a prescan would stop at another record than the thread that writes the chunk.
 */
export function skipRow(stream: usize, start: usize, end: usize): usize {
  const qualifier = load<u32>(stream, STREAM_QUALIFIER);
  const escape = load<u32>(stream, STREAM_ESCAPE);
  const delimiter = load<u32>(stream, STREAM_DELIMITER);
  let seen = splat(0);
  rowIsWide = false;
  rowLines = 0;
  for (let position = start; position < end;) {
    const first = v128.load(position);
    const second = v128.load(position, 16);
    const low = i8x16.bitmask(inline.always(endsIn(first, splat(qualifier), splat(escape))));
    const found = low | (i8x16.bitmask(inline.always(endsIn(second, splat(qualifier), splat(escape)))) << 16);
    seen = v128.or(seen, v128.or(first, second));
    if (!found) {
      position += 32;
      continue;
    }
    position += ctz(found);
    const byte = byteAt(position);
    if (position >= end || byte == escape) break;
    if (byte == LINE_FEED || byte == CARRIAGE_RETURN) {
      if (i8x16.bitmask(seen)) rowIsWide = true;
      if (hasFlag(stream, StreamFlag.Terminated) && byteAt(position - 1) != delimiter) break;
      // A row that is shorter than the limit on values cannot have too many.
      return position - start < load<u32>(stream, STREAM_LENGTH) ? position : 0;
    }
    if (byte == qualifier && (position == start || byteAt(position - 1) == delimiter)) {
      position = inline.always(closeQuoted(stream, position + 1, end));
      const after = byteAt(position + 1);
      if (!position || (after != delimiter && after != LINE_FEED && after != CARRIAGE_RETURN)) break;
      rowIsWide = true;
    } else if (byte == qualifier && opensLate(start, position, delimiter)) break;
    position++;
  }
  return 0;
}

/** Fills the view's table, and returns where the row stops; or 0 if it is unusual, or does not stop before `end`. */
export function scanRow(view: usize, stream: usize, start: usize, end: usize, until: RowEnd): usize {
  if (load<u32>(stream, STREAM_DELIMITER_LENGTH)) {
    const isRun = load<u32>(stream, STREAM_DELIMITER_LENGTH) == 1;
    return isRun ? scanByBlanks(view, stream, start, end, until) : scanByValues(view, stream, start, end, until);
  }
  const delimiter = load<u32>(stream, STREAM_DELIMITER);
  const qualifier = load<u32>(stream, STREAM_QUALIFIER);
  const escape = load<u32>(stream, STREAM_ESCAPE);
  const cells: usize = load<u32>(view, VIEW_CELLS);
  const full = cells + (load<u32>(view, VIEW_CAPACITY) - SPARE_CELLS) * CELL_SIZE;
  const counted = cells + load<u32>(stream, STREAM_LENGTH) * CELL_SIZE;
  let cell = cells;
  let position = start;
  let flip = splat(0);
  let isAtQualifier = false;
  rowIsWide = false;
  rowLines = 0;
  store<u32>(cell, 0);
  while (cell <= full) {
    // In a file that quotes every value, there is nothing to scan for between two of them.
    if (!isAtQualifier) {
      const first = v128.load(position);
      const second = v128.load(position, 16);
      const third = v128.load(position, 32);
      const fourth = v128.load(position, 48);
      const marks = splat(delimiter);
      const quotes = splat(qualifier);
      const escapes = splat(escape);
      let delimiters = inline.always(
        maskOf(i8x16.eq(first, marks), i8x16.eq(second, marks), i8x16.eq(third, marks), i8x16.eq(fourth, marks)),
      );
      const firstStops = inline.always(stopsIn(first, flip, quotes, escapes));
      const secondStops = inline.always(stopsIn(second, flip, quotes, escapes));
      const thirdStops = inline.always(stopsIn(third, flip, quotes, escapes));
      const fourthStops = inline.always(stopsIn(fourth, flip, quotes, escapes));
      let stops = inline.always(maskOf(firstStops, secondStops, thirdStops, fourthStops)) & ~delimiters;
      if (end - position < 64) stops |= u64(1) << u64(end - position);
      delimiters &= ~stops & (stops - 1);
      inline.always(putCells(cell, <u32>(position - start), delimiters));
      cell += <usize>popcnt(delimiters) * CELL_SIZE;
      position += <usize>ctz(stops);
      if (until == RowEnd.Count && cell >= counted) {
        store<u32>(counted, load<u32>(counted), 4);
        return finish(view, stream, counted, start + load<u32>(counted));
      }
      if (!stops) continue;
    }

    let byte = byteAt(position);
    let cellEnd = <u32>(position - start);
    const quoted = byte == qualifier && position < end && cellEnd == load<u32>(cell);
    if (quoted) {
      const close = inline.always(closeQuoted(stream, position + 1, end));
      if (!close) return 0;
      rowIsWide = true;
      store<u32>(cell, cellEnd + 1);
      cellEnd = (<u32>(close - start)) | quotedFlags;
      byte = byteAt((position = close + 1));
    }
    store<u32>(cell, cellEnd, 4);
    if (position >= end) return until == RowEnd.Bound ? finish(view, stream, cell, position) : 0;
    if ((byte == LINE_FEED || byte == CARRIAGE_RETURN) && until == RowEnd.LineEnd) {
      return inline.always(finish(view, stream, cell, position));
    }
    if (byte == escape || quoted != (byte == delimiter)) return 0;
    position++;
    isAtQualifier = quoted && until != RowEnd.Count && position < end && byteAt(position) == qualifier;
    if (quoted) store<u32>((cell += CELL_SIZE), position - start);
    else if (byte >= 0x80) {
      rowIsWide = true;
      flip = splat(0x80);
    } else if (byte == qualifier && opensLate(start, position - 1, delimiter)) return 0;
  }
  return 0;
}
