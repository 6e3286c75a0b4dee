import type { SampleRow } from '../../../formats/delimited/sample';
import { looseName } from '../../../formats/read/names';
import { commonest, share } from '../lists';
import type { Table } from '../sketch';

const TITLE_ROWS = 10;

/** A number, a date or the like. */
function isFigure(value: string): boolean {
  return /\d/.test(value) && (value.match(/\p{L}/gu)?.length ?? 0) <= 3 && !/^\p{L}+[ _]?\d$/u.test(value.trim());
}

/** `likely` where every column is text, so that only the look of the first row can tell. */
function judgeHeadings(first: string[], body: string[][]): 'certain' | 'likely' | undefined {
  if (share(first, (name) => name.trim() === '') > 0.4) return undefined;
  const columns = first.map((name, index) => ({ name, values: body.map((row) => row[index] ?? '').filter(Boolean) }));
  const figures = columns.filter(({ values }) => share(values, isFigure) > 0.7);
  const named = figures.filter(({ name }) => /\p{L}/u.test(name) && !isFigure(name)).length;
  if (named > 0 && 2 * named >= figures.length) return named === figures.length ? 'certain' : 'likely';
  const isName = ({ name, values }: (typeof columns)[number]): boolean =>
    /^\s*\p{L}[^@]{0,40}$/u.test(name) && !isFigure(name) && !values.includes(name);
  return figures.length === 0 && columns.every(isName) ? 'likely' : undefined;
}

/** Takes a title and the headings off the rows, and says in the table's properties how the reader is to do so. */
export function takeHeadings(rows: SampleRow[], table: Table): SampleRow[] {
  const width = commonest(rows.map(({ values }) => values.length).reverse())!;
  const isFull = ({ values }: SampleRow): boolean =>
    values.length >= width && 2 * values.filter(Boolean).length > width;
  const index = Math.max(0, rows.slice(0, TITLE_ROWS).findIndex(isFull));
  const [first, ...body] = rows.slice(index) as [SampleRow, ...SampleRow[]];
  const others = body.slice(0, 200).map(({ values }) => values);
  const verdict = judgeHeadings(first.values, others);
  // A record's tag, such as H, among rows that all start with another.
  const isTagged = rows.length > 2 && [first, ...body].every(({ values }) => /^[A-Z]{1,3}$/.test(values[0]!));
  if (!verdict || (isTagged && first.values.some(isFigure))) return rows;
  table.names = first.values.map((name) => name.trim());
  if (verdict === 'likely') table.doubts.push('the first row is taken for headings; if it is data, remove headings');
  const keys = table.names.map(looseName);
  const isUnused = (at: number): boolean => at === keys.length - 1 && body.every(({ values }) => !values[at]);
  if (new Set(keys).size === keys.length && keys.every((key, at) => key !== '' || isUnused(at))) {
    Object.assign(table.properties, { headings: true }, index > 0 && { skip: first.line - 1 });
  } else {
    table.properties.skip = first.line + first.cut.lines - 1;
    table.doubts.push('some headings are empty or alike, so their line is skipped and the columns go by position');
  }
  return body;
}
