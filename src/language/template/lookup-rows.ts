// The rows of a lookup file. It is read whole when the template loads, before any layout or reader exists.
import { Fault } from '../../base/diagnostics/fault';

export interface Row {
  line: number;
  cells: string[];
}

/** The end of the quoted value that opens at `start`, just past its closing quote. */
function endOfQuoted(text: string, start: number, line: number): number {
  for (let at = start + 1; ; at += 2) {
    at = text.indexOf('"', at);
    if (at < 0)
      throw new Fault('unclosed-qualifier', 'a quote opens here and is never closed', { line, hint: 'close it' });
    if (text[at + 1] !== '"') return at + 1;
  }
}

/** The rows that are not blank, from a text with LF line ends. */
export function* rowsOf(text: string, delimiter: string): Generator<Row> {
  const endsCell = (at: number): boolean => at >= text.length || text[at] === delimiter || text[at] === '\n';
  let line = 1;
  let row: Row = { line, cells: [] };
  for (let at = 0; at <= text.length; at++) {
    const start = at;
    if (text[at] === '"') {
      at = endOfQuoted(text, start, line);
      const cell = text.slice(start + 1, at - 1);
      while (text[at] === ' ') at++;
      if (!endsCell(at)) {
        const hint = 'double each quote inside a value, and close the value before the delimiter';
        throw new Fault('unclosed-qualifier', 'text follows the closing quote of a value that opens here', {
          line,
          hint,
        });
      }
      row.cells.push(cell.replaceAll('""', '"'));
      line += cell.split('\n').length - 1;
    } else {
      while (!endsCell(at)) at++;
      row.cells.push(text.slice(start, at));
    }
    if (text[at] === delimiter) continue;
    if (row.cells.some((cell) => cell.trim() !== '')) yield row;
    row = { line: ++line, cells: [] };
  }
}
