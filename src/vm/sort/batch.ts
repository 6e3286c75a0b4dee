import { entrySize, writeEntry } from '../entries/entry';
import type { EntrySource } from '../entries/entry-window';
import { Range } from '../entries/range';
import { ITEM_SIZE } from '../kernel/shared/entries';
import type { Memory } from '../memory';
import type { SortRoutines } from './routines';

/** Past this, the whole budget is taken at once: untouched pages cost nothing, while outgrown ones linger. */
const LARGE = 1024 * 1024;

/** The entries of a sorter that are in memory. Once sorted, it is a source of them for a window in the same memory. */
export class Batch implements EntrySource {
  count = 0;
  /** The size of the longest entry that it has sorted. */
  longest = 0;
  private start = 0;
  private length = 0;
  private capacity = 0;
  private index = 0;
  private readonly items: Range;

  constructor(
    private readonly memory: Memory,
    private readonly routines: SortRoutines,
    private readonly budget: number,
  ) {
    this.items = new Range(memory);
  }

  /** The memory that sorting it touches, with two items for each entry. */
  get size(): number {
    return this.length + 2 * ITEM_SIZE * this.count;
  }

  get hasMore(): boolean {
    return this.items.remaining > 0;
  }

  add(key: Uint8Array, payload: Uint8Array): void {
    const at = this.reserve(entrySize(key, payload));
    writeEntry(this.memory.bytes, at, key, payload);
    this.length += entrySize(key, payload);
    this.count++;
  }

  addEntries(entries: Uint8Array): void {
    const at = this.reserve(entries.length);
    this.memory.bytes.set(entries, at);
    this.length += entries.length;
    this.count += this.routines.countEntries(at, at + entries.length);
  }

  /** After the entries come their items, as much spare room, and the stack. */
  sort(): void {
    const { routines } = this;
    const end = this.reserve(ITEM_SIZE * (3 * this.count + 1));
    this.index = Math.ceil(end / ITEM_SIZE) * ITEM_SIZE;
    const spare = this.index + ITEM_SIZE * this.count;
    const bottom = spare + ITEM_SIZE * this.count;
    let stack = routines.indexEntries(this.start, end, this.index, bottom);
    this.longest = Math.max(this.longest, routines.longestEntry(this.index, spare));
    while (stack > bottom) stack = routines.sortItems(bottom, stack, spare);
    this.rewind();
  }

  rewind(): void {
    this.items.next = this.index;
    this.items.end = this.index + ITEM_SIZE * this.count;
  }

  read({ byteOffset, length }: Uint8Array): number {
    return this.routines.copyEntries(this.items.address, byteOffset, byteOffset + length) - byteOffset;
  }

  clear(): void {
    this.count = this.length = 0;
    this.rewind();
  }

  /** Makes room for `more` bytes after the entries, and returns their address. */
  private reserve(more: number): number {
    const needed = this.length + more;
    if (needed > this.capacity) {
      this.capacity = Math.max(2 * needed, needed > LARGE ? Math.ceil(1.5 * this.budget) : 0);
      const start = this.memory.allocate(this.capacity);
      this.memory.bytes.copyWithin(start, this.start, this.start + this.length);
      this.start = start;
    }
    return this.start + this.length;
  }
}
