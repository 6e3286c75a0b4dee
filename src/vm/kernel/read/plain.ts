// The commonest case of each type of field. Each answers false for anything else, having changed nothing.
import { operand } from '../instruction';
import { CELL_COUNT, CELL_ESCAPED, Form, Read, STREAM_BLANK, STREAM_TABLE } from '../shared/read-operations';
import { detailOf, endOf, setText } from '../slot';
import { endIn, NO_RANGE, SPACE, startIn, trimEnd } from './bytes';
import { readPlainDate } from './date';
import { toUtf8 } from './encoding';
import { readIbm, readIeee } from './float';
import { cellEnd, cellHas, cellOf, cellStart, placeOf, streamOf } from './locate';
import { readBinary, readPacked, readPlainNumber } from './number';

export function setRecoded(target: usize, stream: usize, form: i32, start: usize, end: usize): bool {
  const text = toUtf8(stream, form, load<u32>(stream, STREAM_TABLE), start, end);
  if (text == NO_RANGE) return false;
  setText(target, startIn(text), endIn(text));
  return true;
}

export function fixedText(instruction: usize): bool {
  const view = operand(instruction, 1);
  const place = inline.always(placeOf(instruction));
  if (place == NO_RANGE) return false;
  const end = min(endIn(place), endOf(view));
  const start = min(startIn(place), end);
  const target = operand(instruction, 0);
  if (detailOf(view) > Form.Utf8) {
    const stream = streamOf(view);
    return setRecoded(target, stream, detailOf(view), start, trimEnd(start, end, load<u32>(stream, STREAM_BLANK), 0));
  }
  inline.always(setText(target, start, inline.always(trimEnd(start, end, SPACE, 0))));
  return true;
}

export function rowText(instruction: usize): bool {
  const view = operand(instruction, 1);
  const cell = inline.always(cellOf(instruction));
  if (!cell || cellHas(cell, CELL_ESCAPED)) return false;
  const start = cellStart(view, cell);
  const end = inline.always(cellEnd(view, cell));
  if (detailOf(view) > Form.Utf8)
    return setRecoded(operand(instruction, 0), streamOf(view), detailOf(view), start, end);
  inline.always(setText(operand(instruction, 0), start, end));
  return true;
}

/** The field's bytes, if the record has all of them. */
function wholePlace(instruction: usize): u64 {
  const place = inline.always(placeOf(instruction));
  return endIn(place) > endOf(operand(instruction, 1)) ? NO_RANGE : place;
}

export function fixedNumber(instruction: usize): bool {
  const place = inline.always(wholePlace(instruction));
  if (place == NO_RANGE) return false;
  return inline.always(readPlainNumber(operand(instruction, 0), operand(instruction, 4), startIn(place), endIn(place)));
}

export function fixedDate(instruction: usize): bool {
  const place = inline.always(wholePlace(instruction));
  return inline.always(readPlainDate(operand(instruction, 0), operand(instruction, 4), startIn(place), endIn(place)));
}

export function fixedBinary(instruction: usize, operation: i32): bool {
  const place = inline.always(wholePlace(instruction));
  if (place == NO_RANGE) return false;
  const target = operand(instruction, 0);
  const description = operand(instruction, 4);
  if (operation == Read.Packed) return readPacked(target, description, startIn(place), endIn(place));
  if (operation == Read.IeeeFloat) return readIeee(target, description, startIn(place), endIn(place));
  if (operation == Read.IbmFloat) return readIbm(target, description, startIn(place), endIn(place));
  return readBinary(target, description, startIn(place), endIn(place));
}

export function rowNumber(instruction: usize): bool {
  const view = operand(instruction, 1);
  const cell = inline.always(cellOf(instruction));
  if (!cell || cellHas(cell, CELL_COUNT)) return false;
  const end = inline.always(cellEnd(view, cell));
  return inline.always(readPlainNumber(operand(instruction, 0), operand(instruction, 4), cellStart(view, cell), end));
}

export function rowDate(instruction: usize): bool {
  const view = operand(instruction, 1);
  const cell = inline.always(cellOf(instruction));
  if (!cell) return false;
  const end = inline.always(cellEnd(view, cell));
  return inline.always(readPlainDate(operand(instruction, 0), operand(instruction, 4), cellStart(view, cell), end));
}
