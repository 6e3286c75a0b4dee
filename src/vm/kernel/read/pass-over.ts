// Takes in records that a pass has nothing to do for, such as those of a chunk that another thread writes.
import { operand, signedOperand } from '../instruction';
import { OPERANDS } from '../shared/memory-map';
import { Read, STREAM_CURSOR, STREAM_FILLER } from '../shared/read-operations';
import { byteAt } from './bytes';
import { nextByLength, nextLine, nextRowUnsplit } from './next';

function cut(operation: i32, stream: usize): bool {
  if (operation == Read.NextLine) return inline.always(nextLine(stream));
  return operation == Read.NextRow ? inline.always(nextRowUnsplit(stream)) : nextByLength(stream);
}

export function passOver(instruction: usize): void {
  const stream = operand(instruction, 0);
  const operation = signedOperand(instruction, 1);
  const opening = load<u64>(instruction, OPERANDS + 8);
  const mask = load<u64>(instruction, OPERANDS + 16);
  let start: usize;
  do {
    start = load<u32>(stream, STREAM_CURSOR);
    if ((load<u64>(start) & mask) != opening || byteAt(start) == load<u32>(stream, STREAM_FILLER)) return;
  } while (inline.always(cut(operation, stream)));
}
