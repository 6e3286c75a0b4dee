// The entries of a lookup's CSV file, as people save it.
import { Fault } from '../../base/diagnostics/fault';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { LoadContext, TableRow } from './context';
import { readDocument } from './document';

import { placeOf, type LookupModel } from './model';

type Entries = LookupModel['entries'];
type Column = 'key' | 'value';

const COLUMNS: Column[] = ['key', 'value'];

function refuseColumn(
  context: LoadContext,
  lookup: LookupModel,
  column: Column,
  matches: number,
  { cells }: TableRow,
): void {
  const [heading, place] = [lookup[column]!, placeOf(lookup, column)];
  if (matches === 0) {
    context.error('missing-column', `${lookup.file} has no column ${quoted(heading)}`, place, suggest(heading, cells));
  } else if (matches > 1) {
    const message = `${lookup.file} has ${matches} columns headed ${quoted(heading)}`;
    context.error('duplicate-column', message, place, 'rename all but one');
  }
}

function entriesOf(context: LoadContext, lookup: LookupModel, file: string, text: string): Entries {
  if (text.startsWith('PK\x03\x04')) {
    throw new Fault('not-text', 'the lookup file is a workbook or an archive, not text', { hint: 'save it as CSV' });
  }
  const table = context.options.tables.table(text, [lookup.key!, lookup.value!]);
  if (!table) throw new Fault('empty-file', 'the lookup file is empty', { hint: 'it needs a line of headings' });
  const {
    titles: [title],
    headings,
    columns,
    rows,
  } = table;
  COLUMNS.forEach((column, index) => refuseColumn(context, lookup, column, columns[index]!.length, headings));
  if (columns.some(({ length }) => length !== 1)) return [];
  if (title)
    context.warn('skipped-title', `skipped ${quoted(title.cells.join())}, above the headings`, {
      file,
      line: title.line,
    });
  const joined = rows.find(
    ({ cells }) => cells[0]!.startsWith('\ufeff') || headings.cells.every((heading, index) => heading === cells[index]),
  );
  if (joined) {
    const cause = joined.cells[0]!.startsWith('\ufeff') ? 'starts with a byte-order mark' : 'repeats the headings';
    const message = `the row ${cause}, as if two files had been joined here, and it is read as an entry`;
    context.warn('files-joined', message, { file, line: joined.line }, 'remove what stands between the files');
  }
  const [key, value] = columns.flat() as [number, number];
  return rows.map(({ line, cells }) => {
    const extra = cells.slice(headings.cells.length).some((cell) => cell.trim() !== '');
    if (!extra && cells.length > Math.max(key, value))
      return { key: cells[key]!, value: cells[value]!, place: { file, line } };
    const message = `the row has ${cells.length} values, but there are ${headings.cells.length} headings`;
    const hint = extra ? 'put quotes around a value that holds the delimiter' : 'add the missing values';
    throw new Fault('wrong-field-count', message, { line, hint });
  });
}

export function readLookupFile(context: LoadContext, lookup: LookupModel): Entries {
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
