// Text that is held whole, such as a lookup file, read as an input is.
import { Fault } from '../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../base/diagnostics/limits';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import { resolveLayout } from '../../language/layout/resolve';
import type { TableRow, TableReader } from '../../language/template/context';
import type { LayoutModel } from '../../language/template/model';
import type { Opening } from '../read/open/opening';
import { delimited } from '.';
import { takeSeparatorLine } from './delimiter';
import { chooseRow, Columns } from './headings';
import { sampleRows } from './sample';

export function openText(text: string, properties: Partial<LayoutModel> = {}, last: boolean = true): Opening {
  const [limits, report] = [DEFAULT_LIMITS, (): void => undefined];
  const context = { formats: { delimited }, limits, extensions: NO_EXTENSIONS, report };
  const layout = resolveLayout({ ...properties, children: [] }, 'input', context);
  const input = { bytes: new TextEncoder().encode(text), last };
  return { layout, limits, dialect: { encoding: 'utf-8' }, input, position: 0, line: 1, warn: report };
}

const plain = ({ line, values }: { line: number; values: string[] }): TableRow => ({ line, cells: values });

function allRows(opening: Opening, delimiter: string): TableRow[] {
  const { rows, fault } = sampleRows(opening, delimiter, Infinity);
  const flawed = rows.find(({ cut }) => cut.cells!.flaw !== 0);
  if (flawed) {
    const hint = 'double each quote inside a value, and close the value before the delimiter';
    throw new Fault('unclosed-qualifier', 'text follows the closing quote of a value in this row', {
      line: flawed.line,
      hint,
    });
  }
  if (fault) throw fault;
  return rows.map(plain).filter(({ cells }) => cells.some((cell) => cell.trim() !== ''));
}

/** The headings were typed with a space after each delimiter. */
function isSpaced(headings: string[]): boolean {
  return headings.length > 1 && headings.slice(1).every((heading) => heading.startsWith(' '));
}

/** The row without those spaces. Its key is also found with them, as an input that was typed in the same way has it. */
function unspaced({ line, cells }: TableRow, key: number = 0): TableRow[] {
  const bare = cells.map((cell, index) => (index === 0 ? cell : cell.replace(/^ +/, '').replace(/^"([^"]*)"$/, '$1')));
  return [bare, ...(bare[key] === cells[key] ? [] : [bare.with(key, cells[key]!)])].map((each) => ({
    line,
    cells: each,
  }));
}

export const TABLES: TableReader = {
  rows: (text, delimiter) => allRows(openText(text), delimiter),
  table(text, headings) {
    const [opening, wanted] = [openText(text), headings.map((heading) => [heading])];
    const choice = chooseRow(opening, takeSeparatorLine(opening), wanted);
    if (!choice) return undefined;
    const { row, titles, delimiter } = choice;
    const columns = wanted.map((names) => new Columns(row.values).ownedBy(names, wanted));
    const rows = allRows({ ...opening, position: row.cut.next, line: row.line + row.cut.lines }, delimiter);
    return {
      titles: titles.map(plain),
      headings: plain(row),
      columns,
      rows: isSpaced(row.values) ? rows.flatMap((each) => unspaced(each, columns[0]?.[0])) : rows,
    };
  },
};
