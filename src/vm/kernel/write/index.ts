import { shortened } from '../formula/long-numbers';
import { Tag } from '../shared/memory-map';
import { NUMBER_FEWEST_PLACES, NUMBER_MOST_PLACES, NUMBER_SHIFT } from '../shared/write-descriptors';
import { tagOf } from '../slot';
import { writeBinary, writeFloat, writeIbmFloat, writePacked } from './binary';
import { writeSpan } from './cell';
import { writeFixedDate } from './date';
import { writeNumber, writeStyledNumber } from './number';
import { writeTextOrEmpty } from './text';

export { writeBytes as WriteConstant } from './cell';
export { dropComma as DropComma, dropDelimiter as DropDelimiter, openRecord as OpenRecord } from './record';
export { padRecord as PadRecord, writeLengthWord as WriteLengthWord } from './record';
export { finishSegment as FinishSegment } from './segment';
export { isAmong as Among, isFilled as Required, keepDate as KeepDate, round as RoundForCell } from './values';
export { trim as TrimForCell, truncate as Truncate } from './values';

/** A slot with the value as a safe integer that rounds as the value does, or 0. */
function decimalFor(value: usize, cell: usize): usize {
  if (tagOf(value) == Tag.Number) return value;
  if (tagOf(value) != Tag.Large || load<i32>(cell, NUMBER_FEWEST_PLACES) < 0) return 0;
  return shortened(value, load<i32>(cell, NUMBER_MOST_PLACES) + load<i32>(cell, NUMBER_SHIFT));
}

export function WriteText(buffer: usize, value: usize, textCell: usize, _cell: usize): bool {
  return writeTextOrEmpty(buffer, value, textCell);
}

export function WriteNumber(buffer: usize, value: usize, textCell: usize, cell: usize): bool {
  const number = decimalFor(value, cell);
  return number ? writeNumber(buffer, number, cell) : writeTextOrEmpty(buffer, value, textCell);
}

export function WriteStyledNumber(buffer: usize, value: usize, textCell: usize, cell: usize): bool {
  const number = decimalFor(value, cell);
  return number ? writeStyledNumber(buffer, number, cell) : writeTextOrEmpty(buffer, value, textCell);
}

export function WritePacked(buffer: usize, value: usize, textCell: usize, cell: usize): bool {
  return tagOf(value) == Tag.Number ? writePacked(buffer, value, cell) : writeTextOrEmpty(buffer, value, textCell);
}

export function WriteBinary(buffer: usize, value: usize, textCell: usize, cell: usize): bool {
  return tagOf(value) == Tag.Number ? writeBinary(buffer, value, cell) : writeTextOrEmpty(buffer, value, textCell);
}

export function WriteIeeeFloat(buffer: usize, value: usize, textCell: usize, cell: usize): bool {
  return tagOf(value) == Tag.Number ? writeFloat(buffer, value, cell) : writeTextOrEmpty(buffer, value, textCell);
}

export function WriteIbmFloat(buffer: usize, value: usize, textCell: usize, cell: usize): bool {
  return tagOf(value) == Tag.Number ? writeIbmFloat(buffer, value, cell) : writeTextOrEmpty(buffer, value, textCell);
}

export function WriteDate(buffer: usize, value: usize, textCell: usize, cell: usize): bool {
  return tagOf(value) == Tag.Date ? writeFixedDate(buffer, value, cell) : writeTextOrEmpty(buffer, value, textCell);
}

export function WriteBoolean(buffer: usize, value: usize, textCell: usize, spans: usize): bool {
  if (tagOf(value) != Tag.Boolean) return writeTextOrEmpty(buffer, value, textCell);
  return writeSpan(buffer, spans + (load<u32>(value) ? 8 : 0));
}
