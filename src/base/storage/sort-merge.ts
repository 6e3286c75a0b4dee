import { readWord, withCapacity } from './bytes';
import { compareKeys, entryLength, HEADER, type Entries } from './sort-entry';
import type { Spool } from './spool';
import { SpoolWindow } from './spool-window';

/** What is read of one run at a time. */
export const RUN_BUFFER = 256 * 1024;
/** The bytes of a key that a number holds exactly. */
const PREFIX = 6;

/** A span of a spool whose entries are in order. */
export interface Run {
  start: number;
  end: number;
}

class RunCursor {
  readonly window: SpoolWindow;
  at = 0;
  /** The start of the current key, which settles most comparisons. */
  prefix = 0;
  private position: number;

  constructor(
    spool: Spool,
    private readonly run: Run,
  ) {
    this.window = new SpoolWindow(spool, Math.min(RUN_BUFFER, run.end - run.start));
    this.position = run.start;
  }

  rewind(): boolean {
    this.position = this.run.start;
    return this.advance();
  }

  advance(): boolean {
    const { window, position } = this;
    if (position === this.run.end) return false;
    const header = window.show(position, HEADER);
    const length = entryLength(window.bytes, header);
    const at = (this.at = window.show(position, length));
    this.position += length;
    const { bytes } = window;
    const keyLength = readWord(bytes, at);
    let prefix = 0;
    for (let index = 0; index < PREFIX; index++)
      prefix = prefix * 256 + (index < keyLength ? bytes[at + HEADER + index]! : 0);
    this.prefix = prefix;
    return true;
  }

  /** Of two equal keys, that of the earlier run was added first. */
  precedes(other: RunCursor): boolean {
    if (this.prefix !== other.prefix) return this.prefix < other.prefix;
    const order = compareKeys(this.window.bytes, this.at, other.window.bytes, other.at, 0);
    return order === 0 ? this.run.start < other.run.start : order < 0;
  }
}

/** The entries of several runs, in order. */
export class Merge implements Entries {
  bytes: Uint8Array = new Uint8Array(0);
  buffer = new ArrayBuffer(0);
  at = 0;
  private readonly cursors: RunCursor[];
  private heap: RunCursor[] = [];
  private started = false;

  constructor(spool: Spool, runs: Run[]) {
    this.cursors = runs.map((run) => new RunCursor(spool, run));
  }

  rewind(): this {
    // A sorted array is a heap.
    this.heap = this.cursors.filter((cursor) => cursor.rewind()).sort((left, right) => (left.precedes(right) ? -1 : 1));
    this.started = false;
    return this;
  }

  advance(): boolean {
    const { heap } = this;
    if (this.started && heap.length > 0) {
      const moved = heap[0]!.advance() ? heap[0]! : heap.pop()!;
      if (heap.length > 0) this.sink(moved);
    }
    this.started = true;
    if (heap.length === 0) return false;
    const { window, at } = heap[0]!;
    this.bytes = window.bytes;
    this.buffer = window.buffer;
    this.at = at;
    return true;
  }

  /** Adds all the entries to `target`, as one run. */
  writeTo(target: Spool): void {
    let staging: Uint8Array = new Uint8Array(0);
    let staged = 0;
    for (this.rewind(); this.advance();) {
      const length = entryLength(this.bytes, this.at);
      staging = withCapacity(staging, staged, staged + length);
      staging.set(this.bytes.subarray(this.at, this.at + length), staged);
      staged += length;
      if (staged < RUN_BUFFER) continue;
      target.append(staging.subarray(0, staged));
      staged = 0;
    }
    target.append(staging.subarray(0, staged));
  }

  /** Puts `cursor` in place of the top of the heap, and lets it sink. */
  private sink(cursor: RunCursor): void {
    const { heap } = this;
    let place = 0;
    for (let child = 1; child < heap.length; child = place * 2 + 1) {
      if (child + 1 < heap.length && heap[child + 1]!.precedes(heap[child]!)) child++;
      if (cursor.precedes(heap[child]!)) break;
      heap[place] = heap[child]!;
      place = child;
    }
    heap[place] = cursor;
  }
}
