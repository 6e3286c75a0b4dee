import { DECLINE, following, operand, signedOperand } from '../instruction';
import { Tag } from '../shared/memory-map';
import { Write } from '../shared/write-operations';
import { endOf, startOf, tagOf } from '../slot';
import { writeBinary, writeFloat, writePacked } from './binary';
import { writeBytes, writeSpan } from './cell';
import { writeDate, writeFixedDate } from './date';
import { writeNumber, writeStyledNumber } from './number';
import { dropComma, dropDelimiter, openRecord, padRecord, writeLengthWord } from './record';
import { writeLeftText, writeTextOrEmpty } from './text';
import { isAmong, isFilled, keepDate, round, trim } from './values';

/** The operations that most fields take. They share the caller's frame. */
function runCommon(operation: i32, instruction: usize): bool {
  const buffer = operand(instruction, 0);
  const slot = operand(instruction, 1);
  const cell = operand(instruction, 3);
  if (operation == Write.LeftText && tagOf(slot) == Tag.Text) {
    return inline.always(writeLeftText(buffer, cell, startOf(slot), <i32>(endOf(slot) - startOf(slot))));
  }
  if (operation == Write.Number && tagOf(slot) == Tag.Number) {
    return inline.always(writeNumber(buffer, slot, cell, false));
  }
  if (operation == Write.FixedDate && tagOf(slot) == Tag.Date) return inline.always(writeFixedDate(buffer, slot, cell));
  if (operation == Write.Constant) return inline.always(writeBytes(buffer, slot, operand(instruction, 2)));
  return operation >= Write.OpenRecord ? runOther(operation, instruction) : runField(operation, instruction);
}

function runField(operation: i32, instruction: usize): bool {
  const buffer = operand(instruction, 0);
  const slot = operand(instruction, 1);
  const cell = operand(instruction, 3);
  const tag = tagOf(slot);
  if (tag == Tag.Number) {
    if (operation == Write.Zoned) return writeNumber(buffer, slot, cell, true);
    if (operation == Write.StyledNumber) return writeStyledNumber(buffer, slot, cell);
    if (operation == Write.Packed) return writePacked(buffer, slot, cell);
    if (operation == Write.Binary) return writeBinary(buffer, slot, cell);
    return operation == Write.Float && writeFloat(buffer, slot, cell);
  }
  if (tag == Tag.Date) return operation == Write.Date && writeDate(buffer, slot, cell);
  if (tag == Tag.Boolean) return operation == Write.Boolean && writeSpan(buffer, cell + (load<u32>(slot) ? 8 : 0));
  return writeTextOrEmpty(buffer, slot, operand(instruction, 2));
}

function runOther(operation: i32, instruction: usize): bool {
  const first = operand(instruction, 0);
  const second = operand(instruction, 1);
  const third = signedOperand(instruction, 2);
  const fourth = operand(instruction, 3);
  switch (operation) {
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
    case Write.KeepDate:
      return keepDate(first, second, third);
  }
  return false;
}

/**
 * Runs instructions of this family while they last, and returns the next one or `DECLINE`. Only the first can be
 * declined: a later one is returned, and so is tried again.
 */
export function runWrite(operation: i32, first: usize): usize {
  let instruction = first;
  do {
    if (!inline.always(runCommon(operation, instruction))) return instruction == first ? DECLINE : instruction;
    instruction = following(instruction);
    operation = load<i32>(instruction);
  } while (operation >= Write.Constant);
  return instruction;
}
