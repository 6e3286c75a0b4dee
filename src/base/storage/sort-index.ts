// Sorts an index of entries without a comparison callback. Each entry has two words: where it is, then three bytes of
// its key. Taken as one little-endian 64-bit number, the runtime's own sort orders them by those bytes and then by
// place, which keeps equal keys in the order of their arrival. Entries that tie are sorted again on the next bytes.
import { readWord } from './bytes';
import { compareKeys, HEADER } from './sort-entry';

const STEP = 3;
/** In the last byte of a prefix, which otherwise counts the key's remaining bytes: the key goes on. */
const GOES_ON = STEP + 1;
/** Up to this many entries, comparing whole keys costs less than a call of the runtime's sort. */
const FEW = 10;

export function sortIndex(bytes: Uint8Array, index: Uint32Array, count: number): void {
  const pairs = new BigUint64Array(index.buffer, 0, count);
  const pending = [0, count, 0];
  while (pending.length > 0) {
    const known = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    if (end - start <= FEW) {
      sortFew(bytes, index, start, end, known);
      continue;
    }
    const depth = sharedLength(bytes, index, start, end, known);
    for (let entry = start; entry < end; entry++) index[entry * 2 + 1] = prefix(bytes, index[entry * 2]!, depth);
    pairs.subarray(start, end).sort();
    for (let first = start, next = start + 1; first < end; first = next++) {
      const shared = index[first * 2 + 1]!;
      while (next < end && index[next * 2 + 1] === shared) next++;
      if (next - first > 1 && (shared & 0xff) === GOES_ON) pending.push(first, next, depth + STEP);
    }
  }
}

/** How many bytes all these keys start with. */
function sharedLength(bytes: Uint8Array, index: Uint32Array, start: number, end: number, known: number): number {
  const first = index[start * 2]!;
  let shared = readWord(bytes, first);
  for (let entry = start + 1; entry < end && shared > known; entry++) {
    const at = index[entry * 2]!;
    const bound = Math.min(shared, readWord(bytes, at));
    shared = known;
    while (shared < bound && bytes[at + HEADER + shared] === bytes[first + HEADER + shared]) shared++;
  }
  return shared;
}

function prefix(bytes: Uint8Array, at: number, depth: number): number {
  const remaining = readWord(bytes, at) - depth;
  const from = at + HEADER + depth;
  let word = Math.min(remaining, GOES_ON);
  if (remaining > 0) word |= bytes[from]! << 24;
  if (remaining > 1) word |= bytes[from + 1]! << 16;
  if (remaining > 2) word |= bytes[from + 2]! << 8;
  return word;
}

function sortFew(bytes: Uint8Array, index: Uint32Array, start: number, end: number, depth: number): void {
  for (let entry = start + 1; entry < end; entry++) {
    const at = index[entry * 2]!;
    let place = entry;
    for (; place > start && compareKeys(bytes, index[place * 2 - 2]!, bytes, at, depth) > 0; place--) {
      index[place * 2] = index[place * 2 - 2]!;
    }
    index[place * 2] = at;
  }
}
