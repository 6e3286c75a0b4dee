import { readWord, withCapacity, WORD, writeWord } from './bytes';
import { shortSpool, type Spool, type Storage } from './spool';

const BUFFER_SIZE = 256 * 1024;

/** The part of a spool that is in memory. It reads ahead, so that going through in order takes few reads. */
class SpoolWindow {
  bytes: Uint8Array;
  /** `bytes.buffer`, which costs a call into the runtime each time it is asked for. */
  buffer: ArrayBuffer;
  private start = 0;
  private end = 0;

  constructor(
    private readonly spool: Spool,
    size: number,
  ) {
    this.buffer = new ArrayBuffer(size);
    this.bytes = new Uint8Array(this.buffer);
  }

  /** Brings `length` bytes from `position` into `bytes`, which it may replace, and returns where they are. */
  show(position: number, length: number): number {
    if (position >= this.start && position + length <= this.end) return position - this.start;
    if (length > this.bytes.length) {
      this.buffer = new ArrayBuffer(length);
      this.bytes = new Uint8Array(this.buffer);
    }
    this.start = position;
    this.end = position + this.spool.read(position, this.bytes);
    if (this.end < position + length) throw shortSpool();
    return 0;
  }

  /** For a spool whose content has changed. */
  forget(): void {
    this.start = this.end = 0;
  }
}

/** Entries that are read back in the order in which they were added. Each is stored after its length. */
export class SpillFile {
  private spool: Spool | undefined;
  private window: SpoolWindow | undefined;
  /** The bytes in the spool. They end between two entries, and `tail` holds those after. */
  private spooled = 0;
  private tail: Uint8Array = new Uint8Array(0);
  private tailLength = 0;
  private cursor = 0;

  constructor(
    private readonly storage: Storage,
    private readonly inMemory: number = BUFFER_SIZE,
  ) {}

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

  /** Adds whole entries, as `read` and `excerpt` give them. */
  appendEntries(entries: Uint8Array): void {
    const at = this.reserve(entries.length);
    this.tail.set(entries, at);
  }

  /** Fills `target` with the next bytes, which may end inside an entry. It returns their number. */
  read(target: Uint8Array): number {
    const length = Math.min(target.length, this.size - this.cursor);
    this.copy(this.cursor, target.subarray(0, length));
    this.cursor += length;
    return length;
  }

  /** Forgets what lies before a position, which becomes 0, unless much would have to be moved. */
  dropBefore(position: number): void {
    if (this.size - position > this.inMemory) return;
    const cursor = this.cursor - position;
    if (this.spooled > 0) {
      const rest = this.excerpt(position, this.size);
      this.clear();
      this.appendEntries(rest);
    } else {
      this.tail.copyWithin(0, position, this.tailLength);
      this.tailLength -= position;
    }
    this.cursor = cursor;
  }

  /** A copy of what lies between two positions. */
  excerpt(from: number, to: number): Uint8Array {
    return this.copy(from, new Uint8Array(to - from));
  }

  private copy(from: number, target: Uint8Array): Uint8Array {
    const inSpool = Math.max(0, Math.min(target.length, this.spooled - from));
    if (inSpool > 0 && this.spool!.read(from, target) < inSpool) throw shortSpool();
    const start = Math.max(0, from - this.spooled);
    target.set(this.tail.subarray(start, start + target.length - inSpool), inSpool);
    return target;
  }

  /** Adds `length` bytes to the tail, and returns where they are. */
  private reserve(length: number): number {
    if (this.tailLength > 0 && this.tailLength + length > this.inMemory) this.flush();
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
