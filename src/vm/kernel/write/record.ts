import { BUFFER_RECORD, LENGTH_WORD_SIZE } from '../shared/write-descriptors';
import { hasRoom, setTop, topOf } from './cell';
import { countFollowers } from './text';

function recordOf(buffer: usize): usize {
  return load<u32>(buffer, BUFFER_RECORD);
}

export function openRecord(buffer: usize, reserved: usize): bool {
  if (!hasRoom(buffer, LENGTH_WORD_SIZE)) return false;
  const top = topOf(buffer);
  store<u32>(buffer, top, BUFFER_RECORD);
  store<u32>(top, 0);
  setTop(buffer, top + reserved);
  return true;
}

export function dropDelimiter(buffer: usize, length: usize, blank: i32, reserved: usize): bool {
  const top = topOf(buffer) - length;
  if (top <= recordOf(buffer) + reserved || <i32>load<u8>(recordOf(buffer)) == blank) return false;
  setTop(buffer, top);
  return true;
}

export function dropComma(buffer: usize, comma: i32): bool {
  setTop(buffer, topOf(buffer) - <usize>(<i32>load<u8>(topOf(buffer) - 1) == comma));
  return true;
}

export function padRecord(buffer: usize, size: i32, space: i32, countsCharacters: bool): bool {
  const length = <i32>(topOf(buffer) - recordOf(buffer));
  const spare = size - length + (countsCharacters ? countFollowers(recordOf(buffer), length) : 0);
  if (spare < 0 || !hasRoom(buffer, spare)) return false;
  memory.fill(topOf(buffer), <u8>space, spare);
  setTop(buffer, topOf(buffer) + spare);
  return true;
}

export function writeLengthWord(buffer: usize, uncounted: u32, longest: u32, littleEndian: bool): bool {
  const length = <u32>(topOf(buffer) - recordOf(buffer));
  if (length > longest) return false;
  const shifted = (length - uncounted) << 16;
  store<u32>(recordOf(buffer), littleEndian ? shifted : bswap<u32>(shifted));
  return true;
}
