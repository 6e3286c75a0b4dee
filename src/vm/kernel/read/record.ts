// Operations on a whole record: which section it is, and whether it has that section's length.
import { DECLINE, following, operand, signedOperand } from '../instruction';
import { Control } from '../shared/control-operations';
import {
  CELL_ESCAPED,
  FIELD_FLAGS,
  FIELD_TEXT,
  FIELD_TEXT_END,
  FieldFlag,
  Form,
  Read,
  STREAM_BLANK,
  StreamFlag,
  VIEW_COUNT,
  VIEW_FLAW,
} from '../shared/read-operations';
import { detailOf, endOf, startOf, tagOf } from '../slot';
import { byteAt, endIn, isSame, NO_RANGE, skipOver, skipZeros, SPACE, startIn, trimEnd, ZERO } from './bytes';
import { hasFlag } from './encoding';
import { cellEnd, cellHas, cellOf, cellStart, countIn, placeAt, placeOf, streamOf } from './locate';

const EBCDIC_ZERO: u32 = 0xf0;

export function goOnIf(instruction: usize, condition: bool): usize {
  return condition ? following(instruction) : operand(instruction, 0);
}

function hasMoreFrom(view: usize, start: usize): bool {
  return start < endOf(view) && trimEnd(start, endOf(view), load<u32>(streamOf(view), STREAM_BLANK), 0) > start;
}

export function fixedHasMore(instruction: usize): usize {
  const view = operand(instruction, 1);
  const place = placeAt(view, operand(instruction, 2) + countIn(operand(instruction, 3)), 0);
  return place == NO_RANGE ? DECLINE : goOnIf(instruction, hasMoreFrom(view, startIn(place)));
}

function hasSeparators(view: usize, list: usize): bool {
  for (let index: u32 = 0; index < load<u32>(list); index++) {
    const place = placeAt(view, load<u32>(list + index * 8, 4), 1);
    if (place == NO_RANGE || endIn(place) > endOf(view)) return false;
    if (byteAt(startIn(place)) != load<u32>(list + index * 8, 8)) return false;
  }
  return true;
}

export function acceptFixed(instruction: usize): bool {
  const view = operand(instruction, 0);
  const length = operand(instruction, 1) + inline.always(countIn(operand(instruction, 2)));
  const form = detailOf(view);
  const bytes = endOf(view) - startOf(view);
  if (form == Form.Damaged || (operand(instruction, 4) && !hasSeparators(view, operand(instruction, 4)))) return false;
  if (bytes == length) return form != Form.Utf8 || hasFlag(streamOf(view), StreamFlag.Bytes);
  if (bytes < length || operand(instruction, 3)) return true;
  const place = placeAt(view, length, 0);
  return place != NO_RANGE && !hasMoreFrom(view, startIn(place));
}

export function acceptRow(instruction: usize): bool {
  const view = operand(instruction, 0);
  const count = load<i32>(view, VIEW_COUNT) - <i32>inline.always(countIn(operand(instruction, 3)));
  if (load<u32>(view, VIEW_FLAW) || detailOf(view) == Form.Damaged) return false;
  return count >= <i32>operand(instruction, 1) && count <= <i32>operand(instruction, 2);
}

export function identifyShort(instruction: usize): usize {
  const view = operand(instruction, 1);
  const size = operand(instruction, 3);
  const place = inline.always(placeAt(view, operand(instruction, 2), size));
  if (place == NO_RANGE) return DECLINE;
  const differing = (load<u32>(startIn(place)) ^ u32(operand(instruction, 4))) << u32(32 - 8 * size);
  return goOnIf(instruction, differing == 0 && endIn(place) <= endOf(view));
}

function identify(instruction: usize, from: usize, to: usize): usize {
  const description = operand(instruction, 4);
  const blank = load<u32>(streamOf(operand(instruction, 1)), STREAM_BLANK);
  const end = inline.always(trimEnd(from, to, blank, 0));
  let start = inline.always(skipOver(from, end, blank));
  if (load<i32>(description, FIELD_FLAGS) & FieldFlag.LeadingZeros) {
    start = skipZeros(start, end, blank == SPACE ? ZERO : EBCDIC_ZERO);
  }
  const same = isSame(start, end, load<u32>(description, FIELD_TEXT), load<u32>(description, FIELD_TEXT_END));
  return goOnIf(instruction, same);
}

export function fixedIdentify(instruction: usize): usize {
  const place = placeOf(instruction);
  const end = min(endIn(place), endOf(operand(instruction, 1)));
  return place == NO_RANGE ? DECLINE : identify(instruction, min(startIn(place), end), end);
}

export function rowIdentify(instruction: usize): usize {
  const view = operand(instruction, 1);
  const cell = cellOf(instruction);
  if (!cell || cellHas(cell, CELL_ESCAPED)) return DECLINE;
  return identify(instruction, cellStart(view, cell), cellEnd(view, cell));
}

/** Runs the tests and jumps that lead from a record just cut to its fields. Returns the first that it leaves undone. */
export function recognise(first: usize): usize {
  let instruction = first;
  while (true) {
    const operation = load<i32>(instruction);
    let next = DECLINE;
    if (operation == Control.JumpIfTag)
      next = goOnIf(instruction, tagOf(operand(instruction, 1)) != signedOperand(instruction, 2));
    else if (operation == Control.Jump) next = operand(instruction, 0);
    else if (operation == Read.FixedIdentifyShort) next = inline.always(identifyShort(instruction));
    else if (operation == Read.AcceptFixed && inline.always(acceptFixed(instruction))) return following(instruction);
    else if (operation == Read.AcceptRow && inline.always(acceptRow(instruction))) return following(instruction);
    if (next == DECLINE) return instruction;
    instruction = next;
  }
}
