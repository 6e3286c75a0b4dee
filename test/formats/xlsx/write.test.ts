import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { convert } from '../../../src';
import { copying } from '../read/converting';
import { written } from '../write/writing';

async function workbookOf(properties: string, fields: string, ...records: unknown[][]) {
  const { bytes: file, warnings } = await written(`format="xlsx" ${properties}`, fields, records);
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
  const record = ['=1+1 <&> ', '25.50', null, '2026-01-31T18:00:00', true];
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
    ['1234567890123456', '1899-12-31'],
    ['123456789012345000', null],
  ];
  const { values, warnings } = await workbookOf('', fields, ...records);
  expect(values).toEqual([['1234567890123456', '1899-12-31'], [123456789012345000]]);
  expect(warnings).toEqual([expect.stringMatching(/15 digits/), expect.stringMatching(/before March 1900/)]);
});

test('what is written is read back, and the same rows give the same bytes', async () => {
  const texts = ['a\u0001\r\n\tb\uffff', '_x0041_', '𠮷'];
  const dates = ['1900-03-01', '9999-12-31T23:59:59.999', '08:30:00'];
  const records = texts.map((text, index) => [text, dates[index]]);
  const fields = '<field code="T"/><field code="D" type="Date"/>';
  const { file } = await workbookOf('', fields, ...records);
  const { text } = await convert(copying('format="xlsx"', fields, 'format="json"'), file);
  expect(JSON.parse(text)).toEqual(texts.map((T, index) => ({ T, D: dates[index] })));
  expect(file.equals((await workbookOf('', fields, ...records)).file)).toBe(true);
});

test("a sheet's limits are errors", async () => {
  const faultOf = async (properties, text) =>
    (await written(`format="xlsx" ${properties}`, '<field code="T"/>', [[text]])).fault;
  expect(await faultOf('', 'x'.repeat(32_768))).toMatch(/^cell-too-long/);
  expect(await faultOf('sheet="a/b"', 'x')).toMatch(/name of a sheet/);
});
