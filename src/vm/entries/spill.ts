import { SpillFile } from '../../base/storage/spill-file';
import type { Storage } from '../../base/storage/spool';
import type { Assembler } from '../assembler';
import type { Label, Machine } from '../machine';
import type { Slot } from '../slots';
import { EntryReader } from './entry-reader';
import type { EntrySource } from './entry-window';
import { EntryWriter } from './entry-writer';
import { SlotList } from './slot-list';

/** It goes to a spool only once it holds this much. */
const IN_MEMORY = 2 * 1024 * 1024;

/** A spill file that programs write and read, through a buffer for each in the machine's memory. */
export class Spill implements EntrySource {
  readonly writer: EntryWriter;
  readonly reader: EntryReader;
  private file: SpillFile;

  constructor(
    private readonly machine: Machine,
    private readonly storage: Storage,
  ) {
    this.file = new SpillFile(storage, IN_MEMORY);
    this.writer = new EntryWriter(machine, () => void this.flushed());
    this.reader = new EntryReader(machine, () => this);
  }

  /** Where the next entry is read. */
  get position(): number {
    return this.file.position - this.reader.remaining;
  }

  get size(): number {
    return this.file.size + this.writer.length;
  }

  get hasMore(): boolean {
    return this.file.position < this.size;
  }

  emitAppend(code: Assembler, slots: Slot[]): void {
    this.writer.emitPack(code, new SlotList(this.machine.memory, slots));
  }

  emitNext(code: Assembler, slots: Slot[], atEnd: Label): void {
    this.reader.emitUnpack(code, new SlotList(this.machine.memory, slots), atEnd);
  }

  read(target: Uint8Array): number {
    return this.flushed().read(target);
  }

  rewind(): void {
    this.reader.drop();
    this.file.rewind();
  }

  clear(): void {
    this.reader.drop();
    this.writer.take();
    this.file.clear();
  }

  /** Empties it for another run, whose storage is another. */
  reset(): void {
    this.file = new SpillFile(this.storage, IN_MEMORY);
    this.clear();
  }

  /** A copy of what lies between two positions, for `load`. */
  excerpt(from: number, to: number): Uint8Array {
    return this.flushed().excerpt(from, to);
  }

  /** Replaces the content with an excerpt, and rewinds. */
  load(excerpt: Uint8Array): void {
    this.clear();
    this.file.appendEntries(excerpt);
  }

  /** Forgets the entries that were read, if few are left. Positions then count from the next. */
  dropRead(): void {
    if (this.position > 0) this.file.dropBefore(this.position);
  }

  private flushed(): SpillFile {
    if (this.writer.length > 0) this.file.appendEntries(this.writer.take());
    return this.file;
  }
}
