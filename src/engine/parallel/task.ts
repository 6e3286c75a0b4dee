// Sharing one input among threads.
//
// The main thread reads the input in chunks. It either writes a chunk itself, or hands it to a helper with the
// machine's state and then only prescans it, to have the state for the next. Nothing is guessed and nothing is patched up
// afterwards, so the result cannot depend on the number of threads.
import type { EntrySource } from '../../vm/entries/entry-window';
import type { EngineSetup } from '../engine';
import type { Finding } from '../execute/findings';
import type { Totals } from '../codegen/tallies';
import type { OutputBatch } from '../execute/output-files';
import type { PassSettings } from '../execute/run-state';

export interface HelperSetup extends EngineSetup {
  settings: PassSettings;
}

/** All that a helper needs to write a chunk, apart from its bytes. Plain data. */
export interface Task {
  state: Uint8Array;
  /** Where the program waits for input, unless it has not started. */
  wait: number | undefined;
  /** The part of each spill file that the chunk reads. */
  spills: Uint8Array[];
}

export interface TaskResult extends OutputBatch {
  totals: Totals;
  warnings: Finding[];
  /** The bytes at the chunk's end that made no whole record. */
  uncut: number;
}

/** A chunk that a helper has taken. */
export interface Assignment {
  /** The result if it is there; null if the chunk has a fault, which the main thread then meets for itself. */
  poll(): TaskResult | null | undefined;
  /** Settles once `poll` has an answer. It fails if the helper died. */
  done(): Promise<void>;
  /** The chunk's bytes. */
  input(): Uint8Array;
  /** The result's bytes have been written, so their room can be used again. */
  release(): void;
}

/** A `Sorter`, or one that works in another thread. */
export interface EntrySorter extends EntrySource {
  /** The bytes are copied before it returns. */
  addEntries(entries: Uint8Array): void | Promise<void>;
  /** Ends the adding, and rewinds. */
  finish(): void;
  /** Settles once it is not waiting. */
  ready?(): Promise<void>;
}

export interface ThreadPool {
  /** The most new bytes in a chunk. */
  readonly chunk: number;
  /** The helpers that have taken a chunk. */
  readonly used: number;
  /** Called once it is known how the input is read. */
  prepare(setup: HelperSetup): void;
  /** Room for a chunk of this many bytes, if a helper can take one now; `assign` then hands it over. */
  reserve(length: number): Uint8Array | undefined;
  assign(task: Task): Assignment;
  /** A sorter in a thread of its own, if that pays. */
  startSorter?(): Promise<EntrySorter | undefined>;
}
