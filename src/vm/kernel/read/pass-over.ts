// Takes in records that a pass has nothing to do for, such as those of a chunk that another thread writes.
import {
  CutBy,
  Form,
  STREAM_COMMENT,
  STREAM_CURSOR,
  STREAM_DELIMITER,
  STREAM_END,
  STREAM_ESCAPE,
  STREAM_FILLER,
  STREAM_HELD_BACK,
  STREAM_LENGTH,
  STREAM_LONGEST,
  STREAM_NEXT_LINE,
  STREAM_NUMBER,
  STREAM_PHYSICAL_NUMBER,
  STREAM_QUALIFIER,
  StreamFlag,
} from '../shared/read-descriptors';
import { byteAt, CARRIAGE_RETURN, LINE_FEED, SPACE, splat } from './bytes';
import { hasFlag } from './encoding';
import { afterLineEnd, nextByLength, nextLine, nextRowUnsplit, take } from './next';
import { maskOf } from './row';

const BLOCK: usize = 64;
/** After a search for plain lines that found none, this many records are taken one by one. */
const PATIENCE = 8;

function takeOne(cut: CutBy, stream: usize): bool {
  if (cut == CutBy.Line) return inline.always(nextLine(stream));
  return cut == CutBy.Row ? inline.always(nextRowUnsplit(stream)) : nextByLength(stream);
}

function opens(stream: usize, start: usize, opening: usize): bool {
  return (
    (load<u64>(start) & load<u64>(opening, 8)) == load<u64>(opening) &&
    byteAt(start) != load<u32>(stream, STREAM_FILLER)
  );
}

function unusualIn(position: usize, qualifier: v128, escape: v128): v128 {
  const bytes = v128.load(position);
  return v128.or(i8x16.lt_s(bytes, splat(SPACE)), v128.or(i8x16.eq(bytes, qualifier), i8x16.eq(bytes, escape)));
}

function add(count: usize, step: f64): void {
  store<f64>(count, load<f64>(count) + step);
}

/**
 * Takes lines of printable ASCII with nothing quoted, each followed by another such. The ends of a block's lines are found
 * at once, so no line waits for the one before.
 */
function takePlain(stream: usize, opening: usize, longest: usize): bool {
  const end: usize = load<u32>(stream, STREAM_END);
  const qualifier = splat(load<u32>(stream, STREAM_QUALIFIER));
  const escape = splat(load<u32>(stream, STREAM_ESCAPE));
  let start: usize = load<u32>(stream, STREAM_CURSOR);
  let last: usize = 0;
  let beforeLast: usize = 0;
  let count = 0;
  let stops: u64 = 0;
  for (let block = start; !stops && block + BLOCK < end; block += BLOCK) {
    const first = inline.always(unusualIn(block, qualifier, escape));
    const second = inline.always(unusualIn(block + 16, qualifier, escape));
    const third = inline.always(unusualIn(block + 32, qualifier, escape));
    const fourth = inline.always(unusualIn(block + 48, qualifier, escape));
    for (stops = inline.always(maskOf(first, second, third, fourth)); stops; stops &= stops - 1) {
      const stop = block + <usize>ctz(stops);
      if (stop < start) continue;
      const byte = byteAt(start);
      if ((byteAt(stop) != LINE_FEED && byteAt(stop) != CARRIAGE_RETURN) || stop - start > longest) break;
      if (byte <= SPACE || byte == load<u32>(stream, STREAM_COMMENT) || byte == load<u32>(stream, STREAM_DELIMITER))
        break;
      if (!inline.always(opens(stream, start, opening))) break;
      beforeLast = last;
      last = start;
      start = inline.always(afterLineEnd(stream, stop, end));
      count++;
    }
  }
  if (count < 2) return false;
  add(stream + STREAM_NEXT_LINE, count - 2);
  add(stream + STREAM_NUMBER, count - 2);
  add(stream + STREAM_PHYSICAL_NUMBER, count - 2);
  store<u32>(stream, beforeLast, STREAM_CURSOR);
  let stop = last;
  while (byteAt(stop - 1) < SPACE) stop--;
  return take(stream, beforeLast, stop, last, Form.Ascii, 1);
}

export function passOver(stream: usize, cut: CutBy, opening: usize): bool {
  const isUnusual =
    hasFlag(stream, StreamFlag.Ebcdic | StreamFlag.Terminated) || load<i32>(stream, STREAM_HELD_BACK) > 1;
  const mayBePlain = cut != CutBy.Length && !isUnusual;
  // A row that is shorter than the limit on values cannot have too many.
  const longest = min(
    load<u32>(stream, STREAM_LONGEST),
    cut == CutBy.Row ? load<u32>(stream, STREAM_LENGTH) - 1 : u32.MAX_VALUE,
  );
  let wait = 0;
  do {
    if (mayBePlain && --wait < 0) wait = takePlain(stream, opening, longest) ? 1 : PATIENCE;
  } while (
    inline.always(opens(stream, load<u32>(stream, STREAM_CURSOR), opening)) &&
    inline.always(takeOne(cut, stream))
  );
  return true;
}
