import { WORD } from '../../base/storage/bytes';
import { shortSpool } from '../../base/storage/spool';
import type { Memory } from '../memory';
import { sizeAt } from './entry';
import { Range } from './range';

/** The bytes of entries, one after another. */
export interface EntrySource {
  /** It has nothing yet, and cannot tell whether it has more. That happens only between entries. */
  readonly isWaiting?: boolean;
  readonly hasMore: boolean;
  /** Puts the next bytes into `target`, and returns their number. None means that it needs more room. */
  read(target: Uint8Array): number;
}

/** The part of a source that is in the kernel's memory. It may end in the middle of an entry. */
export class EntryWindow extends Range {
  private start = 0;

  constructor(
    memory: Memory,
    private capacity: number,
  ) {
    super(memory);
  }

  /** Whether there is another entry. If so, all of it is then at `next`. */
  fill(source: EntrySource): boolean {
    const { memory } = this;
    while (this.remaining < WORD || this.remaining < sizeAt(memory.bytes, this.next)) {
      if (!source.hasMore) {
        if (this.remaining > 0) throw shortSpool();
        return false;
      }
      this.moveTo(this.start || memory.allocate(this.capacity));
      const length = source.read(memory.bytes.subarray(this.end, this.start + this.capacity));
      this.end += length;
      if (length === 0) this.moveTo(memory.allocate((this.capacity *= 2)));
    }
    return true;
  }

  /** The address of the entry at `next`, which then moves past it. */
  takeEntry(): number {
    const entry = this.next;
    this.next += sizeAt(this.memory.bytes, entry);
    return entry;
  }

  /** A view of up to `most` bytes. */
  takeBytes(most: number = Infinity): Uint8Array {
    const bytes = this.memory.bytes.subarray(this.next, Math.min(this.end, this.next + most));
    this.next += bytes.length;
    return bytes;
  }

  drop(): void {
    this.next = this.end;
  }

  private moveTo(start: number): void {
    this.memory.bytes.copyWithin(start, this.next, this.end);
    this.end = start + this.remaining;
    this.next = this.start = start;
  }
}
