import { shortSpool, type Spool } from '../../base/storage/spool';
import { EntryWindow, type EntrySource } from '../entries/entry-window';
import { MOST_RUNS } from '../kernel/shared/entries';
import type { Memory } from '../memory';
import type { SortRoutines } from './routines';

/** What is read of one run at a time. */
export const RUN_BUFFER = 64 * 1024;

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
  /** The addresses of the windows of `open`. */
  private readonly list: number;
  private readonly windows: EntryWindow[] = [];
  private runs: Run[] = [];
  /** The runs that may have entries left. */
  private open: { run: Run; window: EntryWindow }[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly routines: SortRoutines,
  ) {
    this.list = memory.allocate(4 * MOST_RUNS);
  }

  /** It refills the run that `read` stopped at. That may allocate, so it cannot be done while a target is held. */
  get hasMore(): boolean {
    const { memory } = this;
    for (let at; (at = this.routines.findSpentRun(this.list, this.open.length)) >= 0;) {
      if (this.open[at]!.window.fill(this.open[at]!.run)) continue;
      this.open.splice(at, 1);
      const place = (this.list >> 2) + at;
      memory.words.copyWithin(place, place + 1, place + 1 + this.open.length - at);
    }
    return this.open.length > 0;
  }

  of(runs: Run[]): this {
    this.runs = runs;
    return this;
  }

  rewind(): void {
    this.open = this.runs.map((run, index) => {
      const window = (this.windows[index] ??= new EntryWindow(this.memory, RUN_BUFFER));
      run.rewind();
      window.drop();
      this.memory.words[(this.list >> 2) + index] = window.address;
      return { run, window };
    });
  }

  read({ byteOffset, length }: Uint8Array): number {
    return this.routines.mergeRuns(this.list, this.open.length, byteOffset, byteOffset + length) - byteOffset;
  }
}
