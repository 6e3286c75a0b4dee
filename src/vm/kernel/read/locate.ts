// Finds a field's bytes in its record.
import {
  CELL_END,
  CELL_SIZE,
  Form,
  StreamFlag,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_MARK,
  VIEW_MARK_BYTES,
  VIEW_PLAIN_END,
  VIEW_STREAM,
} from '../shared/read-descriptors';
import { SLOT_TAG, Tag } from '../shared/memory-map';
import { detailOf, endOf, startOf, unitsOf } from '../slot';
import { endIn, firstWide, NO_RANGE, rangeOf } from './bytes';
import { afterCharacters, hasFlag, isContinuation } from './encoding';

/** Any count past this is past every record. */
const FURTHEST: f64 = 0x20000000;

export function streamOf(view: usize): usize {
  return load<u32>(view, VIEW_STREAM);
}

export function countIn(base: usize): usize {
  if (!base) return 0;
  return load<i32>(base, SLOT_TAG) == Tag.Number ? <usize>(<i32>min(unitsOf(base), FURTHEST)) : 0;
}

function setMark(view: usize, offset: usize, position: usize, plain: usize): void {
  store<u32>(view, offset, VIEW_MARK);
  store<u32>(view, position - startOf(view), VIEW_MARK_BYTES);
  store<u32>(view, offset + plain, VIEW_PLAIN_END);
}

function walkTo(view: usize, offset: usize): usize {
  const resumes = load<u32>(view, VIEW_MARK) <= offset;
  const from = startOf(view) + (resumes ? load<u32>(view, VIEW_MARK_BYTES) : 0);
  const count = offset - (resumes ? load<u32>(view, VIEW_MARK) : 0);
  const position = count ? inline.always(afterCharacters(from, endOf(view), count)) : from;
  setMark(view, offset, position, 0);
  return position;
}

function placeAmongWide(view: usize, offset: usize, size: usize): u64 {
  const form = detailOf(view);
  const start = startOf(view) + offset;
  const end = start + size;
  const recordEnd = endOf(view);
  if (form == Form.Damaged) return NO_RANGE;
  if (hasFlag(streamOf(view), StreamFlag.Bytes)) {
    const halves = (start < recordEnd && isContinuation(start)) || (end < recordEnd && isContinuation(end));
    return form == Form.Utf8 && halves ? NO_RANGE : rangeOf(start, end);
  }
  if (form == Form.Utf8) {
    const first = walkTo(view, offset);
    return rangeOf(first, walkTo(view, offset + size));
  }
  const bound = min(end, recordEnd);
  return firstWide(startOf(view), bound) == bound ? rangeOf(start, end) : NO_RANGE;
}

/** The bytes at some positions of a fixed record. They may reach past its end. It moves the view's mark past them. */
export function placeAt(view: usize, offset: usize, size: usize): u64 {
  const form = detailOf(view);
  let place = rangeOf(startOf(view) + offset, startOf(view) + offset + size);
  if (form == Form.Ascii || (form == Form.Table && hasFlag(streamOf(view), StreamFlag.Ebcdic))) {
    inline.always(setMark(view, 0, startOf(view), endOf(view) - startOf(view)));
    return place;
  }
  if (form != Form.Table) place = placeAmongWide(view, offset, size);
  const end = endIn(place);
  if (place != NO_RANGE && end < endOf(view) && !hasFlag(streamOf(view), StreamFlag.Ebcdic)) {
    setMark(view, offset + size, end, firstWide(end, endOf(view)) - end);
  }
  return place;
}

export function placeOf(view: usize, offset: usize, size: usize, base: usize): u64 {
  return inline.always(placeAt(view, offset + inline.always(countIn(base)), size));
}

/** The field's bytes, if the record has all of them. */
export function wholePlace(view: usize, offset: usize, size: usize, base: usize): u64 {
  const place = inline.always(placeOf(view, offset, size, base));
  return endIn(place) > endOf(view) ? NO_RANGE : place;
}

/** The address of the field's cell, or 0 if the record has none for it. */
export function cellOf(view: usize, offset: usize, base: usize): usize {
  const index = offset + inline.always(countIn(base));
  return index < load<u32>(view, VIEW_COUNT) ? load<u32>(view, VIEW_CELLS) + index * CELL_SIZE : 0;
}

export function cellStart(view: usize, cell: usize): usize {
  return startOf(view) + load<u32>(cell);
}

export function cellEnd(view: usize, cell: usize): usize {
  return startOf(view) + (load<u32>(cell, 4) & CELL_END);
}

export function cellHas(cell: usize, flags: u32): bool {
  return (load<u32>(cell, 4) & flags) != 0;
}
