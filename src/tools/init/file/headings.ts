import { looseName } from '../../../formats/read/names';
import { commonest, share } from '../lists';
import { datePatterns } from '../records/dates';
import { NULLS } from '../records/field-type';
import type { SampleLine, Table } from '../sketch';
import { isRule, nameLines, skipTop } from './left-out';

const YEAR = /^(19|20)\d\d$/;
const TITLE_ROWS = 20;
const COMPARED_ROWS = 200;

/** The usual tags of a header and of a trailer. */
export const TAGS = { header: /^(H|HD|HDR|HEAD|HEADER|FH)$/, trailer: /^(T|TR|TRL|TLR|TRAILER|FOOTER|FT|EOF|END)$/ };

/** A number, a date or the like. */
export function isFigure(value: string): boolean {
  return /\d/.test(value) && (value.match(/\p{L}/gu)?.length ?? 0) <= 3 && !/^\p{L}+[ _]?\d$/u.test(value.trim());
}

function isDay(text: string): boolean {
  return /\D/.test(text) && datePatterns([text.trim()]).length > 0;
}

/** What a record has in place of a figure. */
function standsForNothing(text: string): boolean {
  return NULLS.test(text.trim()) || /^\s*(#[A-Z/0]+[!?]|#N\/A|unknown|tb[acd]|pending)\s*$/i.test(text);
}

/** `likely` where every column is text, so that only the look of the first row can tell. */
function judgeHeadings(first: string[], body: string[][]): 'certain' | 'likely' | undefined {
  if (share(first, (name) => name.trim() === '') > 0.4) return undefined;
  const columns = first.map((name, index) => ({ name, values: body.map((row) => row[index] ?? '').filter(Boolean) }));
  const years = columns.filter(
    ({ name, values }) => YEAR.test(name) && share(values, (value) => YEAR.test(value)) < 0.5,
  );
  const areYears =
    years.length > 1 && years.every(({ name }, at) => Math.abs(Number(name) - Number(years[0]!.name)) === at);
  if (areYears && first.filter(isFigure).length === years.length) return 'likely';
  const days = columns.filter(({ name, values }) => isDay(name) && values.length > 0 && !values.some(isDay));
  if (days.length > 1 && first.filter(isFigure).length === days.length) return 'likely';
  const figures = columns.filter(({ values }) => share(values, isFigure) > 0.7);
  const named = figures.filter(({ name }) => /\p{L}/u.test(name) && !isFigure(name)).length;
  // Such words may head columns too, so only the user can tell.
  if (named > 0 && figures.every(({ name }) => standsForNothing(name))) return 'likely';
  if (named > 0 && 2 * named >= figures.length) return named === figures.length ? 'certain' : 'likely';
  const isName = ({ name, values }: (typeof columns)[number]): boolean =>
    /^\s*\p{L}[^@]{0,40}$/u.test(name) && !isFigure(name) && !values.includes(name);
  return figures.length === 0 && columns.every(isName) ? 'likely' : undefined;
}

/** The number of values up to the last that is not blank. */
function usedWidth({ cells }: SampleLine): number {
  return cells.findLastIndex((value) => value.trim() !== '') + 1;
}

function bodyBelow(rows: SampleLine[], index: number): string[][] {
  return rows
    .slice(index + 1, index + COMPARED_ROWS)
    .filter(({ text }) => !isRule(text))
    .map(({ cells }) => cells);
}

/** The row that may hold the headings: the first full one, unless it looks like a title and a later one is certain. */
function findHeadingRow(rows: SampleLine[]): number {
  const width = commonest(rows.map(usedWidth).reverse())!;
  const filled = ({ cells }: SampleLine): number => cells.filter((value) => value.trim() !== '').length;
  const isFull = (row: SampleLine): boolean => usedWidth(row) >= width && 2 * filled(row) > width && !isRule(row.text);
  const top = rows.slice(0, TITLE_ROWS);
  const first = Math.max(0, top.findIndex(isFull));
  const isSpaced = ({ cells }: SampleLine): boolean => cells.some((value) => /^ \S/.test(value));
  const isTitleOver = (headings: SampleLine, row: SampleLine): boolean =>
    filled(row) < filled(headings) || (isSpaced(row) && !isSpaced(headings)) || row.cells[0]!.trimEnd().endsWith(':');
  const later = top.findIndex(
    (row, index) =>
      index > first &&
      isFull(row) &&
      filled(row) >= usedWidth(row) - 1 &&
      !row.cells.some(isFigure) &&
      row.text !== rows[first]!.text &&
      ((row.afterBlank && index < rows.length / 2) ||
        rows.slice(first, index).every((above) => isTitleOver(row, above))) &&
      judgeHeadings(row.cells, bodyBelow(rows, index)) === 'certain',
  );
  return later < 0 ? first : later;
}

/** Values beyond the headings. Empty ones are spare delimiters; any other is kept, in a column with no heading. */
function fitRows(table: Table, body: SampleLine[]): boolean {
  const { length } = table.names!;
  const longer = body.filter((row) => usedWidth(row) > length);
  if (longer.length > 0) {
    const cause = 'if a value holds the delimiter, its row is shifted';
    table.doubts.push(
      `there are more values than headings in ${nameLines(longer)}, so the columns go by position; ${cause}`,
    );
  } else if (body.every(({ cells }) => cells.length === length + 1)) for (const { cells } of body) cells.pop();
  return longer.length === 0;
}

/** Takes titles and headings off the rows, and says in the table's properties how the reader is to do so. */
export function takeHeadings(rows: SampleLine[], table: Table): { header: SampleLine[]; body: SampleLine[] } {
  const index = findHeadingRow(rows);
  const [first, ...body] = rows.slice(index) as [SampleLine, ...SampleLine[]];
  const isUnderlined = isRule(body[0]?.text ?? '') && !first.cells.some(isFigure);
  const verdict = isUnderlined ? 'certain' : judgeHeadings(first.cells, bodyBelow(rows, index));
  // A record's tag, such as H, among rows that all start with another.
  const isTagged = rows.length > 2 && [first, ...body].every(({ cells }) => /^[A-Z]{1,3}$/.test(cells[0]!));
  if (!verdict || (isTagged && first.cells.some(isFigure))) return { header: [], body: rows };
  table.names = first.cells.map((name) => name.trim());
  if (isUnderlined) table.properties.trim = 'true';
  if (verdict === 'likely')
    table.doubts.push(`line ${first.line} is taken for headings; if it is data, remove headings`);
  const keys = table.names.map(looseName);
  const isUnused = (at: number): boolean => at === keys.length - 1 && body.every(({ cells }) => !cells[at]);
  const areDistinct = new Set(keys).size === keys.length && keys.every((key, at) => key !== '' || isUnused(at));
  const titles = rows.slice(0, index).map((row) => ({ ...row, as: isRule(row.text) ? 'a rule' : 'a title' }));
  if (!areDistinct)
    table.doubts.push('some headings are empty or alike, so their line is skipped and the columns go by position');
  if (!areDistinct || !fitRows(table, body)) {
    skipTop(table, [...titles, { ...first, as: 'headings' }], first.line! + first.text.split(/\r\n|[\r\n]/).length - 1);
    return { header: [], body };
  }
  table.properties.headings = true;
  const tag = rows[0]!.cells[0]!;
  if (index !== 1 || !TAGS.header.test(tag)) {
    skipTop(table, titles, index > 0 ? first.line! - 1 : 0);
    return { header: [], body };
  }
  rows[0]!.role = { name: 'header', identifier: { start: 0, size: 1, text: tag } };
  return { header: [rows[0]!], body };
}
