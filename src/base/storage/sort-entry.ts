// A sorter's entry is the same in memory and in a spool: the key's length, the payload's length, the key, the payload.
import { readWord, WORD } from './bytes';

export const HEADER = 2 * WORD;

/** Entries in order. After `advance` has answered true, the current one is at `at` in `bytes`. */
export interface Entries {
  advance(): boolean;
  readonly bytes: Uint8Array;
  /** The buffer that `bytes` covers from its start. */
  readonly buffer: ArrayBuffer;
  readonly at: number;
}

export function entryLength(bytes: Uint8Array, at: number): number {
  return HEADER + readWord(bytes, at) + readWord(bytes, at + WORD);
}

/** Below zero if the left entry's key comes first. The keys are known to agree in their first `depth` bytes. */
export function compareKeys(
  left: Uint8Array,
  leftAt: number,
  right: Uint8Array,
  rightAt: number,
  depth: number,
): number {
  const leftLength = readWord(left, leftAt);
  const rightLength = readWord(right, rightAt);
  const end = HEADER + Math.min(leftLength, rightLength);
  for (let index = HEADER + depth; index < end; index++) {
    const difference = left[leftAt + index]! - right[rightAt + index]!;
    if (difference !== 0) return difference;
  }
  return leftLength - rightLength;
}
