import { expect, test } from 'vitest';
import { findEncoding } from '../../../src/base/values/encoding';
import { EBCDIC_CHANGES } from '../../../src/base/values/encodings/ebcdic-tables';
import { finish, hex, layoutOf, number, outcome } from './harness';

const HOST = 'format="fixed" encoding="cp037"';
const written = (properties, fields, ...records) => outcome(layoutOf(properties, fields), records);

test.each([
  ['usage="packed" size="3" scale="2"', '-123.45', '12345D'],
  ['usage="packed" size="3" sign="none"', '7', '00007F'],
  ['usage="packed" size="10"', '7', '0000000000000000007C'],
  ['usage="binary" size="2"', '-2', 'FFFE'],
  ['usage="binary" size="10" scale="1"', '-0.1', 'FFFFFFFFFFFFFFFFFFFF'],
  ['usage="float" size="4"', '-1.5', 'BFC00000'],
  ['usage="float" size="8"', '0.1', '3FB999999999999A'],
  ['sign="overpunch" size="3" pad="0"', '-123', 'F1F2D3'],
])('%s holds %s, on the fast route', (properties, value, expected) => {
  const { bytes, declined } = written(`${HOST} newline="none"`, `<field code="N" type="Numeric" ${properties}/>`, [
    number(value),
  ]);
  expect([hex(bytes), declined]).toEqual([expected, 0]);
});

test('a punched zero has the same zone in every page', () => {
  const field = '<field code="N" type="Numeric" sign="overpunch" size="2"/>';
  const { bytes } = written('format="fixed" encoding="cp273" newline="none"', field, [number('10')], [number('-10')]);
  expect(hex(bytes)).toBe('F1C0F1D0');
});

test('empty is spaces when packed, and zero with a warning when binary', () => {
  const fields =
    '<field code="P" type="Numeric" usage="packed" size="2"/><field code="B" type="Numeric" usage="binary" size="2"/>';
  const { bytes, warnings } = written(`${HOST} newline="none"`, fields, [null, null]);
  expect([hex(bytes), warnings]).toEqual(['40400000', [expect.stringMatching(/^empty-as-zero/)]]);
});

test.each([
  ['', 'C1F125'],
  ['newline="\\x85"', 'C1F115'],
  ['newline="rdw"', '00060000C1F1'],
  ['newline="rdw" rdw="exclusive"', '00020000C1F1'],
  ['newline="rdw" rdw="little-endian"', '00000600C1F1'],
])('a record with %s', (properties, expected) => {
  expect(hex(written(`${HOST} ${properties}`, '<field code="A" size="2"/>', ['A1']).bytes)).toBe(expected);
});

test('a record too long for its length word is refused', () => {
  expect(written(`${HOST} newline="rdw"`, '<field code="A" size="32757"/>', ['A']).fault).toMatch(/^record-too-long/);
});

test('blocks are full, however the records are handed on', async () => {
  const layout = layoutOf(`${HOST} newline="bdw"`, '<field code="A" size="15996"/>');
  const { bytes } = outcome(layout, [['A'], ['B'], ['C']]);
  const blocks = await finish(layout, bytes);
  expect([hex(blocks.subarray(0, 9)), hex(blocks.subarray(32004, 32013)), blocks.length]).toEqual([
    '7D0400003E800000C1',
    '3E8400003E800000C3',
    48008,
  ]);
  expect(blocks.equals(await finish(layout, bytes.subarray(0, 16000), bytes.subarray(16000)))).toBe(true);
});

test.each(Object.keys(EBCDIC_CHANGES))('the kernel recodes every ASCII character to %s', (page) => {
  const ascii = String.fromCharCode(...Array.from({ length: 96 }, (_, index) => 32 + index));
  const records = ascii.match(/.{32}/g)!.map((text) => [text]);
  const { bytes, declined } = written(
    `format="fixed" encoding="${page}" newline="none"`,
    '<field code="A" size="32"/>',
    ...records,
  );
  expect([findEncoding(page).decode(bytes), declined]).toEqual([ascii, 0]);
});
