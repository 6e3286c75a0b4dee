import { expect, test } from 'vitest';
import { hex } from '../../support/outcome';
import { NUMBERS } from './mainframe-cases';
import { written } from './writing';

const HOST = 'format="fixed" encoding="cp037"';

test.each(NUMBERS)('%s holds %s', async (properties, value, expected) => {
  const { bytes } = await written(`${HOST} newline="none"`, `<field code="N" type="Numeric" ${properties}/>`, [
    [value],
  ]);
  expect(hex(bytes)).toBe(expected);
});

test('a punched zero has the same zone in every page', async () => {
  const field = '<field code="N" type="Numeric" sign="overpunch" size="2"/>';
  const { bytes } = await written('format="fixed" encoding="cp273" newline="none"', field, [['10'], ['-10']]);
  expect(hex(bytes)).toBe('F1C0F1D0');
});

test('empty is spaces when packed, and zero with a warning when binary', async () => {
  const fields =
    '<field code="P" type="Numeric" usage="packed" size="2"/><field code="B" type="Numeric" usage="binary" size="2"/>';
  const { bytes, warnings } = await written(`${HOST} newline="none"`, fields, [[null, null]]);
  expect([hex(bytes), warnings]).toEqual(['40400000', [expect.stringMatching(/^empty-as-zero/)]]);
});

test.each([
  ['', 'C1F125'],
  ['newline="\\x85"', 'C1F115'],
  ['newline="rdw"', '00060000C1F1'],
  ['newline="rdw" rdw="exclusive"', '00020000C1F1'],
  ['newline="rdw" rdw="little-endian"', '00000600C1F1'],
])('a record with %s', async (properties, expected) => {
  expect(hex((await written(`${HOST} ${properties}`, '<field code="A" size="2"/>', [['A1']])).bytes)).toBe(expected);
});

test('a record too long for its length word is refused', async () => {
  const { fault } = await written(`${HOST} newline="rdw"`, '<field code="A" size="32757"/>', [['A']]);
  expect(fault).toMatch(/^record-too-long/);
});

test('blocks are full', async () => {
  const { bytes } = await written(`${HOST} newline="bdw"`, '<field code="A" size="15996"/>', [['A'], ['B'], ['C']]);
  expect([hex(bytes.subarray(0, 9)), hex(bytes.subarray(32004, 32013)), bytes.length]).toEqual([
    '7D0400003E800000C1',
    '3E8400003E800000C3',
    48008,
  ]);
});
