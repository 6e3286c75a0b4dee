import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS as limits } from '../../../src/base/diagnostics/limits';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { readRows } from '../../../src/formats/xlsx/read-rows';
import { SheetRows } from '../../../src/formats/xlsx/sheet-rows';
import { date, finish, layoutOf, number, outcome } from '../write/harness';

async function workbookOf(properties: string, fields: string, ...records: unknown[][]) {
  const layout = layoutOf(`format="xlsx" ${properties}`, fields);
  const { bytes, warnings } = outcome(layout, records);
  const file = await finish(layout, bytes);
  const [sheet] = (await new ExcelJS.Workbook().xlsx.load(file)).worksheets;
  return {
    file,
    sheet,
    warnings,
    values: sheet
      .getSheetValues()
      .slice(1)
      .map((row) => Array.from(row).slice(1)),
  };
}

test('another library reads the headings, the values and their formats', async () => {
  const fields = `<field code="T" heading="Text"/><field code="N" type="Numeric"/><field code="E"/>
    <field code="D" type="Date" format="DD MMM YYYY h:mm A"/><field code="B" type="Boolean"/>`;
  const record = ['=1+1 <&> ', number('25.50'), null, date('2026-01-31T18:00:00'), true];
  const { sheet, values } = await workbookOf('headings="true" sheet="R&amp;D"', fields, record);
  expect(values).toEqual([
    ['Text', 'N', 'E', 'D', 'B'],
    ['=1+1 <&> ', 25.5, undefined, new Date('2026-01-31T18:00:00Z'), true],
  ]);
  expect([sheet.name, sheet.getCell('B2').numFmt, sheet.getCell('D2').numFmt]).toEqual([
    'R&D',
    '0.00',
    'dd mmm yyyy h:mm AM/PM',
  ]);
});

test('what a cell would change is written as text, with a warning', async () => {
  const fields = '<field code="N" type="Numeric"/><field code="D" type="Date"/>';
  const records = [
    [number('1234567890123456'), date('1899-12-31')],
    [number('123456789012345000'), null],
  ];
  const { values, warnings } = await workbookOf('', fields, ...records);
  expect(values).toEqual([['1234567890123456', '1899-12-31'], [123456789012345000]]);
  expect(warnings).toEqual([expect.stringMatching(/15 digits/), expect.stringMatching(/before March 1900/)]);
});

test('what is written is read back, and the same rows give the same bytes', async () => {
  const texts = ['a\u0001\r\n\tb\uffff', '_x0041_', '𠮷'];
  const dates = ['1900-03-01', '9999-12-31T23:59:59.999', '08:30:00'];
  const records = texts.map((text, index) => [text, date(dates[index])]);
  const fields = '<field code="T"/><field code="D" type="Date"/>';
  const { file } = await workbookOf('', fields, ...records);
  const read: string[][] = [];
  for await (const rows of readRows([file], { limits, storage: createMemoryStorage() })) {
    read.push(...rows.map(({ cells }) => cells.map(({ text }) => text)));
  }
  expect(read).toEqual(texts.map((text, index) => [text, dates[index]]));
  expect(file.equals((await workbookOf('', fields, ...records)).file)).toBe(true);
});

test("a sheet's limits are errors", async () => {
  expect(outcome(layoutOf('format="xlsx"', '<field code="T"/>'), [['x'.repeat(32_768)]]).fault).toMatch(
    /^cell-too-long/,
  );
  expect(() => new SheetRows().xml(`${'\x01'.repeat(16_385)}\n`)).toThrow(/16384 columns/);
  const rows = new SheetRows();
  expect(rows.xml('\n'.repeat(1_048_576)).endsWith('<row r="1048576"></row>')).toBe(true);
  expect(() => rows.xml('\n')).toThrow(/holds 1048576 rows/);
  await expect(workbookOf('sheet="a/b"', '<field code="T"/>')).rejects.toThrow(/name of a sheet/);
});
