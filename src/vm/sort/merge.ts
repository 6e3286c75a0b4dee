import { shortSpool, type Spool } from '../../base/storage/spool';
import { EntryWindow, type EntrySource } from '../entries/entry-window';
import type { Memory } from '../memory';
import type { SortRoutines } from './routines';

/** What is read of one run at a time. */
export const RUN_BUFFER = 128 * 1024;

/** Entries in order. */
export interface Run extends EntrySource {
  rewind(): void;
}

/** A run that lies in a spool. */
export class SpooledRun implements Run {
  private position: number;

  constructor(
    private readonly spool: Spool,
    readonly start: number,
    private readonly end: number,
  ) {
    this.position = start;
  }

  get hasMore(): boolean {
    return this.position < this.end;
  }

  rewind(): void {
    this.position = this.start;
  }

  read(target: Uint8Array): number {
    const wanted = Math.min(target.length, this.end - this.position);
    if (this.spool.read(this.position, target.subarray(0, wanted)) < wanted) throw shortSpool();
    this.position += wanted;
    return wanted;
  }
}

/** Several runs as one, for a window in the same memory. Of equal keys, that of the earlier run comes first. */
export class Merge implements Run {
  private readonly heap: number;
  private readonly windows: EntryWindow[];
  private runs: Run[] = [];
  /** The runs in the heap, which are those that have entries left. */
  private count = 0;

  constructor(
    private readonly memory: Memory,
    private readonly routines: SortRoutines,
    width: number,
  ) {
    this.heap = memory.allocate(4 * width);
    this.windows = Array.from({ length: width }, () => new EntryWindow(memory, RUN_BUFFER));
  }

  /** It refills the run that `read` stopped at. That may allocate, so it cannot be done while a target is held. */
  get hasMore(): boolean {
    if (this.count === 0) return false;
    const top = this.memory.words[this.heap >> 2];
    const index = this.windows.findIndex(({ address }) => address === top);
    if (!this.windows[index]!.fill(this.runs[index]!)) {
      const { words } = this.memory;
      words[this.heap >> 2] = words[(this.heap >> 2) + --this.count]!;
    }
    return this.count > 0;
  }

  of(runs: Run[]): this {
    this.runs = runs;
    return this;
  }

  rewind(): void {
    this.count = 0;
    this.runs.forEach((run, index) => {
      const window = this.windows[index]!;
      run.rewind();
      window.drop();
      if (window.fill(run)) this.memory.words[(this.heap >> 2) + this.count++] = window.address;
    });
    for (let place = (this.count >> 1) - 1; place >= 0; place--) this.routines.sinkRun(this.heap, this.count, place);
  }

  read({ byteOffset, length }: Uint8Array): number {
    return this.routines.mergeRuns(this.heap, this.count, byteOffset, byteOffset + length) - byteOffset;
  }
}
