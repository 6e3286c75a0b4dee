// Records that are all so many bytes long, each before a line end, may hold line ends of their own.
import { Fault } from '../../base/diagnostics/fault';
import { phrase, INPUT } from '../../base/diagnostics/phrase';
import type { Cutter } from '../read/cut/cutter';
import { afterLine, lineEndAt, syntaxOf, type RecordSyntax } from '../read/cut/syntax';
import type { Opening } from '../read/open/opening';

/**
 * If every record at the start of the file has the length, a layout in code notes it in the dialect. A template only
 * warns: its short lines have always been records, and lines without their last spaces can add up by chance.
 */
export function examineWholeLines({ layout, dialect, limits, input, position, line, warn }: Opening): void {
  const { bytes, last } = input;
  const { extent: length = 0 } = layout.sections[0] ?? {};
  const isEven = layout.sections.every(({ variable, extent }) => !variable && extent === length);
  if (layout.model.widths !== 'bytes' || !isEven || length < 3) return;
  const syntax = syntaxOf(layout, dialect, limits);
  let [start, wholeLines, holdsLineEnd] = [position, 0, false];
  while (start + length < bytes.length || (last && start + length === bytes.length)) {
    const end = start + length;
    if (!endsRecord(syntax, bytes, end)) return;
    holdsLineEnd ||= bytes.subarray(start, end).some((byte) => syntax.lineEnds.includes(byte));
    if (!holdsLineEnd) wholeLines++;
    start = afterLine(syntax, input, end) ?? bytes.length;
  }
  if (last && !(holdsLineEnd && start === bytes.length)) return;
  if (layout.audience.includes('code')) dialect.lineLength = length;
  else if (holdsLineEnd) {
    const message = `short lines have the ${length} bytes of one record that holds a line end, but each is read by itself`;
    const hint = phrase`if they are one record, set ${{ newline: 'none' }} on ${INPUT}, and on each section a size that takes in the line end`;
    warn(new Fault('line-end-in-record', message, { line: line + wholeLines, hint }));
  }
}

/** A last byte that is a line end belongs to a short line, not to a record. */
function endsRecord(syntax: RecordSyntax, bytes: Uint8Array, end: number): boolean {
  if (end === bytes.length) return lineEndAt(syntax, bytes, end - 1) === 0;
  return lineEndAt(syntax, bytes, end) > 0 && lineEndAt(syntax, bytes, end - 1) < 2;
}

/** A short line is the start of a record if a line end stands exactly where that record would end. */
export function joiningShortLines(cut: Cutter, syntax: RecordSyntax, length: number): Cutter {
  return (input, from) => {
    const found = cut(input, from);
    const end = from + length;
    if (!found || found.end >= end || (found.kind !== 'record' && found.kind !== 'blank')) return found;
    const { bytes, last } = input;
    if (!last && end + 2 > bytes.length) return undefined;
    if (!endsRecord(syntax, bytes, end)) return found;
    let lines = 1;
    for (let at = from; at < end; at += lineEndAt(syntax, bytes, at) || 1)
      if (lineEndAt(syntax, bytes, at) > 0) lines++;
    const message = `${lines} short lines have the ${length} bytes of one record, so they are read as one that holds a line end`;
    const doubt = new Fault('line-end-in-record', message, { hint: 'if each is a record, fill it up with spaces' });
    return { kind: 'record', start: from, end, next: afterLine(syntax, input, end)!, lines, doubt };
  };
}
