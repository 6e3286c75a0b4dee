import { DECLINE, following, operand } from '../instruction';
import { Tag } from '../shared/memory-map';
import { Read, STREAM_FILLER, VIEW_COUNT } from '../shared/read-operations';
import { detailOf, endOf, startOf, tagOf } from '../slot';
import { byteAt } from './bytes';
import { readFixedField, readRowField } from './field';
import { identifyTag, splitObject } from './json';
import { countIn, streamOf } from './locate';
import { cutWindow, nextByLength, nextByLengthWord, nextLine, nextRow } from './next';
import { passOver } from './pass-over';
import { fixedBinary, fixedDate, fixedNumber, fixedText, rowDate, rowNumber, rowText, setRecoded } from './plain';
import {
  acceptFixed,
  acceptRow,
  fixedHasMore,
  fixedIdentify,
  goOnIf,
  identifyShort,
  recognise,
  rowIdentify,
} from './record';
import { RowEnd, scanRow } from './row';
import { isPlainField, readFixedSpan, readRowSpan } from './span';

function doneIf(instruction: usize, done: bool): usize {
  return done ? following(instruction) : DECLINE;
}

function runOne(operation: i32, instruction: usize): usize {
  const first = operand(instruction, 0);
  switch (operation) {
    case Read.NextByLength:
      return doneIf(instruction, nextByLength(first));
    case Read.NextByLengthWord:
      return doneIf(instruction, nextByLengthWord(first));
    case Read.NextByCount:
      return doneIf(instruction, nextRow(operation, first));
    case Read.SplitRow:
      return doneIf(instruction, scanRow(first, streamOf(first), startOf(first), endOf(first), RowEnd.Bound) != 0);
    case Read.AcceptFixed:
      return doneIf(instruction, acceptFixed(instruction));
    case Read.AcceptRow:
      return doneIf(instruction, acceptRow(instruction));
    case Read.CutWindow:
      return doneIf(instruction, cutWindow(first, operand(instruction, 1) + countIn(operand(instruction, 2))));
    case Read.FixedHasMore:
      return fixedHasMore(instruction);
    case Read.RowHasMore: {
      const position = operand(instruction, 2) + countIn(operand(instruction, 3));
      return goOnIf(instruction, position < load<u32>(operand(instruction, 1), VIEW_COUNT));
    }
    case Read.IsFiller: {
      const stream = operand(instruction, 1);
      return byteAt(startOf(stream)) == load<u32>(stream, STREAM_FILLER) ? DECLINE : first;
    }
    case Read.FixedIdentifyShort:
      return identifyShort(instruction);
    case Read.FixedIdentify:
      return fixedIdentify(instruction);
    case Read.RowIdentify:
      return rowIdentify(instruction);
    case Read.FixedText:
      return doneIf(instruction, fixedText(instruction));
    case Read.RowText:
      return doneIf(instruction, rowText(instruction) || readRowField(instruction));
    case Read.FixedNumber:
      return doneIf(instruction, fixedNumber(instruction) || readFixedField(instruction));
    case Read.RowNumber:
      return doneIf(instruction, rowNumber(instruction) || readRowField(instruction));
    case Read.FixedDate:
      return doneIf(instruction, fixedDate(instruction) || readFixedField(instruction));
    case Read.RowDate:
      return doneIf(instruction, rowDate(instruction) || readRowField(instruction));
    case Read.FixedFilledText:
    case Read.FixedField:
      return doneIf(instruction, readFixedField(instruction));
    case Read.RowFilledText:
    case Read.RowField:
      return doneIf(instruction, readRowField(instruction));
    case Read.Packed:
    case Read.Binary:
    case Read.IeeeFloat:
    case Read.IbmFloat:
      return doneIf(instruction, fixedBinary(instruction, operation));
    case Read.WholeLine: {
      const record = operand(instruction, 1);
      if (tagOf(record) != Tag.Bytes) return DECLINE;
      return doneIf(
        instruction,
        setRecoded(first, operand(instruction, 2), detailOf(record), startOf(record), endOf(record)),
      );
    }
    case Read.SplitObject:
      return doneIf(instruction, splitObject(instruction));
    case Read.IdentifyTag:
      return identifyTag(instruction);
    case Read.PassOver:
      passOver(instruction);
      return following(instruction);
  }
  return DECLINE;
}

/** Runs one instruction of this family, or several, and returns the next one or `DECLINE`. */
export function runRead(operation: i32, instruction: usize): usize {
  const cuts = operation == Read.NextLine || operation == Read.NextRow;
  let next = instruction;
  if (cuts) {
    const stream = operand(instruction, 0);
    if (!(operation == Read.NextLine ? inline.always(nextLine(stream)) : nextRow(operation, stream))) return DECLINE;
    next = inline.always(recognise(following(instruction)));
  }
  if (isPlainField(load<i32>(next), Read.FixedText)) next = readFixedSpan(next);
  else if (isPlainField(load<i32>(next), Read.RowText)) next = readRowSpan(next);
  return cuts || next != instruction ? next : runOne(operation, instruction);
}
