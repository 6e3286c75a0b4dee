import { readWord, WORD } from './bytes';
import { SortBatch } from './sort-batch';
import { HEADER, type Entries } from './sort-entry';
import { Merge, RUN_BUFFER, type Run } from './sort-merge';
import type { Spool, Storage } from './spool';

const MOST_RUNS = 128;

/** A stable sort of payloads by the bytes of their keys. What passes the budget is spooled in runs, then merged. */
export class Sorter {
  private readonly batch: SortBatch;
  /** The runs that are merged at once. */
  private readonly width: number;
  private spool: Spool | undefined;
  private spare: Spool | undefined;
  private runs: Run[] = [];
  private sorted: Entries & { rewind(): void };

  constructor(
    private readonly storage: Storage,
    memoryBudget = 96 * 1024 * 1024,
  ) {
    this.sorted = this.batch = new SortBatch(memoryBudget);
    this.width = Math.max(2, Math.min(MOST_RUNS, Math.floor(memoryBudget / RUN_BUFFER)));
  }

  /** The key of the payload that `next` last gave: a view, good as long as that one. */
  get key(): Uint8Array {
    const { bytes, buffer, at } = this.sorted;
    return new Uint8Array(buffer, at + HEADER, readWord(bytes, at));
  }

  /** Copies both. */
  add(key: Uint8Array, payload: Uint8Array): void {
    if (!this.batch.hasRoom(key, payload)) this.spill();
    this.batch.add(key, payload);
  }

  /** Ends the adding, and rewinds. */
  finish(): void {
    if (this.runs.length === 0) {
      this.batch.sort();
    } else {
      if (this.batch.count > 0) this.spill();
      while (this.runs.length > this.width) this.mergeLevel();
      this.sorted = new Merge(this.spool!, this.runs);
    }
    this.rewind();
  }

  rewind(): void {
    this.sorted.rewind();
  }

  /** The next payload: a view, good until the next call. */
  next(): Uint8Array | undefined {
    if (!this.sorted.advance()) return undefined;
    const { bytes, buffer, at } = this.sorted;
    return new Uint8Array(buffer, at + HEADER + readWord(bytes, at), readWord(bytes, at + WORD));
  }

  clear(): void {
    if (this.runs.length > 0) this.spool?.clear();
    this.runs = [];
    this.batch.clear();
    this.sorted = this.batch;
  }

  private spill(): void {
    const spool = (this.spool ??= this.storage.createSpool());
    const start = spool.size;
    this.batch.sort();
    this.batch.writeTo(spool);
    this.batch.clear();
    this.runs.push({ start, end: spool.size });
  }

  /** Merges neighbouring runs, so that equal keys keep their order. */
  private mergeLevel(): void {
    const source = this.spool!;
    const target = this.spare ?? this.storage.createSpool();
    const merged: Run[] = [];
    for (let first = 0; first < this.runs.length; first += this.width) {
      const start = target.size;
      new Merge(source, this.runs.slice(first, first + this.width)).writeTo(target);
      merged.push({ start, end: target.size });
    }
    source.clear();
    [this.spool, this.spare, this.runs] = [target, source, merged];
  }
}
