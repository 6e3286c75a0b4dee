import { ENTRY_KEY_LENGTH, RANGE_END, RANGE_NEXT } from '../shared/entries';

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
