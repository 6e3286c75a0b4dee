// Slots as self-contained bytes: the one form in which values are spooled, sorted and handed to threads.
// `kernel/shared/entries.ts` lays it out.
import { readWord, withCapacity, WORD, writeWord } from '../base/storage/bytes';
import { PACKED_DETAIL, PACKED_INTEGER, PACKED_TAG, PACKED_WHOLE } from './kernel/shared/entries';
import { TAGS_OF_BYTES, type Tag } from './kernel/shared/memory-map';
import type { Memory } from './memory';
import type { Slot } from './slots';

/** Below this, copying byte by byte costs less than making a view to copy from. */
const SHORT_TEXT = 24;
/** The most that a slot takes, apart from its text. */
const LONGEST_HEAD = 1 + 3 * WORD;

export function pointsToBytes(tag: Tag): boolean {
  return ((TAGS_OF_BYTES >> tag) & 1) === 1;
}

function copyBytes(target: Uint8Array, at: number, source: Uint8Array, start: number, length: number): void {
  if (length > SHORT_TEXT) target.set(source.subarray(start, start + length), at);
  else for (let offset = 0; offset < length; offset++) target[at + offset] = source[start + offset]!;
}

export class Packer {
  private bytes: Uint8Array = new Uint8Array(1024);

  constructor(private readonly memory: Memory) {}

  /** The result is good until the next call. */
  pack(list: readonly Slot[]): Uint8Array {
    const { words, floats } = this.memory;
    let at = 0;
    for (const slot of list) {
      const first = words[slot >> 2]!;
      const second = words[(slot >> 2) + 1]!;
      const detail = words[(slot >> 2) + 2]!;
      let bits = words[(slot >> 2) + 3]!;
      const length = pointsToBytes(bits) ? second - first : undefined;
      const bytes = (this.bytes = withCapacity(this.bytes, at, at + LONGEST_HEAD + (length ?? 0)));
      const head = at++;
      if (detail !== 0) {
        bits |= PACKED_DETAIL;
        writeWord(bytes, at, detail);
        at += WORD;
      }
      const units = floats[slot >> 3]!;
      if (length !== undefined) {
        writeWord(bytes, at, length);
        copyBytes(bytes, at + WORD, this.memory.bytes, first, length);
        at += WORD + length;
      } else if (units > 0 && units >>> 0 === units) {
        bits |= PACKED_INTEGER;
        writeWord(bytes, at, units);
        at += WORD;
      } else if (first !== 0 || second !== 0) {
        bits |= PACKED_WHOLE;
        writeWord(bytes, at, first);
        writeWord(bytes, at + WORD, second);
        at += 2 * WORD;
      }
      bytes[head] = bits;
    }
    return this.bytes.subarray(0, at);
  }

  /** Puts packed values into the slots, with their text in scratch space. The bytes must not be a view of the memory. */
  unpack(list: readonly Slot[], packed: Uint8Array): void {
    const { memory } = this;
    let scratch = memory.scratchFor(packed.length);
    const { words, floats, bytes } = memory;
    let at = 0;
    const next = (): number => readWord(packed, (at += WORD) - WORD);
    for (const slot of list) {
      const bits = packed[at++]!;
      const index = slot >> 2;
      words[index + 3] = bits & PACKED_TAG;
      words[index + 2] = bits & PACKED_DETAIL ? next() : 0;
      if (pointsToBytes(bits & PACKED_TAG)) {
        const length = next();
        copyBytes(bytes, scratch, packed, at, length);
        at += length;
        words[index] = scratch;
        words[index + 1] = scratch += length;
      } else if (bits & PACKED_WHOLE) {
        words[index] = next();
        words[index + 1] = next();
      } else floats[slot >> 3] = bits & PACKED_INTEGER ? next() : 0;
    }
    memory.keepScratch(scratch);
  }
}
