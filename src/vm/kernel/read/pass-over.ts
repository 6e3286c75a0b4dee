// Takes in records that a pass has nothing to do for, such as those of a chunk that another thread writes.
import { CutBy, STREAM_CURSOR, STREAM_FILLER } from '../shared/read-descriptors';
import { byteAt } from './bytes';
import { nextByLength, nextLine, nextRowUnsplit } from './next';

function take(cut: CutBy, stream: usize): bool {
  if (cut == CutBy.Line) return inline.always(nextLine(stream));
  return cut == CutBy.Row ? inline.always(nextRowUnsplit(stream)) : nextByLength(stream);
}

export function passOver(stream: usize, cut: CutBy, opening: usize): bool {
  const bytes = load<u64>(opening);
  const mask = load<u64>(opening, 8);
  let start: usize;
  do {
    start = load<u32>(stream, STREAM_CURSOR);
    if ((load<u64>(start) & mask) != bytes || byteAt(start) == load<u32>(stream, STREAM_FILLER)) break;
  } while (inline.always(take(cut, stream)));
  return true;
}
