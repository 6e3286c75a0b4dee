import type { Assembler } from '../assembler';
import { DESCENDING } from '../kernel/shared/entries';
import { Tag } from '../kernel/shared/memory-map';
import type { Machine } from '../machine';
import { Op } from '../opcodes';
import type { Slot } from '../slots';
import { SortKey } from '../sort/sort-key';
import { entrySize, writeEntry } from './entry';
import { Range } from './range';
import { SlotList } from './slot-list';

const FIRST_CAPACITY = 32 * 1024;

export interface KeyPart {
  slot: Slot;
  descending?: boolean;
}

/** Entries that a program has packed, in its own memory. */
export class EntryWriter extends Range {
  private start = 0;
  private readonly key = new SortKey();

  /** When it is full, it calls `drain`, which may `take` the entries. Otherwise it grows. */
  constructor(
    private readonly machine: Machine,
    private readonly drain?: () => void,
  ) {
    super(machine.memory);
  }

  get length(): number {
    return this.next - this.start;
  }

  /** Empties it. The bytes are good until the machine runs again. */
  take(): Uint8Array {
    const entries = this.memory.bytes.subarray(this.start, this.next);
    this.next = this.start;
    return entries;
  }

  emitPack(code: Assembler, values: SlotList, key: readonly KeyPart[] = []): void {
    const parts = new SlotList(
      this.memory,
      key.map(({ slot, descending }) => slot + (descending ? DESCENDING : 0)),
    );
    code.emit(Op.Pack, [this.address, parts.address, values.address], () =>
      this.add(this.keyOf(parts.slots), this.machine.packer.pack(values.slots)),
    );
  }

  private keyOf(parts: readonly number[]): Uint8Array {
    const { key } = this;
    const { slots } = this.machine;
    key.reset();
    for (const part of parts) {
      const [slot, descending] = [part & ~DESCENDING, (part & DESCENDING) !== 0];
      if (slots.tag(slot) === Tag.Text) key.addText(slots.bytesOf(slot), descending);
      else key.addValue(slots.tag(slot) === Tag.Broken ? null : slots.get(slot), descending);
    }
    return key.bytes();
  }

  private add(key: Uint8Array, payload: Uint8Array): void {
    const size = entrySize(key, payload);
    if (size > this.remaining) this.drain?.();
    if (size > this.remaining) this.grow(Math.max(FIRST_CAPACITY, 2 * (this.length + size)));
    writeEntry(this.memory.bytes, this.next, key, payload);
    this.next += size;
  }

  private grow(capacity: number): void {
    const start = this.memory.allocate(capacity);
    this.memory.bytes.copyWithin(start, this.start, this.next);
    [this.next, this.end, this.start] = [start + this.length, start + capacity, start];
  }
}
