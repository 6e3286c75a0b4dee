// The entries of a lookup's CSV file, as people save it.
import { Fault } from '../../base/diagnostics/fault';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Context } from './context';
import { readDocument } from './document';
import { rowsOf, type Row } from './lookup-rows';
import { placeOf, type LookupModel } from './model';

type Entries = LookupModel['entries'];
type Column = 'key' | 'value';

interface Headings extends Row {
  delimiter: string;
  /** How many of the two wanted columns it names. */
  found: number;
}

const COLUMNS: Column[] = ['key', 'value'];
const HEADING_LINES = 20;
const SEPARATOR_LINE = /^"?sep=(.)"?[^\n]*/i;

function loosely(heading: string): string {
  return heading.toLowerCase().replace(/[\s_-]/g, '');
}

/** Each line is tried as a new start, so that a quote in a title cannot hide the headings. */
function cellsOf(lines: string[], delimiter: string): string[] {
  try {
    const [first] = rowsOf(lines.join('\n'), delimiter);
    return first?.line === 1 ? first.cells : [];
  } catch (error) {
    if (error instanceof Fault) return [];
    throw error;
  }
}

/** The line and delimiter that name most wanted columns; of those, the first with most columns. */
function findHeadings(lines: string[], delimiters: string[], wanted: string[]): Headings | undefined {
  const candidates = lines.flatMap((_, index) =>
    delimiters.map((delimiter) => {
      const cells = cellsOf(lines.slice(index), delimiter);
      const found = wanted.filter((heading) => cells.some((cell) => loosely(cell) === loosely(heading))).length;
      return { line: index + 1, cells, delimiter, found };
    }),
  );
  const rank = (one: Headings, other: Headings): number =>
    other.found - one.found ||
    Number(other.cells.length > 1) - Number(one.cells.length > 1) ||
    one.line - other.line ||
    other.cells.length - one.cells.length;
  return candidates.filter(({ cells }) => cells.length > 0).sort(rank)[0];
}

function findColumn(context: Context, lookup: LookupModel, column: Column, { cells }: Headings): number | undefined {
  const heading = lookup[column]!;
  const matches = cells.flatMap((cell, index) => (loosely(cell) === loosely(heading) ? [index] : []));
  if (matches.length === 1) return matches[0];
  const place = placeOf(lookup, column);
  if (matches.length === 0) {
    context.error('missing-column', `${lookup.file} has no column ${quoted(heading)}`, place, suggest(heading, cells));
  } else {
    const message = `${lookup.file} has ${matches.length} columns headed ${quoted(heading)}`;
    context.error('duplicate-column', message, place, 'rename all but one');
  }
  return undefined;
}

function readEntries(file: string, body: string, headings: Headings, key: number, value: number): Entries {
  const entries: Entries = [];
  for (const { line, cells } of rowsOf(body, headings.delimiter)) {
    if (line === headings.line) continue;
    const extra = cells.slice(headings.cells.length).some((cell) => cell.trim() !== '');
    if (extra || cells.length <= Math.max(key, value)) {
      const message = `the row has ${cells.length} values, but there are ${headings.cells.length} headings`;
      const hint = extra ? 'put quotes around a value that holds the delimiter' : 'add the missing values';
      throw new Fault('wrong-field-count', message, { line, hint });
    }
    entries.push({ key: cells[key]!, value: cells[value]!, place: { file, line } });
  }
  return entries;
}

function entriesOf(context: Context, lookup: LookupModel, file: string, text: string): Entries {
  if (text.startsWith('PK\x03\x04')) {
    throw new Fault('not-text', 'the lookup file is a workbook or an archive, not text', { hint: 'save it as CSV' });
  }
  const separator = SEPARATOR_LINE.exec(text)?.[1];
  const lines = text.split('\n', HEADING_LINES);
  const top = separator === undefined ? lines : ['', ...lines.slice(1)];
  const headings = findHeadings(top, separator === undefined ? [...',;\t|'] : [separator], [
    lookup.key!,
    lookup.value!,
  ]);
  if (!headings) throw new Fault('empty-file', 'the lookup file is empty', { hint: 'it needs a line of headings' });
  const [key, value] = COLUMNS.map((column) => findColumn(context, lookup, column, headings));
  if (key === undefined || value === undefined) return [];
  const title = top.slice(0, headings.line - 1).findIndex((line) => line.replaceAll(headings.delimiter, '').trim());
  if (title >= 0) {
    context.warn('skipped-title', `skipped ${quoted(top[title]!)}, above the headings`, { file, line: title + 1 });
  }
  // The line ends stay, so that rows keep their line numbers.
  const above = lines.slice(0, headings.line - 1);
  const body = '\n'.repeat(above.length) + text.slice(above.join('').length + above.length);
  return readEntries(file, body, headings, key, value);
}

export function readLookupFile(context: Context, lookup: LookupModel): Entries {
  const place = placeOf(lookup, 'file');
  const found = context.attempt(place, () => context.options.files.read(lookup.file!, place?.file, 'lookup'));
  const missing = COLUMNS.filter((column) => lookup[column] === undefined);
  for (const column of missing) {
    const hint = `give the heading of the ${column} column: ${column}="..."`;
    context.error(
      'missing-property',
      `the lookup ${quoted(lookup.code)} has a file but no ${column}`,
      lookup.place,
      hint,
    );
  }
  if (!found || missing.length > 0) return [];
  const { file, bytes } = found;
  const text = readDocument(context, { file, content: bytes }, 'lookupSize');
  return text === undefined
    ? []
    : (context.attempt({ file, line: 1 }, () => entriesOf(context, lookup, file, text)) ?? []);
}
