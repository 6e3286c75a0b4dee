import { Fault } from '../../base/diagnostics/fault';
import { decodeLeniently } from '../read/charset';
import type { Cut, Cutter } from '../read/cut/cutter';
import { framingOf } from '../read/cut/framing';
import { cellBytes } from '../read/cut/row-cutter';
import { syntaxOf } from '../read/cut/syntax';
import { fedEncoding } from '../read/dialect';
import type { Opening } from '../read/open/opening';

export interface SampleRow {
  values: string[];
  line: number;
  cut: Cut;
}

/** The first rows as `delimiter` cuts them. The sample ends at a row that cannot be cut, which it gives as `fault`. */
export function sampleRows(opening: Opening, delimiter: string, most: number): { rows: SampleRow[]; fault?: Fault } {
  const { layout, limits, input } = opening;
  const dialect = { ...opening.dialect, delimiter };
  const syntax = syntaxOf(layout, dialect, limits);
  const framing = framingOf(layout, dialect, syntax);
  const cutter: Cutter = framing.cutterFor?.(framing.length!) ?? framing.cut;
  const rows: SampleRow[] = [];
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
    return { rows, fault: error.with({ line: line + (error.details.line ?? 0) }) };
  }
  return { rows };
}
