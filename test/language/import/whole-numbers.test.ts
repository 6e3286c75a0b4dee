// A picture with no decimals holds a whole number, in every usage and wherever it is written down.
import { expect, test } from 'vitest';
import { convertFile } from '../../../src';
import { folderWith } from '../../node/run/fixtures';
import { fieldsOf, hex, imported, read, write } from './support';

const copybook = (picture) => `01 REC. 05 N PIC ${picture}.`;
const definition = (format) => `FIELD NAME FORMAT\nN ${format}\n`;
const table = (format, notes = '') => `Name,Start,Length,Format,Notes\nN,1,4,${format},${notes}\n`;

test.each([
  [copybook('9(4)'), 1.6, '0002'],
  [copybook('S9(4)'), 1.6, '000B'],
  [copybook('S9(4)V'), -1.4, '000J'],
  [copybook('S9(4)'), '2.00', '000B'],
  [copybook('S9(4) SIGN LEADING'), -1.6, '}002'],
  [copybook('S9(4) SIGN TRAILING SEPARATE'), -1.6, '0002-'],
  [copybook('9(4) BLANK WHEN ZERO'), 1.6, '0002'],
  [copybook('ZZZ9'), 1.6, '   2'],
  [copybook('-(3)9'), -1.6, '  -2'],
  [copybook('9(2) NATIONAL'), 1.6, hex('0030 0032')],
  [copybook('S9(3) COMP-3'), 1.6, hex('002C')],
  [copybook('9(4) COMP-6'), 1.6, hex('0002')],
  [copybook('S9(4) COMP'), 1.6, hex('0002')],
  [definition('9(4)'), 1.6, '   2'],
  [definition('S9(4)'), 1.6, '000B'],
  [definition('N(4)'), 1.6, ' 1.6'],
  [table('S9(4)'), 1.6, '000B'],
  [table('9(4)'), 1.6, '0002'],
  [table('9(4)', 'two implied decimals'), 1.6, '0160'],
])('%j writes %j', async (specification, value, written) => {
  const { xml, layout } = await imported(specification, { encoding: 'windows-1252', newline: 'none' });
  expect(await write(xml, [{ section: layout.children[0].code, fields: { N: value } }])).toEqual(Buffer.from(written));
});

test('a point in the file is still read', async () => {
  expect(await read((await imported(copybook('9(4)'))).xml, '01.6\n')).toMatchObject([{ fields: { N: '1.6' } }]);
});

test('a description still makes a picture a date', async () => {
  expect(fieldsOf(await imported(table('9(4)', 'YYMM')))).toMatchObject([{ type: 'Date', format: 'YYMM' }]);
});

test.each([
  ['type="Date"', '2026-01-31'],
  ['type="Char"', '20260131'],
  ['scale="2"', '202601.31'],
])('a template may give such a field %s', async (properties, text) => {
  const folder = folderWith({
    'table.txt': definition('9(8)'),
    'in.txt': '20260131\n',
    'map.xml': `<setting><input layout="table.txt"><section code="detail"><field code="N" ${properties}/></section></input>
      <output format="csv"><section each="detail"><field code="N"/></section></output></setting>`,
  });
  const [template, input, output] = ['map.xml', 'in.txt', 'out.csv'].map((name) => folder.path(name));
  expect((await convertFile(template, input, output)).warnings).toEqual([]);
  expect(folder.read('out.csv')).toBe(`${text}\n`);
});
