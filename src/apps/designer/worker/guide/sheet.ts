// A CSV file or a workbook as rows of text. `init` finds how it is written, and the engine reads it.
import { DataError } from '../../../../base/diagnostics/errors';
import { Fault } from '../../../../base/diagnostics/fault';
import { FORMATS } from '../../../../formats';
import { formatNamed } from '../../../../language/layout/format';
import { looseName } from '../../../../formats/read/names';
import type { LayoutModel, SectionModel } from '../../../../language/template/model';
import { sectionsIn } from '../../../../tools/init/default-output';
import { draftTemplate } from '../../../../tools/init/draft';
import { commonest } from '../../../../tools/init/lists';
import { sourceOf, type Sample } from '../../../../tools/init/sample';
import type { Settings, Sheet, SheetRow } from '../../guide';
import { examine, isError, planFor } from '../examine';

/** The properties of an input that say how its file is written, and not what it must hold. */
export const FILE_SETTINGS = ['format', 'encoding', 'delimiter', 'qualifier', 'escape', 'newline', 'sheet', 'skip'];
/** The same, of a field. */
export const READING_SETTINGS = ['format', 'accept', 'decimal', 'grouping', 'locale', 'sign'];
/** No reading looks at the clock. */
export const ANY_TIME = '2000-01-01T00:00:00';

const CELLS: SectionModel = {
  kind: 'section',
  code: 'row',
  isdetail: true,
  members: [{ kind: 'fields', code: 'Cells', repeat: '*', members: [{ kind: 'field', code: 'Cell' }] }],
};

/** As a workbook has: its numbers and dates need no pattern, and its rows may stop early. */
export function hasTypedCells({ format }: { format?: string | undefined }): boolean {
  const { hasColumns, hasNumbers } = formatNamed(FORMATS, format);
  return hasColumns && hasNumbers;
}

export function settingsOf(model: object, names: string[]): Settings {
  const given = Object.entries(model).filter(([name, value]) => names.includes(name) && value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}

async function readRows({ name, bytes }: Sample, drafted: LayoutModel): Promise<{ rows: SheetRow[]; notes: string[] }> {
  const { format, encoding, delimiter, qualifier, escape, newline, sheet } = drafted;
  const input = { format, encoding, delimiter, qualifier, escape, newline, sheet, children: [CELLS] };
  const plan = planFor({ parameters: [], lookups: [], outputs: [], input });
  const { records, fieldsOf, diagnostics } = await examine(plan, { source: sourceOf(name, bytes), now: ANY_TIME });
  const rows = records.map(({ line, values = [] }, index): SheetRow => {
    const cells = fieldsOf(index)?.map(({ value }) => value) ?? [];
    return { line, cells: values.map((text, column) => cells[column] ?? text) };
  });
  for (const diagnostic of diagnostics.filter(isError)) {
    const row = rows[records.findIndex(({ number }) => number === diagnostic.record)];
    if (!row) throw new DataError([diagnostic]);
    const column = diagnostic.value === undefined ? -1 : row.cells.indexOf(diagnostic.value);
    (row.faults ??= []).push({ column: column < 0 ? undefined : column, diagnostic });
  }
  const notes = diagnostics.filter(({ code }) => /sheet/.test(code)).map(({ message }) => message);
  return { rows: rows.filter((row) => filledIn(row) > 0), notes };
}

function filledIn({ cells }: SheetRow): number {
  return cells.filter((cell) => cell.trim() !== '').length;
}

/** Bad rows can keep `init` from seeing a table. The commonest of the usual delimiters is then taken. */
async function draftTable(sample: Sample): Promise<LayoutModel> {
  const { input } = (await draftTemplate(sample, { workbooks: true })).model;
  const isCut = sectionsIn(input.children).some(({ members }) => members.length > 1);
  if (hasTypedCells(input) || (formatNamed(FORMATS, input.format).hasDelimiters && isCut)) return input;
  const marks = new TextDecoder().decode(sample.bytes.subarray(0, 4096)).match(/[,;\t|]/g) ?? [];
  return { format: 'delimited', encoding: input.encoding, delimiter: commonest(marks) ?? ',', children: [] };
}

export async function readSheet(sample: Sample): Promise<Sheet> {
  const { name } = sample;
  const input = await draftTable(sample);
  const notTable = new Fault('not-a-table', `${name} is not a table with a row of headings`, {
    hint: 'use a CSV file or an Excel workbook whose first row names the columns',
  });
  const { rows, notes } = await readRows(sample, input);
  const widest = Math.max(...rows.slice(0, 50).map(filledIn));
  const first = rows.findIndex((row) => row.line > ((input.headings && input.skip) || 0) && filledIn(row) > widest / 2);
  const headings = rows[first]?.cells.map((cell) => cell.trim());
  // Or the first payment would be taken for the headings, and be lost.
  if (
    !headings ||
    widest < 2 ||
    (!input.headings && headings.some((cell) => /\d/.test(cell) && !/\p{L}{3}/u.test(cell)))
  )
    throw notTable;
  const body = rows.slice(first + 1);
  if (hasTypedCells(input)) {
    const width = body.reduce((most, { cells }) => Math.max(most, cells.length), headings.length);
    for (const cells of [headings, ...body.map((row) => row.cells)]) while (cells.length < width) cells.push('');
  }
  for (const { line, cells } of rows.slice(0, first))
    notes.push(`row ${line} stands above the headings, and is left out: ${cells.filter(Boolean).join(', ')}`);
  const fields = sectionsIn(input.children).flatMap(({ isdetail, members }) => (isdetail ? members : []));
  const drafted = headings.map((heading) => {
    const field = fields.find(
      (each) => each.kind === 'field' && looseName(each.heading ?? each.code!) === looseName(heading),
    );
    return {
      type: field?.kind === 'field' ? field.type : undefined,
      reading: settingsOf(field ?? {}, READING_SETTINGS),
    };
  });
  const skip = first > 0 ? rows[first]!.line - 1 : undefined;
  return { name, settings: settingsOf({ ...input, skip }, FILE_SETTINGS), headings, drafted, rows: body, notes };
}
