// Rows that follow the rules of quoting, though probably not as their writer meant.
import { Fault } from '../../base/diagnostics/fault';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import { CELL_END } from '../../vm/kernel/shared/read-descriptors';
import { plural, standsAt } from '../read/bytes';
import type { Cut, Cutter } from '../read/cut/cutter';
import { isBlankBetween, lineEndAt, type RecordSyntax } from '../read/cut/syntax';

/** The delimiters on each line that is not blank. One with a space after it is prose, unless the row's own have one too. */
function delimitersByLine(syntax: RecordSyntax, row: Uint8Array, bounds: number[]): number[] {
  const { delimiter, blank } = syntax;
  const isSpaced = (position: number): boolean => row[position + delimiter.length] === blank;
  const spacesAll = bounds.some((start, index) => index % 2 === 0 && index > 0 && row[start] === blank);
  const isInValue = (position: number): boolean =>
    bounds.some((start, index) => index % 2 === 0 && position >= start && position < (bounds[index + 1]! & CELL_END));
  const counts: number[] = [];
  let [start, count] = [0, 0];
  for (let position = 0; position <= row.length; position++) {
    if (position === row.length || lineEndAt(syntax, row, position) > 0) {
      if (!isBlankBetween(syntax, row, start, position)) counts.push(count);
      [start, count] = [position + 1, 0];
    } else if (standsAt(row, position, delimiter) && (spacesAll || !isSpaced(position) || !isInValue(position)))
      count++;
  }
  return counts;
}

function doubtAbout(syntax: RecordSyntax, bytes: Uint8Array, { start, end, lines, cells }: Cut): Fault | undefined {
  const { bounds, spaced } = cells!;
  if (spaced !== undefined) {
    const message = `value ${spaced} keeps its qualifiers (quotes), because a space stands before them`;
    return new Fault('qualifier-kept', message, { hint: phrase`to take both off, set ${{ trim: true }} on ${INPUT}` });
  }
  if (lines < 2 || bounds.length < 4 || syntax.runs) return undefined;
  const counts = delimitersByLine(syntax, bytes.subarray(start, end), bounds);
  if (counts.length < 2 || counts.some((count) => count < bounds.length / 2 - 1)) return undefined;
  const message = `qualifiers (quotes) make one record of ${plural(counts.length, 'line')}, each of which has the values of a whole row`;
  const hint = phrase`if the quotes are part of the values, double them and put each such value in quotes, or set ${{ qualifier: 'none' }}`;
  return new Fault('rows-in-value', message, { hint });
}

export function doubting(syntax: RecordSyntax, cut: Cutter): Cutter {
  return (input, from) => {
    const found = cut(input, from);
    if (found?.kind === 'record') found.doubt = doubtAbout(syntax, input.bytes, found);
    return found;
  };
}
