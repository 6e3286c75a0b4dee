import { Fault } from '../../../base/diagnostics/fault';
import type { Layout } from '../../../language/layout/layout';
import type { Limits } from '../../../base/diagnostics/limits';
import { decodeLeniently } from '../charset';
import type { Cut, Cutter, Input } from '../cut/cutter';
import { framingOf } from '../cut/framing';
import { syntaxOf } from '../cut/syntax';
import { fedEncoding, type Dialect } from '../dialect';
import { cellBytes } from '../../delimited/shape';

/** Rows that are looked at for the delimiter and the headings. */
export const SAMPLED_ROWS = 20;

/** A file being opened: its start, and how far that has been understood. */
export interface Opening {
  layout: Layout;
  limits: Limits;
  dialect: Dialect;
  input: Input;
  /** Where the records start, as far as is known, and on which line. */
  position: number;
  line: number;
  /** A fault that is not `placed` is about the whole file, and has no line. */
  warn(fault: Fault, placed?: boolean): void;
}

export interface Row {
  values: string[];
  line: number;
  cut: Cut;
}

export function textBetween({ dialect, input }: Opening, start: number, end: number): string {
  return decodeLeniently(fedEncoding(dialect), input.bytes.subarray(start, end));
}

/** The first rows as `delimiter` cuts them. The sample ends at a row that cannot be cut, which it gives as `fault`. */
export function sampleRows(opening: Opening, delimiter: string, most: number): { rows: Row[]; fault?: Fault } {
  const { layout, limits, input } = opening;
  const dialect = { ...opening.dialect, delimiter };
  const syntax = syntaxOf(layout, dialect, limits);
  const framing = framingOf(layout, dialect, syntax);
  const cutter: Cutter = framing.cutterFor?.(framing.length!) ?? framing.cut;
  const rows: Row[] = [];
  let { position, line } = opening;
  try {
    while (rows.length < most && position < input.bytes.length) {
      const cut = cutter(input, position);
      if (!cut) break;
      if (cut.kind === 'record') {
        const record = cut.joined?.bytes ?? input.bytes.subarray(cut.start, cut.end);
        const { bounds } = cut.cells!;
        const cell = (index: number): Uint8Array =>
          cellBytes(syntax, record, bounds[2 * index]!, bounds[2 * index + 1]!);
        const values = Array.from({ length: bounds.length / 2 }, (_, index) =>
          decodeLeniently(fedEncoding(dialect), cell(index)),
        );
        rows.push({ values, line, cut });
      }
      [position, line] = [cut.next, line + cut.lines];
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return {
      rows,
      fault: new Fault(error.code, error.message, { ...error.details, line: line + (error.details.line ?? 0) }),
    };
  }
  return { rows };
}
