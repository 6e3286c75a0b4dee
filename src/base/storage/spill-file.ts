import { readWord, withCapacity, WORD, writeWord } from './bytes';
import type { Spool, Storage } from './spool';
import { SpoolWindow } from './spool-window';

const BUFFER_SIZE = 256 * 1024;

/** Entries that are read back in the order in which they were added. Each is stored after its length. */
export class SpillFile {
  private spool: Spool | undefined;
  private window: SpoolWindow | undefined;
  /** The bytes in the spool. They end between two entries, and `tail` holds those after. */
  private spooled = 0;
  private tail: Uint8Array = new Uint8Array(0);
  private tailLength = 0;
  private cursor = 0;

  constructor(private readonly storage: Storage) {}

  /** Where `next` reads. */
  get position(): number {
    return this.cursor;
  }

  /** The position after the last entry. */
  get size(): number {
    return this.spooled + this.tailLength;
  }

  append(entry: Uint8Array): void {
    const at = this.reserve(WORD + entry.length);
    writeWord(this.tail, at, entry.length);
    this.tail.set(entry, at + WORD);
  }

  rewind(): void {
    this.cursor = 0;
  }

  /** Goes to what `position` or `size` once was. */
  seek(position: number): void {
    this.cursor = position;
  }

  /** The next entry: a view, good until the next call on this spill file. */
  next(): Uint8Array | undefined {
    const { cursor, window } = this;
    if (window && cursor < this.spooled) {
      const header = window.show(cursor, WORD);
      const length = readWord(window.bytes, header);
      const start = window.show(cursor, WORD + length) + WORD;
      this.cursor += WORD + length;
      return new Uint8Array(window.buffer, start, length);
    }
    if (cursor >= this.size) return undefined;
    const start = cursor - this.spooled + WORD;
    const length = readWord(this.tail, start - WORD);
    this.cursor += WORD + length;
    return this.tail.subarray(start, start + length);
  }

  clear(): void {
    if (this.spooled > 0) this.spool?.clear();
    this.window?.forget();
    this.spooled = this.tailLength = this.cursor = 0;
  }

  /** A copy of what lies between two positions, for `load`. */
  excerpt(from: number, to: number): Uint8Array {
    const copy = new Uint8Array(to - from);
    const fromSpool = this.spool && from < this.spooled ? this.spool.read(from, copy) : 0;
    if (to > this.spooled) copy.set(this.tail.subarray(from + fromSpool - this.spooled, to - this.spooled), fromSpool);
    return copy;
  }

  /** Replaces the content with another spill file's excerpt, and rewinds. */
  load(excerpt: Uint8Array): void {
    this.clear();
    const at = this.reserve(excerpt.length);
    this.tail.set(excerpt, at);
  }

  /** Adds `length` bytes to the tail, and returns where they are. */
  private reserve(length: number): number {
    if (this.tailLength > 0 && this.tailLength + length > BUFFER_SIZE) this.flush();
    const at = this.tailLength;
    this.tail = withCapacity(this.tail, at, at + length);
    this.tailLength += length;
    return at;
  }

  private flush(): void {
    this.spool ??= this.storage.createSpool();
    this.window ??= new SpoolWindow(this.spool, BUFFER_SIZE);
    this.spool.append(this.tail.subarray(0, this.tailLength));
    this.spooled += this.tailLength;
    this.tailLength = 0;
  }
}
