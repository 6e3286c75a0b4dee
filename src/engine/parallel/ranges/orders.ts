// Sharing one input among processes, which keep nothing in memory between their steps.
//
// The input is cut into ranges at fixed places. For each pass but the last, and then for the prescan, all ranges are
// scanned at once: first from a guessed state, then from one that is predicted from those scans. A scan counts only if
// it started from exactly the state in which the one before it ended, so a guess can cost time but never change a
// result. Once all states are known, the ranges are written.
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import type { Totals } from '../../codegen/tallies';
import type { Finding } from '../../execute/findings';
import type { KeyEvent } from '../../execute/seen-keys';
import type { HelperSetup } from '../task';
import type { RangeState } from './state';

/** What all ranges of an input have in common. */
export interface Split {
  setup: HelperSetup;
  /** Where each range starts in the file, and where the last ends. */
  bounds: number[];
  /** The state at the start of every pass. */
  initial: RangeState;
  /** The places in a state of each lowest (-1) and highest (1) value of the whole file. */
  extremes: Map<number, number>;
  /** The passes that are scanned, the prescan included. */
  scanned: number;
  /** Those that one process would report. */
  passes: number;
  preamble: Uint8Array;
  postamble: Uint8Array[];
  warnings: Diagnostic[];
}

/** What an earlier pass left on one spill file for a range. */
export interface SpillPart {
  /** The scan whose entries they are. */
  scan: string;
  /** The next few of later ranges, for the groups that end there. */
  following: Uint8Array;
  /** The first is for a scope that started in an earlier range. */
  startsInside: boolean;
}

export interface RangeOrder {
  name: string;
  index: number;
  /** The pass to scan. With none, the range is written. */
  pass?: number;
  /** With none, it is guessed. */
  start?: RangeState;
  /** The state at the range's start in the pass before. */
  before?: RangeState;
  /** For writing: the bytes that the prescan left uncut. */
  uncut?: number;
  spills: (SpillPart | undefined)[];
  /** For a guess: the spill files of the first range. */
  opening?: (SpillPart | undefined)[];
}

export interface Scan {
  /** Absent if no guess got as far as the range. */
  start?: RangeState;
  /** Absent after a fault, which may be the guess's. */
  end?: RangeState;
  /** Slots that were seen to change on the way, though they may have ended as they started. */
  changed: Set<number>;
  warnings: Finding[];
  reasons: Finding[];
  rejectedUnits: number;
  keys: KeyEvent[];
  /** For each spill file that the pass fills: its first few entries, and whether a scope is open at the range's start. */
  filled: ({ first: Uint8Array[]; startsInside: boolean } | undefined)[];
}

export type RangeOutcome = { totals: Totals; warnings: Finding[]; oddities: Diagnostic[] } | { faults: Diagnostic[] };

/** Where an input stands after a step. */
export interface InputState {
  step: number;
  /** Once it is `Split.scanned`, the ranges are being written. */
  pass: number;
  round: number;
  /** For each range, its latest order, and the names of its scans in this pass. */
  ranges: { order: RangeOrder; scans: string[] }[];
  warnings: Finding[];
  reasons: Finding[];
  returningKeys: Diagnostic[];
  /** What stopped the prescan. A fault in writing comes before it. */
  faults?: Diagnostic[];
}

export interface RangeContents {
  split: Split;
  [name: `scan-${string}`]: Scan;
  [name: `spills-${string}`]: Uint8Array[];
  [name: `written-${string}`]: RangeOutcome;
}

/** The storage that the processes share. */
export interface RangeStore {
  /** Bytes of the input, good until more are asked for. */
  input(start: number, end: number): Promise<Uint8Array>;
  read<Name extends keyof RangeContents>(name: Name): RangeContents[Name];
  save<Name extends keyof RangeContents>(name: Name, content: RangeContents[Name]): Promise<void>;
}
