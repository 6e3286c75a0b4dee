// Slots as self-contained bytes: the one form in which values are spooled, sorted and handed to threads.
import { SLOT_SIZE, Tag } from './kernel/shared/memory-map';
import type { Memory } from './memory';
import type { Slot } from './slots';

/** Below this, copying byte by byte costs less than making a view to copy from. */
const SHORT_TEXT = 24;

export function pointsToBytes(tag: Tag): boolean {
  return tag === Tag.Text || tag === Tag.Large || tag === Tag.Bytes;
}

export class Packer {
  private bytes = new Uint8Array(1024);
  private words = new Int32Array(this.bytes.buffer);

  constructor(private readonly memory: Memory) {}

  /** The slots' values, 16 bytes each, then the text that they point to. The result is good until the next call. */
  pack(list: readonly Slot[]): Uint8Array {
    const source = this.memory.words;
    let end = list.length * SLOT_SIZE;
    this.reserve(end);
    for (let index = 0; index < list.length; index++) {
      const from = list[index]! >> 2;
      const first = source[from]!;
      const second = source[from + 1]!;
      const tag = source[from + 3]!;
      const hasText = pointsToBytes(tag);
      if (hasText) this.addText(first, second, end);
      const { words } = this;
      words[index * 4] = hasText ? end : first;
      words[index * 4 + 1] = hasText ? (end += second - first) : second;
      words[index * 4 + 2] = source[from + 2]!;
      words[index * 4 + 3] = tag;
    }
    return this.bytes.subarray(0, end);
  }

  /** Puts packed values into the slots, with their text in scratch space. */
  unpack(list: readonly Slot[], packed: Uint8Array): void {
    const { memory } = this;
    const start = (memory.scratchFor(packed.length + 3) + 3) & ~3;
    memory.bytes.set(packed, start);
    memory.keepScratch(start + packed.length);
    const { words } = memory;
    for (let index = 0; index < list.length; index++) {
      const to = list[index]! >> 2;
      const from = (start >> 2) + index * 4;
      const shift = pointsToBytes(words[from + 3]!) ? start : 0;
      words[to] = words[from]! + shift;
      words[to + 1] = words[from + 1]! + shift;
      words[to + 2] = words[from + 2]!;
      words[to + 3] = words[from + 3]!;
    }
  }

  private addText(start: number, end: number, at: number): void {
    this.reserve(at + end - start);
    const { bytes } = this;
    const source = this.memory.bytes;
    if (end - start > SHORT_TEXT) bytes.set(source.subarray(start, end), at);
    else for (let offset = 0; offset < end - start; offset++) bytes[at + offset] = source[start + offset]!;
  }

  private reserve(length: number): void {
    if (length <= this.bytes.length) return;
    const bytes = new Uint8Array(4 * Math.ceil(length / 2));
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.words = new Int32Array(bytes.buffer);
  }
}
