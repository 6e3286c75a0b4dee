import { Fault } from '../base/diagnostics/fault';
import { SLOT_SIZE, Tag } from './kernel/shared/memory-map';
import { isExact, type Value } from '../base/values/value';
import type { Memory } from './memory';
import { pointsToBytes } from './packing';

/** The address of 16 bytes that hold one value. */
export type Slot = number;

/** Thrown on reaching a value whose own fault is already reported, so that it is not reported again. */
export const BROKEN = new Fault('broken-value', 'the value could not be read');

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const LARGEST = BigInt(Number.MAX_SAFE_INTEGER);

/** Moves values between slots and the slow path. */
export class Slots {
  /** The slots that outlive a record. Between records they are all that a run remembers. */
  readonly kept: Slot[] = [];

  /** The slots that never change. */
  readonly constants = new Set<Slot>();

  constructor(private readonly memory: Memory) {}

  /** A slot whose text is good only until the next record is read. */
  temporary(): Slot {
    return this.memory.allocate(SLOT_SIZE, 0);
  }

  /** A slot that lasts from record to record, and that a thread is handed. Every run starts with it empty. */
  state(): Slot {
    const slot = this.temporary();
    this.kept.push(slot);
    return slot;
  }

  constant(value: Value): Slot {
    const slot = this.temporary();
    this.constants.add(slot);
    this.set(slot, value);
    if (this.holdsBytes(slot)) {
      const content = this.bytesOf(slot).slice();
      const start = this.memory.store(content);
      this.memory.words.set([start, start + content.length], slot >> 2);
    }
    return slot;
  }

  tag(slot: Slot): Tag {
    return this.memory.words[(slot >> 2) + 3]!;
  }

  setTag(slot: Slot, tag: Tag): void {
    this.memory.words[(slot >> 2) + 3] = tag;
  }

  holdsBytes(slot: Slot): boolean {
    return pointsToBytes(this.tag(slot));
  }

  /** A view of the bytes that a slot points to, good until the next allocation. */
  bytesOf(slot: Slot): Uint8Array {
    const { bytes, words } = this.memory;
    return bytes.subarray(words[slot >> 2], words[(slot >> 2) + 1]);
  }

  /** A whole number that the engine itself keeps, such as a position or a tally. */
  count(slot: Slot): number {
    return this.tag(slot) === Tag.Number ? this.memory.floats[slot >> 3]! : 0;
  }

  /** The units of a number, whatever the slot's tag. */
  units(slot: Slot): number {
    return this.memory.floats[slot >> 3]!;
  }

  copy(slot: Slot, source: Slot): void {
    this.memory.words.copyWithin(slot >> 2, source >> 2, (source + SLOT_SIZE) >> 2);
  }

  setCount(slot: Slot, count: number): void {
    this.setWords(slot, 0, 0, 0, Tag.Number);
    this.memory.floats[slot >> 3] = count;
  }

  get(slot: Slot): Value {
    const { words, floats } = this.memory;
    const index = slot >> 2;
    switch (this.tag(slot)) {
      case Tag.Empty:
        return null;
      case Tag.Text:
        return decoder.decode(this.bytesOf(slot));
      case Tag.Number:
        return { units: BigInt(floats[slot >> 3]!), scale: words[index + 2]! };
      case Tag.Large:
        return { units: BigInt(decoder.decode(this.bytesOf(slot))), scale: words[index + 2]! };
      case Tag.Boolean:
        return words[index] !== 0;
      case Tag.Date: {
        const day = words[index]!;
        return {
          year: day >> 9,
          month: (day >> 5) & 15,
          day: day & 31,
          time: words[index + 1]!,
          parts: words[index + 2]!,
        };
      }
      case Tag.Broken:
        throw BROKEN;
      case Tag.Bytes:
        throw new Error('only the reader can make a value of raw bytes');
    }
  }

  set(slot: Slot, value: Value): void {
    if (value === null || value === '') this.setTag(slot, Tag.Empty);
    else if (typeof value === 'string') this.setText(slot, value, 0, Tag.Text);
    else if (typeof value === 'boolean') this.setWords(slot, Number(value), 0, 0, Tag.Boolean);
    else if (!isExact(value)) {
      this.setWords(slot, (value.year << 9) | (value.month << 5) | value.day, value.time, value.parts, Tag.Date);
    } else if (value.units > LARGEST || value.units < -LARGEST) {
      this.setText(slot, value.units.toString(), value.scale, Tag.Large);
    } else {
      this.setWords(slot, 0, 0, value.scale, Tag.Number);
      this.memory.floats[slot >> 3] = Number(value.units);
    }
  }

  setWords(slot: Slot, first: number, second: number, detail: number, tag: Tag): void {
    const { words } = this.memory;
    const index = slot >> 2;
    words[index] = first;
    words[index + 1] = second;
    words[index + 2] = detail;
    words[index + 3] = tag;
  }

  private setText(slot: Slot, text: string, detail: number, tag: Tag): void {
    const room = text.length * 3;
    const start = this.memory.scratchFor(room);
    const end = start + encoder.encodeInto(text, this.memory.bytes.subarray(start, start + room)).written;
    this.memory.keepScratch(end);
    this.setWords(slot, start, end, detail, tag);
  }
}
