import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { leadingParts, SHEET_PATH, stylesPart } from '../../../src/formats/xlsx/package-parts';
import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { fieldsOf, imported, placesOf, read, refusal, write } from './support';

const lines = (...rows) => `${rows.join('\n')}\n`;
const warnings = ({ notes }) =>
  notes.filter(({ severity }) => severity === 'warning').map(({ place, message }) => `${place?.line}: ${message}`);

describe('a definition table', () => {
  const table = lines(
    'Accounts',
    'FIELD NAME      FORMAT',
    '----------      ------',
    'FULL NAME       A(6)',
    '',
    'FILLER\tA(1)',
    'COUNT           9(4)  so far',
    'RATE            9(2)V99',
  );
  const records = [{ section: 'detail', fields: { 'FULL NAME': 'Ada', COUNT: '42', RATE: '1.50' } }];

  it('pads numbers with spaces, or with zeros if asked', async () => {
    const { xml, kind } = await imported(table);
    expect(kind).toBe('definition table');
    expect((await write(xml, records)).toString()).toBe('Ada      42 150\n');
    expect(await read(xml, 'Ada      42 150\n')).toEqual(records);
    expect((await write((await imported(table, { zeros: true })).xml, records)).toString()).toBe('Ada    00420150\n');
  });

  it.each(['NAME Q(5)', 'NAME', 'NAME A(0)', 'A(5)'])('refuses the line %s', async (line) => {
    expect((await refusal(lines('FIELD NAME FORMAT', 'A A(1)', line))).place.line).toBe(3);
  });
});

describe('a specification table', () => {
  const PLACES = ['Account no 1+6', 'Holder 7+10', 'Balance 17+8'];

  it.each([
    ['CSV', lines('Name,Start,End,Length,Type', 'Account no,1,6,6,N', 'Holder,7,16,10,AN', 'Balance,17,24,8,N')],
    [
      'semicolons under a title',
      lines('sep=;', 'Bank file;;', ';;', 'Field Name;From;To', 'Account no;1;6', '"Holder";7;16', 'Balance;17;24'),
    ],
    ['lengths alone', lines('Field\tSize', 'Account no\t6', 'Holder\t10', 'Balance\t8')],
    ['ends alone', lines('Field,End Position', 'Account no,6', 'Holder,16', 'Balance,24')],
    ['offsets from 0', lines('Column Name,Offset,Width', 'Account no,0,6', 'Holder,6,10', 'Balance,16,8')],
    ['ends past the field', lines('name,start,end', 'Account no,0,6', 'Holder,6,16', 'Balance,16,24')],
    ['ends from 0', lines('name,start,end', 'Account no,0,5', 'Holder,6,15', 'Balance,16,23')],
    ['pictures alone', lines('Name,Picture', 'Account no,9(6)', 'Holder,X(10)', 'Balance,S9(6)V99')],
    [
      'numbered rows and ranges',
      lines('Field,Position,Description', '1,01-06,Account no', '2,07 – 16,Holder', '3,17 to 24,Balance'),
    ],
    [
      'Markdown',
      lines(
        '| Name | Start | Length |',
        '|:--|--:|---|',
        '| `Account no` | 1 | 6 |',
        '| Holder | 7 | 10 |',
        '| Balance | 17 | 8 |',
      ),
    ],
    [
      'columns of spaces',
      lines(
        'Field name   Type   Start  Length  Notes',
        'Account no   N          1       6',
        'Holder                  7      10  As on the',
        '                                   card',
        'Balance      N         17       8',
      ),
    ],
    [
      'columns that touch',
      lines(
        'Name        Notes       Start  Length',
        'Account no  Fills it up 1      6',
        'Holder                  7      10',
        'Balance                 17     8',
      ),
    ],
    ['names with stray control characters', lines('Name,Length', 'Account no\0,6', 'Holder,10', 'Balance,8')],
    [
      'words run together',
      lines(
        '# Field Name Start End Length Type Description',
        '1 Account no 1 6 6 N',
        '2 Holder 7 16 10 AN Up to 10 letters',
        '3 Balance 17 24 8 N',
      ),
    ],
    [
      'headings again on a new page',
      lines('Name,Start,Length', 'Account no,1,6', 'Name,Start,Length', 'Holder,7,10', 'Balance,17,8'),
    ],
  ])('is read from %s', async (_, text) => {
    const result = await imported(text);
    expect(result.kind).toBe('specification table');
    expect(placesOf(result)).toEqual(PLACES);
    expect(warnings(result)).toEqual([]);
  });

  it('is read from a sheet of a workbook', async () => {
    const workbook = new ExcelJS.Workbook();
    workbook.addWorksheet('Cover').addRow(['Version 2']);
    workbook
      .addWorksheet('Fields')
      .addRows([
        ['Bank file'],
        [],
        [null, 'Name', 'Start', 'Length'],
        [null, 'Account no', 1, 6],
        [null, 'Holder', 7, 10],
        [null, 'Balance', 17, 8],
      ]);
    const bytes = await workbook.xlsx.writeBuffer();
    expect(placesOf(await imported(bytes, { sheet: 'Fields' }))).toEqual(PLACES);
    expect(placesOf(await imported(bytes))).toEqual(PLACES);
    expect((await refusal(bytes, { sheet: 'Other' })).code).toBe('unknown-sheet');
    expect((await refusal(Buffer.from(bytes).subarray(0, 900))).code).toBe('damaged-workbook');
  });

  it('is read from a Zip64 workbook', async () => {
    const rows = [
      ['Name', 'Start', 'Length'],
      ['Account no', 1, 6],
      ['Holder', 7, 10],
      ['Balance', 17, 8],
    ];
    const cells = (row) => row.map((text) => `<c t="str"><v>${text}</v></c>`).join('');
    const sheet = `<worksheet><sheetData>${rows.map((row) => `<row>${cells(row)}</row>`).join('')}</sheetData></worksheet>`;
    const zip = new ZipFile();
    for (const [path, xml] of Object.entries({
      ...leadingParts('S'),
      [SHEET_PATH]: sheet,
      'xl/styles.xml': stylesPart([]),
    }))
      zip.addBuffer(Buffer.from(xml), path, { forceZip64Format: true });
    zip.end({ forceZip64Format: true, comment: '' });
    expect(placesOf(await imported(await buffer(zip.outputStream)))).toEqual(PLACES);
  });

  it('has a section for each sheet that holds a table', async () => {
    const workbook = new ExcelJS.Workbook();
    for (const name of ['Head', 'Line'])
      workbook.addWorksheet(name).addRows([
        ['Name', 'Start', 'Length', 'Value'],
        ['Kind', 1, 1, name[0]],
        ['Rest', 3, 1],
      ]);
    const { xml, notes } = await imported(await workbook.xlsx.writeBuffer({ zip: { compression: 'STORE' } }));
    expect((await read(xml, 'H x\nL y\n')).map(({ section }) => section)).toEqual(['Head', 'Line']);
    expect(notes.at(-1)).toMatchObject({ code: 'table-gap', place: { file: 'paper.txt[Line]', line: 3 } });
  });

  it.each([
    ['Numeric,,2,', { type: 'Numeric', scale: 2 }],
    ['N,,,"Zero filled, two implied decimals"', { type: 'Numeric', scale: 2, pad: '0' }],
    ['"decimal(8,3)",,,', { type: 'Numeric', scale: 3 }],
    ['N,9(6)V99,,', { type: 'Numeric', scale: 2, pad: '0', sign: 'none' }],
    ['COMP-3,S9(13)V99,,', { usage: 'packed', scale: 2 }],
    ['Packed,,1,', { usage: 'packed', scale: 1 }],
    ['Amount,$$$$$$cc,,', { scale: 2, pad: '0' }],
    ['Number,#####.00,2,', { format: '#####.00' }],
    ['N,CCYYMMDD,,', { type: 'Date', format: 'YYYYMMDD' }],
    ['Time,hh:mm:ss,,', { type: 'Date', format: 'HH:mm:ss' }],
    ['Date,,,Given as mm/dd/yy.', { type: 'Date', format: 'MM/DD/YY' }],
    ['Boolean,Y/N,,', { type: 'Boolean', format: 'Y/N' }],
    ['varchar(8),,,right justified', { align: 'right' }],
  ])('takes the type of %s', async (cells, properties) => {
    const result = await imported(lines('Name,Length,Type,Format,Decimals,Notes', `F,8,${cells}`));
    expect(fieldsOf(result)[0]).toMatchObject(properties);
    expect(warnings(result)).toEqual([]);
  });

  it('reports gaps, overlaps and what it does not understand', async () => {
    const table = lines('Name,Start,Length,Type', 'A,1,2,X(3)', 'B,5,3,Blob', 'C,7,2,Date', 'See page 4');
    expect(warnings(await imported(table))).toEqual([
      '2: A: its type or format has 3 positions, but its length is 2, which is used',
      '3: B: "Blob" is not a known type or format, so the field is Char',
      '3: no field covers positions 3 to 4, before B',
      '4: C: the table gives no pattern for this date, so it is text',
      '4: C and B both cover position 7',
      '5: skipped "See page 4", which gives no position or length',
    ]);
  });

  it('counts from the base that it is given', async () => {
    expect(placesOf(await imported(lines('Name,Start,Length', 'A,1,2'), { base: 0 }))).toEqual(['A 2+2']);
  });

  it.each([
    lines('Record,Name,Start,Length,Value', 'Head,Kind,1,1,H', ',Day,2,2,', 'Line,Kind,1,1,"\'D\'"', ',Sum,2,3,'),
    lines(
      'Head',
      'Name,Start,Length,Notes',
      'Kind,1,1,Always H',
      'Day,2,2,',
      '',
      'Line',
      'Name,Start,Length,Notes',
      'Kind,1,1,Always D',
      'Sum,2,3,',
    ),
  ])('gives a section for each record, %#', async (table) => {
    expect(await read((await imported(table)).xml, 'H31\nD007\n')).toEqual([
      { section: 'Head', fields: { Kind: 'H', Day: '31' } },
      { section: 'Line', fields: { Kind: 'D', Sum: '007' } },
    ]);
  });

  it('gives codes that are unique, and none to fillers', async () => {
    const result = await imported(lines('Name,Length', 'A [x],1', 'Filler,1', 'Reserved,1', 'B,1', 'b,1'));
    expect(placesOf(result)).toEqual(['A x 1+1', '- 2+1', '- 3+1', 'B 4+1', 'b 2 5+1']);
  });

  it.each([
    ['B,3,6,3', /make 4 positions, but its length is 3/],
    ['B,three,5,3', /"three" is not a whole number/],
    ['B,3,,', /no length/],
    ['B,3,1,', /no room/],
  ])('refuses the row %s', async (row, message) => {
    expect(await refusal(lines('Name,Start,End,Length', 'A,1,2,2', row))).toMatchObject({
      place: { line: 3 },
      message: expect.stringMatching(message),
    });
  });
});

it.each([
  ['', /is empty/],
  ['id,amount\n1,2\n', /is not a copybook/],
  ['<layout/>', /is XML/],
  ['%PDF-1.7', /is a PDF/],
])('refuses %j', async (content, message) => {
  expect((await refusal(content)).message).toMatch(message);
});
