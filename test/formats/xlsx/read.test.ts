import { buffer } from 'node:stream/consumers';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { leadingParts, SHEET_PATH, stylesPart } from '../../../src/formats/xlsx/package-parts';
import { readRows } from '../../../src/formats/xlsx/read-rows';
import { SharedStrings } from '../../../src/formats/xlsx/shared-strings';

/** Each row as `number: kind text | ...`. */
async function read(file: Uint8Array, { limits = {}, ...options } = {}) {
  const lines: string[] = [];
  const chunks = [file.subarray(0, 3), file.subarray(3)];
  for await (const rows of readRows(chunks, {
    limits: { ...DEFAULT_LIMITS, ...limits },
    storage: createMemoryStorage(),
    ...options,
  })) {
    for (const { row, cells } of rows)
      lines.push(`${row}: ${cells.map(({ kind, text }) => `${kind} ${text}`).join(' | ')}`);
  }
  return lines;
}

async function saved(fill: (workbook: ExcelJS.Workbook) => unknown) {
  const workbook = new ExcelJS.Workbook();
  fill(workbook);
  return Buffer.from(await workbook.xlsx.writeBuffer());
}

function zipped(parts: Record<string, string>) {
  const zip = new ZipFile();
  for (const [path, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(xml), path, { compress: false });
  zip.end();
  return buffer(zip.outputStream);
}

const withSheet = (xml: string, formats: string[] = []) =>
  zipped({ ...leadingParts('S'), [SHEET_PATH]: xml, 'xl/styles.xml': stylesPart(formats) });
const withCell = (cell: string, ...formats: string[]) =>
  withSheet(`<worksheet><sheetData><row>${cell}</row></sheetData></worksheet>`, formats);

test('every kind of cell, with gaps', async () => {
  const file = await saved((workbook) => {
    const sheet = workbook.addWorksheet('S');
    sheet.addRow(['007', 0.1 + 0.2, true, { richText: [{ text: 'a ' }, { text: 'b', font: { bold: true } }] }]);
    sheet.getRow(4).values = [
      null,
      { formula: '1+1', result: 2 },
      { formula: '"a"', result: 'a' },
      { error: '#DIV/0!' },
    ];
  });
  expect(await read(file)).toEqual([
    '1: text 007 | number 0.3 | boolean true | text a b',
    '4: text  | number 2 | text a | error #DIV/0!',
  ]);
});

test.each([false, true])('dates, where the 1904 epoch is %s', async (date1904) => {
  const file = await saved((workbook) => {
    workbook.properties.date1904 = date1904;
    workbook.addWorksheet('S').addRow([new Date('2024-02-29'), new Date('2026-01-31T08:00:01Z')]);
  });
  expect(await read(file)).toEqual(['1: date 2024-02-29 | date 2026-01-31T08:00:01']);
});

test.each([
  ['1.1000000000000001', 'General', 'number 1.1'],
  ['1.5E-7', '0.00E+00', 'number 0.00000015'],
  ['1E+21', '0', 'number 1000000000000000000000'],
  ['12345678901234567', '0', 'number 12345678901234567'],
  ['501', '00000', 'number 00501'],
  ['5', '[Red]0 &quot;days&quot;\\h', 'number 5'],
  ['59', 'd-mmm', 'date 1900-02-28'],
  ['60', 'd-mmm', 'error 60 styled as a date'],
  ['46053', '[$-409]mmmm', 'date 2026-01-31'],
  ['0.75', 'h:mm AM/PM', 'date 18:00:00'],
  ['1.5', '[h]:mm', 'number 1.5'],
  ['12345678', '000\\-00\\-0000', 'number 012345678'],
  ['1234', '00000-0000', 'number 000001234'],
  ['12', '#,##0', 'number 12'],
])('%s styled %s', async (value, format, expected) => {
  expect(await read(await withCell(`<c s="1"><v>${value}</v></c>`, format))).toEqual([`1: ${expected}`]);
});

test.each(['<v>25</v><is><t>25</t></is>', '<is><r><t>2</t></r><r><t>5</t></r></is><v>25</v>', '<v>25</v>'])(
  'the inline text %s is read once',
  async (content) => expect(await read(await withCell(`<c t="inlineStr">${content}</c>`))).toEqual(['1: text 25']),
);

test('prefixes, missing addresses, phonetic guides, ISO dates and formulas with no result', async () => {
  const cells = `<x:c t="inlineStr"><x:is><x:t>山_x000D_</x:t><x:rPh><x:t>やま</x:t></x:rPh></x:is></x:c>
    <x:c t="d"><x:v>2026-01-31T00:00:00Z</x:v></x:c><x:c><x:f>A1</x:f></x:c>`;
  expect(
    await read(
      await withSheet(`<x:worksheet xmlns:x="x"><x:sheetData><x:row>${cells}</x:row></x:sheetData></x:worksheet>`),
    ),
  ).toEqual(['1: text 山\r | date 2026-01-31 | error a formula that was never calculated']);
});

test('a sheet is chosen by name or number, or else is the first that shows', async () => {
  const file = await saved((workbook) => {
    for (const name of ['Old', 'Pay', '1'])
      workbook.addWorksheet(name, { state: name === 'Old' ? 'hidden' : 'visible' }).addRow([name]);
  });
  const warnings: string[] = [];
  expect(await read(file, { warn: ({ code }) => warnings.push(code) })).toEqual(['1: text Pay']);
  expect(warnings).toEqual(['sheet-not-chosen']);
  const chosen = await Promise.all(['old', '2', '1'].map((sheet) => read(file, { sheet })));
  expect(chosen.flat()).toEqual(['1: text Old', '1: text Pay', '1: text 1']);
  await expect(read(file, { sheet: 'May' })).rejects.toMatchObject({
    details: { hint: expect.stringContaining('"Old", "Pay", "1"') },
  });
});

test('a file that is not a sound workbook is named for what it is', async () => {
  const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  const good = await withCell('<c><v>1234</v></c>');
  const files = [
    [Buffer.from('a,b\n'), 'not-a-workbook'],
    [await zipped({ 'a.txt': 'a' }), 'not-a-workbook'],
    [compound, 'old-workbook'],
    [Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')]), 'encrypted-workbook'],
    [good.subarray(0, -30), 'damaged-workbook'],
    [Buffer.from(good.toString('latin1').replace('1234', '1235'), 'latin1'), 'damaged-workbook'],
    [await withSheet('<worksheet><row>'), 'damaged-workbook'],
    [await withCell('<c t="s"><v>3</v></c>'), 'damaged-workbook'],
  ] as const;
  for (const [file, code] of files) await expect(read(file)).rejects.toMatchObject({ code });
});

test.each(['decompressedSize', 'recordLength', 'fieldsPerRecord'])('the limit %s holds', async (limit) => {
  const file = await withCell(`<c r="XFD1" t="str"><v>${'x'.repeat(9000)}</v></c>`);
  await expect(read(file, { limits: { [limit]: 8000 } })).rejects.toThrow(`the limit ${limit} is 8000`);
});

test('shared strings come back from storage, in any order', () => {
  const strings = new SharedStrings(createMemoryStorage(), 2);
  for (let index = 0; index < 5000; index++) strings.add(`é${index}`);
  const order = Array.from({ length: 5000 }, (_, index) => (index * 77) % 5000);
  expect(order.map((index) => strings.get(index))).toEqual(order.map((index) => `é${index}`));
});
