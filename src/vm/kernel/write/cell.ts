// Adding to a buffer. Bytes past its top mean nothing, so an operation may write there and still decline.
import {
  BUFFER_END,
  BUFFER_TOP,
  CELL_PAD,
  CELL_PREFIX,
  CELL_PREFIX_LENGTH,
  CELL_ROOM,
  CELL_SUFFIX,
  CELL_SUFFIX_LENGTH,
} from '../shared/write-descriptors';

export function topOf(buffer: usize): usize {
  return load<u32>(buffer, BUFFER_TOP);
}

export function setTop(buffer: usize, top: usize): void {
  store<u32>(buffer, top, BUFFER_TOP);
}

export function hasRoom(buffer: usize, length: usize): bool {
  return length <= <usize>load<u32>(buffer, BUFFER_END) - topOf(buffer);
}

export function fitsCell(buffer: usize, cell: usize, length: usize): bool {
  return hasRoom(buffer, length + load<u32>(cell, CELL_ROOM));
}

/** Returns where the value goes. */
export function writePrefix(top: usize, cell: usize): usize {
  v128.store(top, v128.load(cell, CELL_PREFIX));
  return top + load<u32>(cell, CELL_PREFIX_LENGTH);
}

export function writeSuffix(end: usize, cell: usize): usize {
  v128.store(end, v128.load(cell, CELL_SUFFIX));
  return end + load<u32>(cell, CELL_SUFFIX_LENGTH);
}

export function openCell(buffer: usize, cell: usize): usize {
  return writePrefix(topOf(buffer), cell);
}

export function closeCell(buffer: usize, cell: usize, end: usize): bool {
  setTop(buffer, writeSuffix(end, cell));
  return true;
}

/** Writes whole vectors of the pad character: at least one. */
export function fillPad(target: usize, cell: usize, length: i32): void {
  const pad = v128.load(cell, CELL_PAD);
  v128.store(target, pad);
  for (let done = 16; done < length; done += 16) v128.store(target + done, pad);
}

export function writeBytes(buffer: usize, start: usize, length: usize): bool {
  if (!hasRoom(buffer, length)) return false;
  const top = topOf(buffer);
  v128.store(top, v128.load(start));
  for (let done: usize = 16; done < length; done += 16) v128.store(top + done, v128.load(start + done));
  setTop(buffer, top + length);
  return true;
}

/** Writes the bytes that an address and a length stand for, if there are any such. */
export function writeSpan(buffer: usize, span: usize): bool {
  const start: usize = load<u32>(span);
  return start != 0 && writeBytes(buffer, start, load<u32>(span, 4));
}
