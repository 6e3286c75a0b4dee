import type { Fault } from '../../../base/diagnostics/fault';
import type { Limits } from '../../../base/diagnostics/limits';
import type { Layout, Member } from '../../../language/layout/layout';
import { decodeLeniently } from '../charset';
import type { CutterInput } from '../cut/cutter';
import { fedEncoding, type Dialect } from '../dialect';

/** Records that are looked at for a delimiter, headings or keys. */
export const SAMPLED_ROWS = 20;

/** A file being opened: its start, and how far that has been understood. */
export interface Opening {
  layout: Layout;
  limits: Limits;
  dialect: Dialect;
  input: CutterInput;
  /** Where the records start, as far as is known, and on which line. */
  position: number;
  line: number;
  /** The line of headings, if records stand above it. */
  lateHeadings?: Uint8Array;
  /** A fault that is not `placed` is about the whole file, and has no line. */
  warn(fault: Fault, placed?: boolean, about?: Member): void;
}

export function textBetween({ dialect, input }: Opening, start: number, end: number): string {
  return decodeLeniently(fedEncoding(dialect), input.bytes.subarray(start, end));
}
