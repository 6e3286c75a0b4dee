// Finds a field's bytes from the operands of its instruction: target, view, offset, size, description, base slot.
import { operand } from '../instruction';
import {
  CELL_END,
  CELL_SIZE,
  Form,
  StreamFlag,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_MARK,
  VIEW_STREAM,
} from '../shared/read-operations';
import { SLOT_TAG, Tag } from '../shared/memory-map';
import { detailOf, endOf, startOf, unitsOf } from '../slot';
import { firstWide, NO_RANGE, rangeOf } from './bytes';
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

function offsetOf(instruction: usize): usize {
  return operand(instruction, 2) + inline.always(countIn(operand(instruction, 5)));
}

function walkTo(view: usize, offset: usize): usize {
  const start = startOf(view);
  const resumes = load<u32>(view, VIEW_MARK) <= offset;
  const from = start + (resumes ? load<u32>(view, VIEW_MARK + 4) : 0);
  const count = offset - (resumes ? load<u32>(view, VIEW_MARK) : 0);
  const position = count ? inline.always(afterCharacters(from, endOf(view), count)) : from;
  store<u32>(view, offset, VIEW_MARK);
  store<u32>(view, position - start, VIEW_MARK + 4);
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

/** The bytes at some positions of a fixed record. They may reach past its end. */
export function placeAt(view: usize, offset: usize, size: usize): u64 {
  const form = detailOf(view);
  if (form != Form.Ascii && form != Form.Table) return placeAmongWide(view, offset, size);
  const start = startOf(view) + offset;
  return rangeOf(start, start + size);
}

export function placeOf(instruction: usize): u64 {
  return inline.always(placeAt(operand(instruction, 1), inline.always(offsetOf(instruction)), operand(instruction, 3)));
}

/** The address of the field's cell, or 0 if the record has none for it. */
export function cellOf(instruction: usize): usize {
  const view = operand(instruction, 1);
  const index = inline.always(offsetOf(instruction));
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
