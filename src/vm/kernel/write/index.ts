import { shortened } from '../formula/long-numbers';
import { DECLINE, following, operand, signedOperand } from '../instruction';
import { OPERANDS, Tag } from '../shared/memory-map';
import { NUMBER_FEWEST_PLACES, NUMBER_MOST_PLACES, NUMBER_SHIFT, Write } from '../shared/write-operations';
import { endOf, startOf, tagOf } from '../slot';
import { writeBinary, writeFloat, writeIbmFloat, writePacked } from './binary';
import { hasRoom, setTop, topOf, writeBytes, writeSpan } from './cell';
import { writeDate, writeFixedDate } from './date';
import { writeNumber, writeStyledNumber } from './number';
import { dropComma, dropDelimiter, openRecord, padRecord, writeLengthWord } from './record';
import { SHORT_ROOM, writeShortDate, writeShortDigits, writeShortNumber, writeShortText } from './short';
import { writeLeftText, writeTextOrEmpty } from './text';
import { isAmong, isFilled, keepDate, round, trim, truncate } from './values';

function writeAnyNumber(operation: i32, buffer: usize, slot: usize, cell: usize): bool {
  switch (operation) {
    case Write.ShortNumber:
    case Write.ShortDigits:
    case Write.Number:
    case Write.Zoned:
      return writeNumber(buffer, slot, cell, operation == Write.Zoned);
    case Write.StyledNumber:
      return writeStyledNumber(buffer, slot, cell);
    case Write.Packed:
      return writePacked(buffer, slot, cell);
    case Write.Binary:
      return writeBinary(buffer, slot, cell);
    case Write.Float:
      return writeFloat(buffer, slot, cell);
    case Write.IbmFloat:
      return writeIbmFloat(buffer, slot, cell);
  }
  return false;
}

function isDecimal(operation: i32): bool {
  const isShortOne = operation == Write.ShortNumber || operation == Write.ShortDigits;
  return isShortOne || (operation >= Write.Number && operation <= Write.StyledNumber);
}

function runField(operation: i32, instruction: usize): bool {
  const buffer = operand(instruction, 0);
  const slot = operand(instruction, 1);
  const cell = operand(instruction, 3);
  const tag = tagOf(slot);
  if (tag == Tag.Number) return writeAnyNumber(operation, buffer, slot, cell);
  if (tag == Tag.Large && isDecimal(operation) && load<i32>(cell, NUMBER_FEWEST_PLACES) >= 0) {
    const short = shortened(slot, load<i32>(cell, NUMBER_MOST_PLACES) + load<i32>(cell, NUMBER_SHIFT));
    return short != 0 && writeAnyNumber(operation, buffer, short, cell);
  }
  if (tag == Tag.Date) {
    if (operation == Write.Date) return writeDate(buffer, slot, cell);
    return (operation == Write.ShortDate || operation == Write.FixedDate) && writeFixedDate(buffer, slot, cell);
  }
  if (tag == Tag.Boolean) return operation == Write.Boolean && writeSpan(buffer, cell + (load<u32>(slot) ? 8 : 0));
  if (tag == Tag.Text && (operation == Write.ShortText || operation == Write.LeftText)) {
    return writeLeftText(buffer, cell, startOf(slot), <i32>(endOf(slot) - startOf(slot)));
  }
  return writeTextOrEmpty(buffer, slot, operand(instruction, 2));
}

function runOther(operation: i32, instruction: usize): bool {
  const first = operand(instruction, 0);
  const second = operand(instruction, 1);
  const third = signedOperand(instruction, 2);
  const fourth = operand(instruction, 3);
  switch (operation) {
    case Write.Constant:
      return writeBytes(first, second, third);
    case Write.OpenRecord:
      return openRecord(first, second);
    case Write.DropDelimiter:
      return dropDelimiter(first, second, third, fourth);
    case Write.DropComma:
      return dropComma(first, <i32>second);
    case Write.PadRecord:
      return padRecord(first, <i32>second, third, fourth != 0);
    case Write.LengthWord:
      return writeLengthWord(first, <u32>second, third, fourth != 0);
    case Write.Required:
      return isFilled(first);
    case Write.Among:
      return isAmong(first, second, third);
    case Write.Trim:
      return trim(first, second, third, fourth);
    case Write.Round:
      return round(first, second, third);
    case Write.Truncate:
      return truncate(first, second, third, fourth != 0, operand(instruction, 4));
    case Write.KeepDate:
      return keepDate(first, second, third);
  }
  return false;
}

/** Returns the buffer's new top, or 0. */
function runShort(operation: i32, instruction: usize, top: usize): usize {
  const slot: usize = load<u32>(instruction, OPERANDS + 4);
  const cell: usize = load<u32>(instruction, OPERANDS + 12);
  if (operation == Write.ShortText) return inline.always(writeShortText(top, slot, cell, false));
  if (operation == Write.ShortNumber) return inline.always(writeShortNumber(top, slot, cell));
  if (operation == Write.ShortDigits) return inline.always(writeShortDigits(top, slot, cell));
  if (operation == Write.ShortDate) return inline.always(writeShortDate(top, slot, cell));
  return inline.always(writeShortText(top, slot, cell, true));
}

function isShort(operation: i32): bool {
  return <u32>(operation - Write.ShortText) <= <u32>(Write.ShortDate - Write.ShortText);
}

/**
 * Runs short fields while they last, then at most one other instruction of this family. Returns the next instruction or
 * `DECLINE`. Only the first can be declined: a later one is returned, and so is tried again.
 */
export function runWrite(operation: i32, first: usize): usize {
  let instruction = first;
  while (isShort(operation)) {
    const buffer = operand(instruction, 0);
    if (!hasRoom(buffer, SHORT_ROOM)) break;
    const top = inline.always(runShort(operation, instruction, topOf(buffer)));
    if (top == 0) break;
    setTop(buffer, top);
    instruction = following(instruction);
    operation = load<i32>(instruction);
  }
  if (operation < Write.ShortText) return instruction;
  if (operation < Write.Constant ? runField(operation, instruction) : runOther(operation, instruction)) {
    return following(instruction);
  }
  return instruction == first ? DECLINE : instruction;
}
