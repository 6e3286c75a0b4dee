// Runs a span of the commonest instructions on one record, in a loop that calls nothing. Dispatch costs as much as
// such an instruction does, so this is where most records spend their time.
import { INSTRUCTION_SIZE, OPERANDS } from '../shared/memory-map';
import {
  CELL_END,
  CELL_ESCAPED,
  CELL_SIZE,
  Form,
  Read,
  STREAM_FLAGS,
  StreamFlag,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_MARK,
  VIEW_STREAM,
} from '../shared/read-operations';
import { detailOf, endOf, setText, startOf } from '../slot';
import { byteAt, firstWide, SPACE } from './bytes';
import { readPlainDate } from './date';
import { readPlainNumber } from './number';
import { spacesAt } from './vectors';

const TARGET = OPERANDS;
const VIEW = OPERANDS + 4;
const OFFSET = OPERANDS + 8;
const SIZE = OPERANDS + 12;
const DESCRIPTION = OPERANDS + 16;
const BASE = OPERANDS + 20;

/** Whether the operation is one of the four from `text` on that read text, a number, a date and filled text. */
export function isPlainField(operation: i32, text: i32): bool {
  return <u32>(operation - text) < 4;
}

function readTyped(isNumber: bool, instruction: usize, start: usize, end: usize): bool {
  const target = load<u32>(instruction, TARGET);
  const description = load<u32>(instruction, DESCRIPTION);
  if (isNumber) return inline.always(readPlainNumber(target, description, start, end));
  return inline.always(readPlainDate(target, description, start, end));
}

/** Whether both ends are visible ASCII characters. */
function isFilled(start: usize, end: usize): bool {
  return start < end && min<i32>(load<i8>(start), load<i8>(end - 1)) > <i32>SPACE;
}

function readPadded(target: usize, start: usize, end: usize, mustBeFilled: bool): bool {
  let last = end;
  let padding: u32;
  do {
    padding = clz(~(inline.always(spacesAt(last - 32)) | (inline.always(spacesAt(last - 16)) << 16)));
    last -= padding;
  } while (padding == 32 && last > start);
  if (mustBeFilled ? !inline.always(isFilled(start, last)) : byteAt(last - 1) == 0) return false;
  inline.always(setText(target, start, last));
  return true;
}

/** Returns the first instruction that it leaves undone, which may be `first`. */
export function readFixedSpan(first: usize): usize {
  const view = load<u32>(first, VIEW);
  let record = startOf(view);
  let lowest: usize = 0;
  let highest = endOf(view);
  if (detailOf(view) != Form.Ascii) {
    // Positions are still bytes from a known place up to the next byte outside ASCII.
    const flags = load<i32>(load<u32>(view, VIEW_STREAM), STREAM_FLAGS);
    if (flags & StreamFlag.Ebcdic || detailOf(view) == Form.Damaged) return first;
    const walked = !(flags & StreamFlag.Bytes) && detailOf(view) != Form.Table;
    lowest = record + (walked ? load<u32>(view, VIEW_MARK + 4) : load<u32>(first, OFFSET));
    if (walked) record = lowest - load<u32>(view, VIEW_MARK);
    highest = inline.always(firstWide(lowest, highest));
  }
  let instruction = first;
  let operation = load<i32>(first);
  do {
    const start = record + load<u32>(instruction, OFFSET);
    const end = start + load<u32>(instruction, SIZE);
    if (load<u32>(instruction, VIEW) != view || load<u32>(instruction, BASE)) break;
    if (start < lowest || end > highest) break;
    if (operation == Read.FixedText) {
      if (!inline.always(readPadded(load<u32>(instruction, TARGET), start, end, false))) break;
    } else if (operation == Read.FixedFilledText) {
      if (!inline.always(readPadded(load<u32>(instruction, TARGET), start, end, true))) break;
    } else if (!inline.always(readTyped(operation == Read.FixedNumber, instruction, start, end))) break;
    operation = load<i32>((instruction += INSTRUCTION_SIZE));
  } while (isPlainField(operation, Read.FixedText));
  return instruction;
}

export function readRowSpan(first: usize): usize {
  const view = load<u32>(first, VIEW);
  if (detailOf(view) > Form.Utf8) return first;
  const record = startOf(view);
  let instruction = first;
  let operation = load<i32>(first);
  do {
    const index = load<u32>(instruction, OFFSET);
    if (load<u32>(instruction, VIEW) != view || load<u32>(instruction, BASE) || index >= load<u32>(view, VIEW_COUNT))
      break;
    const cell = load<u32>(view, VIEW_CELLS) + index * CELL_SIZE;
    if (load<u32>(cell, 4) >= <u32>CELL_ESCAPED) break;
    const start = record + load<u32>(cell);
    const end = record + (load<u32>(cell, 4) & CELL_END);
    if (operation == Read.RowText) inline.always(setText(load<u32>(instruction, TARGET), start, end));
    else if (operation == Read.RowFilledText) {
      if (!inline.always(isFilled(start, end)) || end - start > load<u32>(instruction, SIZE)) break;
      inline.always(setText(load<u32>(instruction, TARGET), start, end));
    } else if (!inline.always(readTyped(operation == Read.RowNumber, instruction, start, end))) break;
    operation = load<i32>((instruction += INSTRUCTION_SIZE));
  } while (isPlainField(operation, Read.RowText));
  return instruction;
}
