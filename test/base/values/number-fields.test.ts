import { expect, test } from 'vitest';
import { read, write } from './fields';

test.each([
  [' \u00a05 ', {}, '5'],
  ['12\0\0', {}, '12'],
  ['  ', {}, ''],
  ['-  12', {}, '-12'],
  ['$-5', {}, '-5'],
  ['($5.00)', {}, '-5.00'],
  ['-0.00', { sign: 'none' }, '0.00'],
  ['000-12', { pad: '0' }, '-12'],
  ['1\u202f234', { grouping: ' ' }, '1234'],
  ['1’234', { grouping: "'" }, '1234'],
  ['-5.00', { format: '0.00;(0.00)' }, '-5.00'],
  ['5.00-', { format: '0.00;(0.00)' }, '-5.00'],
  ['(5)', { format: '$0' }, '-5'],
  // A comma in a semicolon file is ambiguous only where it could be either.
  ['1,234', { delimiter: ';', decimal: '.' }, '1234'],
  ['1,234', { delimiter: ';', decimal: ',' }, '1.234'],
  ['1,234.5', { delimiter: ';' }, '1234.5'],
  ['1,234,567', { delimiter: ';' }, '1234567'],
])('%j with %j is %j', async (text, properties, expected) => {
  expect(await read(text, properties)).toBe(expected);
});

test('an ambiguous comma is refused with a fix', async () => {
  expect((await read('1,234', { delimiter: ';' })).hint).toContain('decimal=","');
});

test.each([
  '-',
  '$',
  '()',
  '--5',
  '-5-',
  '(5',
  '$$5',
  '1.2.3',
  '12,34,567',
  '1234,567',
  ',123',
  '1,',
  '0x1F',
  '1_000',
  'NaN',
  '5%',
  '1-2',
  '٣',
])('%j is refused', async (text) => {
  expect(await read(text)).toMatchObject({ code: 'invalid-number', value: text });
});

test.each([
  ['CR', { format: '#.##;#.##CR' }],
  ['-5CR', { format: '0;0CR' }],
  ['-12C', { sign: 'overpunch' }],
  ['1,234', { grouping: 'none' }],
  ['00-12', {}],
  ['1-2', { format: '000-00-0000' }],
])('%j with %j is refused', async (text, properties) => {
  expect((await read(text, properties)).code).toBe('invalid-number');
});

test.each([
  { grouping: '.' },
  { decimal: '-' },
  { format: '999.99' },
  { format: "0 'kg" },
  { format: '0;0;0;0' },
  { format: '0;(0)', sign: 'trailing' },
  { format: '$0', sign: 'overpunch' },
])('%j is refused with a fix', async (properties) => {
  expect(await read('1', properties)).toMatchObject({ code: 'invalid-format', hint: expect.any(String) });
});

test('the limit on digits holds in both directions', async () => {
  const limits = { digits: 5 };
  expect([await read('123.45', { limits }), await write('123.45', { limits })]).toEqual(['123.45', '123.45']);
  expect((await read('123.456', { limits })).code).toBe('limit-exceeded');
  expect((await write('1234', { limits, scale: 2 })).code).toBe('limit-exceeded');
  expect((await read('1', { scale: 1e9 })).code).toBe('limit-exceeded');
});

test('empty and kept text pass through', async () => {
  expect([await write(null, { format: '0.00' }), await write('n/a', { format: '0.00' })]).toEqual(['', 'n/a']);
});
