// Slots as self-contained bytes: the one form in which values are spooled, sorted and handed to threads.
import { SLOT_SIZE } from '../kernel/shared/memory-map';
import type { Machine } from './machine';
import type { Slot } from './slots';

/** A copy of the slots' values: 16 bytes each, then the text that they point to. */
export function pack({ memory, slots }: Machine, list: readonly Slot[]): Uint8Array {
  let length = list.length * SLOT_SIZE;
  for (const slot of list) if (slots.holdsBytes(slot)) length += slots.bytesOf(slot).length;
  const packed = new Uint8Array(length);
  const words = new Int32Array(packed.buffer, 0, list.length * 4);
  let end = list.length * SLOT_SIZE;
  list.forEach((slot, index) => {
    for (let word = 0; word < 4; word++) words[index * 4 + word] = memory.words[(slot >> 2) + word]!;
    if (!slots.holdsBytes(slot)) return;
    const text = slots.bytesOf(slot);
    packed.set(text, end);
    words[index * 4] = end;
    words[index * 4 + 1] = end += text.length;
  });
  return packed;
}

/** Puts packed values into the slots, with their text in scratch space. */
export function unpack({ memory, slots }: Machine, list: readonly Slot[], packed: Uint8Array): void {
  const start = (memory.scratchFor(packed.length + 3) + 3) & ~3;
  memory.bytes.set(packed, start);
  memory.keepScratch(start + packed.length);
  const { words } = memory;
  list.forEach((slot, index) => {
    for (let word = 0; word < 4; word++) words[(slot >> 2) + word] = words[(start >> 2) + index * 4 + word]!;
    if (!slots.holdsBytes(slot)) return;
    words[slot >> 2]! += start;
    words[(slot >> 2) + 1]! += start;
  });
}
