// Operations on a whole record: which section it is, and whether it has that section's length.
import { Answer } from '../shared/memory-map';
import {
  CELL_ESCAPED,
  FIELD_FLAGS,
  FIELD_TEXT,
  FIELD_TEXT_END,
  FieldFlag,
  Form,
  STREAM_BLANK,
  StreamFlag,
  VIEW_COUNT,
  VIEW_FLAW,
} from '../shared/read-descriptors';
import { detailOf, endOf, startOf } from '../slot';
import { byteAt, endIn, isSame, NO_RANGE, skipOver, skipZeros, SPACE, startIn, trimEnd, ZERO } from './bytes';
import { hasFlag } from './encoding';
import { cellEnd, cellHas, cellOf, cellStart, countIn, placeAt, placeOf, streamOf } from './locate';

const EBCDIC_ZERO: u32 = 0xf0;

export function goOnIf(condition: bool): Answer {
  return condition ? Answer.GoOn : Answer.Jump;
}

function hasMoreFrom(view: usize, start: usize): bool {
  return start < endOf(view) && trimEnd(start, endOf(view), load<u32>(streamOf(view), STREAM_BLANK), 0) > start;
}

export function fixedHasMore(view: usize, offset: usize, base: usize): Answer {
  const place = placeOf(view, offset, 0, base);
  return place == NO_RANGE ? Answer.Decline : goOnIf(hasMoreFrom(view, startIn(place)));
}

export function rowHasMore(view: usize, offset: usize, base: usize): Answer {
  return goOnIf(cellOf(view, offset, base) != 0);
}

function hasSeparators(view: usize, list: usize): bool {
  for (let index: u32 = 0; index < load<u32>(list); index++) {
    const place = placeAt(view, load<u32>(list + index * 8, 4), 1);
    if (place == NO_RANGE || endIn(place) > endOf(view)) return false;
    if (byteAt(startIn(place)) != load<u32>(list + index * 8, 8)) return false;
  }
  return true;
}

export function acceptFixed(view: usize, offset: usize, base: usize, ignoresRest: bool, separators: usize): bool {
  const length = offset + countIn(base);
  const form = detailOf(view);
  const bytes = endOf(view) - startOf(view);
  if (form == Form.Damaged || (separators && !hasSeparators(view, separators))) return false;
  if (bytes == length) return form != Form.Utf8 || hasFlag(streamOf(view), StreamFlag.Bytes);
  if (bytes < length || ignoresRest) return true;
  const place = placeAt(view, length, 0);
  return place != NO_RANGE && !hasMoreFrom(view, startIn(place));
}

export function acceptRow(view: usize, fewest: i32, most: i32, base: usize): bool {
  const count = load<i32>(view, VIEW_COUNT) - <i32>countIn(base);
  if (load<u32>(view, VIEW_FLAW) || detailOf(view) == Form.Damaged) return false;
  return count >= fewest && count <= most;
}

function identify(view: usize, description: usize, from: usize, to: usize): Answer {
  const blank = load<u32>(streamOf(view), STREAM_BLANK);
  const end = inline.always(trimEnd(from, to, blank, 0));
  let start = inline.always(skipOver(from, end, blank));
  if (load<i32>(description, FIELD_FLAGS) & FieldFlag.LeadingZeros) {
    start = skipZeros(start, end, blank == SPACE ? ZERO : EBCDIC_ZERO);
  }
  return goOnIf(isSame(start, end, load<u32>(description, FIELD_TEXT), load<u32>(description, FIELD_TEXT_END)));
}

export function fixedIdentify(view: usize, offset: usize, size: usize, description: usize, base: usize): Answer {
  const place = placeOf(view, offset, size, base);
  const end = min(endIn(place), endOf(view));
  return place == NO_RANGE ? Answer.Decline : identify(view, description, min(startIn(place), end), end);
}

export function rowIdentify(view: usize, offset: usize, _size: usize, description: usize, base: usize): Answer {
  const cell = cellOf(view, offset, base);
  if (!cell || cellHas(cell, CELL_ESCAPED)) return Answer.Decline;
  return identify(view, description, cellStart(view, cell), cellEnd(view, cell));
}
