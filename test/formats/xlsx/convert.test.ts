import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { convert, convertFile } from '../../../src/index';
import { atAnyChunkSize, copying, refused } from '../read/converting';
import { folderWith } from '../../node/run/fixtures';

async function workbook(rows: unknown[][], ...otherSheets: string[]) {
  const book = new ExcelJS.Workbook();
  const sheet = book.addWorksheet('Pay');
  rows.forEach((values, index) => (sheet.getRow(index + 1).values = values));
  for (const name of otherSheets) book.addWorksheet(name).addRow([name, 1]);
  return Buffer.from(await book.xlsx.writeBuffer());
}

const FIELDS = '<field code="Name"/><field code="Amount" type="Numeric"/><field code="Due" type="Date"/>';
const HEADED = copying('format="xlsx" headings="true"', FIELDS);
const HEADINGS = ['Name', 'Amount', 'Due'];
const day = new Date('2026-03-07');

test('a title, gaps, short rows, notes beside the table and awkward text', async () => {
  const rows = [['Payroll'], [], [null, 'Due', 'amount', 'Name'], [null, day, 0.1 + 0.2, 'a,"b"', 'a note'], [], [' ']];
  const { text, warnings } = await atAnyChunkSize(HEADED, await workbook([...rows, [null, null, '$5']]), [997]);
  expect(text).toBe('"a,""b"""|0.3|2026-03-07\n|5|\n');
  expect(warnings.map(({ code }) => code)).toEqual(['title-skipped']);
});

test('a row with only a note beside the table is not filled down into a record', async () => {
  const template = copying('format="xlsx" headings="true"', '<field code="Name" fill="down"/><field code="Amount"/>');
  const file = await workbook([
    ['Name', null, 'Amount'],
    ['Ada', null, 1],
    [null, 'x'],
    [null, null, null, 5],
    [null, 'y', 2],
  ]);
  const { text, report } = await convert(template, file);
  expect(text).toBe('Ada|1\nAda|2\n');
  expect(report.warnings[0]).toMatchObject({ code: 'row-beside-table', place: { line: 3 } });
});

test('patterns and separators apply to text cells, and cannot misread typed ones', async () => {
  const fields = `<field code="N" type="Numeric" decimal="," grouping="."/><field code="P" type="Numeric" format="0%"/>
    <field code="D" type="Date" format="YYYY-DD-MM"/><field code="B" type="Boolean" format="J/N"/>`;
  const file = await workbook([
    [1.234, 0.25, day, true],
    ['1.234', '25%', '2026-07-03', 'N'],
  ]);
  expect((await convert(copying('format="xlsx"', fields), file)).text).toBe(
    '1.234|0.25|2026-03-07|true\n1234|0.25|2026-03-07|false\n',
  );
});

test('a fault is placed at the row of the sheet', async () => {
  const file = await workbook([HEADINGS, ['two\nlines', 1, day], [], ['Bo', 'x', day]]);
  expect(await refused(HEADED, file)).toMatchObject({ code: 'invalid-number', place: { line: 4 } });
});

test('an error cell is a fault wherever it is read, unless the field expects it', async () => {
  const file = await workbook([HEADINGS, [{ error: '#N/A' }, 1, day, { error: '#REF!' }], ['#N/A', 2]]);
  expect(await refused(HEADED, file)).toMatchObject({ code: 'error-cell', field: 'row|Name', place: { line: 2 } });
  const { text, report } = await convert(HEADED, file, { rejects: true });
  expect([text, report.records.rejected]).toEqual(['#N/A|2|\n', 1]);
  expect((await convert(HEADED.replace('"Name"', '"Name" null="#N/A"'), file)).text).toBe('|1|2026-03-07\n|2|\n');
});

test.each([
  ['a cell that no field reads', '', [['a', 1, day, 'b']], /4 cells, but row has 3/],
  ['headings that the layout lacks', '', [HEADINGS, ['a', 1, day]], /starts with headings/],
  ['a sheet that is not there', 'sheet="May"', [['a']], /no sheet "May"/],
  ['an empty sheet', 'headings="true"', [], /empty/],
])('%s is refused', async (_name, properties, rows, message) => {
  const fault = await refused(copying(`format="xlsx" ${properties}`, FIELDS), await workbook(rows));
  expect(fault.message).toMatch(message);
});

test('implied decimals are read from whole numbers only', async () => {
  const template = copying('format="xlsx"', '<field code="A" type="Numeric" scale="2"/>');
  expect((await convert(template, await workbook([[1050]]))).text).toBe('10.50\n');
  expect((await refused(template, await workbook([[10.5]]))).hint).toBe('remove scale from the field');
});

test('skip and comment count rows, and properties for text do no harm', async () => {
  const template = copying('format="xlsx" skip="2" comment="//" qualifier="none" encoding="cp037"', FIELDS);
  const file = await workbook([['a\nb\nc'], ['d'], ['// e', 'f'], ['é;', 1, day]], 'Other');
  const { text, report } = await convert(template, file);
  expect([text, report.warnings.map(({ code }) => code)]).toEqual([
    'é;|1|2026-03-07\n',
    ['unused-property', 'unused-property', 'sheet-not-chosen'],
  ]);
});

test('a refusal says which sheet was read, if that was a guess', async () => {
  const { faults } = await atAnyChunkSize(HEADED, await workbook([['Cover']], 'Data'), []);
  expect(faults.map(({ code }) => code)).toEqual(['missing-column', 'sheet-not-chosen']);
});

test('a file and a stream can both be read twice', async () => {
  const template = HEADED.replace('<field code="Amount"/>', '<field code="Rest" formula="SUM(row|Amount) - Amount"/>');
  const file = await workbook([HEADINGS, ['a', 1], ['b', 2]]);
  const { path, read } = folderWith({ 'in.xlsx': file });
  expect((await convertFile(template, path('in.xlsx'), path('out'))).passes).toBe(2);
  expect([read('out'), (await atAnyChunkSize(template, file, [])).text]).toEqual(Array(2).fill('a|2|\nb|1|\n'));
});

test('what is written is read back', async () => {
  const text = '007|1234567890123456789.12|1899-12-31\n=1+1|-0.5|2026-03-07T08:30:00\n';
  const { bytes } = await convert(copying('format="csv" delimiter="|"', FIELDS, 'format="xlsx" headings="true"'), text);
  expect((await convert(HEADED, bytes)).text).toBe(text);
});

test.each(['a/b', 'x'.repeat(32), "'a"])('the sheet name %s fails at load', async (name) => {
  const fault = await refused(copying('format="csv"', FIELDS, `format="xlsx" sheet="${name}"`), '');
  expect(fault).toMatchObject({ code: 'invalid-sheet-name', place: { line: 3 } });
});
