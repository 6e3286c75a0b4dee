import { ENTRY_KEY_LENGTH, RANGE_END, RANGE_NEXT } from '../shared/entries';

export const CACHE_LINE = 64;
/** Takes what is loaded only to bring it into the cache, so that the loads are not optimised away. */
export const SINK = memory.data(4);

export function sizeOf(entry: usize): usize {
  return 4 + load<u32>(entry);
}

export function keyLengthOf(entry: usize): usize {
  return load<u32>(entry, ENTRY_KEY_LENGTH);
}

export function holdsEntry(range: usize): bool {
  const entry: usize = load<u32>(range, RANGE_NEXT);
  const length = load<u32>(range, RANGE_END) - entry;
  return length >= 4 && length >= sizeOf(entry);
}
