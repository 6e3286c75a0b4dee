import { BufferedSpool } from '../../base/storage/buffered-spool';
import type { Spool, Storage } from '../../base/storage/spool';
import { keyAt, payloadAt } from '../entries/entry';
import { EntryWindow, type EntrySource } from '../entries/entry-window';
import { MOST_RUNS } from '../kernel/shared/entries';
import { Memory } from '../memory';
import { Batch } from './batch';
import { Merge, RUN_BUFFER, SpooledRun, type Run } from './merge';
import { sortRoutines } from './routines';

/** A larger batch waits longer for memory, and a smaller one makes more runs to merge. */
const USUAL_BATCH = 4 * 1024 * 1024;
/** Past this many runs, batches grow with what is spooled, so that one merge still takes all. */
const USUAL_RUNS = 128;
const WINDOW = 256 * 1024;

/**
 * A stable sort of entries by the bytes of their keys, in a memory of its own. It sorts them in batches, spools each as a
 * run, and merges the runs. The budget holds a batch and the first runs. The sorted entries are taken with only one of
 * `next`, `nextEntries` and `read`.
 */
export class Sorter implements EntrySource {
  private readonly memory = new Memory();
  private readonly window = new EntryWindow(this.memory, WINDOW);
  private readonly batch: Batch;
  private readonly merge: Merge;
  private readonly largestBatch: number;
  private readonly spool: Spool;
  private runs: SpooledRun[] = [];
  private sorted: Run | undefined;
  private current = 0;

  constructor(
    storage: Storage,
    private readonly memoryBudget = 96 * 1024 * 1024,
  ) {
    const routines = sortRoutines(this.memory);
    this.largestBatch = memoryBudget / 6;
    this.spool = new BufferedSpool(storage, Math.floor(memoryBudget - this.largestBatch));
    this.batch = new Batch(this.memory, routines, this.largestBatch);
    this.merge = new Merge(this.memory, routines);
  }

  /** The key of the payload that `next` last gave: a view, good as long as that one. */
  get key(): Uint8Array {
    return keyAt(this.memory.bytes, this.current);
  }

  get hasMore(): boolean {
    return this.window.remaining > 0 || this.window.fill(this.sorted!);
  }

  /** Whether the next entries would start another batch. */
  get isFull(): boolean {
    return this.batch.size >= Math.min(this.largestBatch, Math.max(USUAL_BATCH, this.spool.size / USUAL_RUNS));
  }

  /** Copies both. */
  add(key: Uint8Array, payload: Uint8Array): void {
    if (this.isFull) this.spill();
    this.batch.add(key, payload);
  }

  /** Copies whole entries. */
  addEntries(entries: Uint8Array): void {
    if (this.isFull) this.spill();
    this.batch.addEntries(entries);
  }

  /** Takes entries that were sorted elsewhere, as a run of their own or else as more of the one before. */
  addSorted(entries: Uint8Array, startsRun: boolean): void {
    if (this.batch.count > 0) this.spill();
    const { spool } = this;
    const start = startsRun ? spool.size : this.runs.pop()!.start;
    spool.append(entries);
    this.runs.push(new SpooledRun(spool, start, spool.size));
  }

  /** Ends the adding, and rewinds. The last batch stays in memory. */
  finish(): void {
    if (!this.sorted) {
      this.mergeSurplus();
      this.batch.sort();
      this.sorted = this.runs.length === 0 ? this.batch : this.merge.of([...this.runs, this.batch]);
    }
    this.rewind();
  }

  rewind(): void {
    this.window.drop();
    this.sorted!.rewind();
  }

  /** The next payload: a view, good until the next call. */
  next(): Uint8Array | undefined {
    if (!this.hasMore) return undefined;
    this.current = this.window.takeEntry();
    return payloadAt(this.memory.bytes, this.current);
  }

  /** Some whole entries: a view, good until the next call. */
  nextEntries(): Uint8Array | undefined {
    return this.hasMore ? this.window.takeBytes() : undefined;
  }

  read(target: Uint8Array): number {
    const bytes = this.window.takeBytes(target.length);
    target.set(bytes);
    return bytes.length;
  }

  clear(): void {
    this.spool.clear();
    this.runs = [];
    this.batch.clear();
    this.sorted = undefined;
  }

  private spill(): void {
    this.batch.sort();
    this.runs.push(this.spooled(this.batch));
    this.batch.clear();
  }

  private spooled(run: Run): SpooledRun {
    const { spool } = this;
    const start = spool.size;
    this.window.drop();
    for (run.rewind(); this.window.fill(run);) spool.append(this.window.takeBytes());
    return new SpooledRun(spool, start, spool.size);
  }

  /** Merges as few runs as leave no more than can be merged at once. They are neighbours, so that equal keys keep their order. */
  private mergeSurplus(): void {
    const { runs } = this;
    // A run's window doubles until it holds its longest entry.
    const window = Math.max(RUN_BUFFER, 4 * this.batch.longest);
    const width = Math.max(2, Math.min(MOST_RUNS - 1, Math.floor(this.memoryBudget / (2 * window))));
    for (let first = 0; runs.length > width; first++) {
      if (first >= runs.length - 1) first = 0;
      const merged = runs.slice(first, first + Math.min(width, runs.length - width + 1));
      runs.splice(first, merged.length, this.spooled(this.merge.of(merged)));
    }
  }
}
