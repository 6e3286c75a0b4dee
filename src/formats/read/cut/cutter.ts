import type { Fault } from '../../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../../base/diagnostics/limits';

/** Bytes to cut. Unless they are the `last`, more follow. */
export interface CutterInput {
  bytes: Uint8Array;
  last: boolean;
}

/** The values of a delimited record. */
export interface Cells {
  /** A start and an end (with its flags) for each, counted from the record's start. */
  bounds: number[];
  /** 0 if nothing is amiss, `UNTERMINATED`, or the number from 1 of the first value with text after its qualifier. */
  flaw: number;
  /** The number from 1 of the first value that keeps its qualifiers, because spaces stand before them. */
  spaced?: number;
}

export const UNTERMINATED = -1;

export interface Cut {
  /** A `blank` or a `comment` is counted as skipped; `padding` is not even that. */
  kind: 'record' | 'blank' | 'comment' | 'padding';
  start: number;
  end: number;
  /** Where the following cut starts. */
  next: number;
  /** The lines from this cut to the following one. */
  lines: number;
  /** Its line in the file, where the bytes that are cut do not show that. */
  line?: number;
  cells?: Cells;
  /** What to warn of, unless it is padding. */
  doubt?: Fault;
  /** What it changes for the cuts after it, if it is taken as a record. */
  onTaken?(): void;
  /** A record that is put together from several, or has its tabs replaced: its bytes, how many those were, and where each continuation starts. */
  joined?: { bytes: Uint8Array; count: number; seams?: number[] };
}

/**
 * Cuts what stands at `from`, which is before the end of the input; or answers nothing if that takes more bytes. The
 * `line` of its faults counts from 0 at `from`.
 */
export type Cutter = (input: CutterInput, from: number) => Cut | undefined;

export function tooLong(limits: Limits, hint?: string, line: number = 0): Fault {
  return limitFault(limits, 'recordLength', 'the record is too long', {
    hint: hint ?? 'check that newline says how the records of this file end',
    line,
  });
}
