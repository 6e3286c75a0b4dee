import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { zeroPad } from '../../../src/base/values/codec';
import { exactFromText } from '../../../src/base/values/exact';
import { compileNumberPattern } from '../../../src/base/values/number-pattern';
import { compareValues, valueToText } from '../../../src/base/values/text';
import { runs } from '../../support/property';
import { codecOf, exacts, faultOf, read, textOf, unlessFault } from './support';

const STYLES = [
  ...[undefined, 'leading', 'trailing', 'overpunch', 'leading-overpunch'].flatMap((sign) => [
    { sign },
    { sign, scale: 2 },
    { sign, scale: -2 },
    { sign, format: '#.00' },
    { sign, format: '#,##0.0#' },
    { sign, format: '0,000', decimal: ',' },
  ]),
  ...[
    '0.0%',
    '$#,##0.00',
    '0.00;0.00CR',
    '#,##0.00;(#,##0.00);-',
    '0.0;-0.0',
    '0.0;0.0-',
    '+0;-0',
    '0 DB;0 CR',
    '#,##0,',
    '000-00-0000',
    "'No. '0",
    '0.00 00',
    '#%',
    '00 00 0.0 0',
  ].map((format) => ({ format })),
  { format: '$0', sign: 'trailing' },
  { format: '#,##0.00', grouping: ' ', decimal: ',' },
];

test.each(STYLES)('%j reads back what it writes, padded or not', (style) => {
  const codec = codecOf({ ...style, pad: '0' } as never);
  fc.assert(
    fc.property(exacts, (value) => {
      const text = codec.format(value);
      expect(compareValues(codec.parse(text), codec.asWritten(value))).toBe(0);
      const padded = /\d/.test(text) ? zeroPad(text, 12, style['sign']) : text;
      expect(compareValues(codec.parse(padded), codec.asWritten(value))).toBe(0);
    }),
    runs(100),
  );
});

test('grouping and rounding agree with Intl', () => {
  const intl = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: 1,
    maximumFractionDigits: 3,
    signDisplay: 'negative',
  });
  const codec = codecOf({ format: '#,##0.0##' });
  fc.assert(
    fc.property(exacts, (value) => codec.format(value) === intl.format(valueToText(value) as never)),
    runs(500),
  );
});

test('the value as written has the places that were written', () => {
  const written = (text: string, options) => valueToText(codecOf(options).asWritten(exactFromText(text)));
  expect(written('10.005', { format: '0.00' })).toBe('10.01');
  expect(written('1.500', { format: '0.##' })).toBe('1.5');
  expect(written('0.12345', { format: '0.0%' })).toBe('0.123');
  expect(written('3', { scale: 2 })).toBe('3.00');
});

test('a comma in a semicolon file is ambiguous only where it could be either', () => {
  expect(faultOf(() => read('1,234', { semicolons: true })).details.hint).toContain('decimal=","');
  expect(read('1,234', { semicolons: true, decimal: '.' })).toBe('1234');
  expect(read('1,234', { semicolons: true, decimal: ',' })).toBe('1.234');
  expect(read('1,234.5', { semicolons: true })).toBe('1234.5');
  expect(read('1,234,567', { semicolons: true })).toBe('1234567');
});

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
])('%j with %j is %j', (text, options, expected) => {
  expect(read(text, options as never)).toBe(expected);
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
])('%j is refused', (text) => {
  expect(faultOf(() => read(text))).toMatchObject({ code: 'invalid-number', details: { value: text } });
});

test.each([
  ['CR', { format: '#.##;#.##CR' }],
  ['-5CR', { format: '0;0CR' }],
  ['-12C', { sign: 'overpunch' }],
  ['1,234', { grouping: 'none' }],
  ['00-12', {}],
  ['1-2', { format: '000-00-0000' }],
])('%j with %j is refused', (text, options) => {
  expect(faultOf(() => read(text, options as never)).code).toBe('invalid-number');
});

test.each([
  { grouping: '.' },
  { decimal: '-' },
  { format: '999.99' },
  { format: "0 'kg" },
  { format: '0;0;0;0' },
  { format: '0;(0)', sign: 'trailing' },
  { format: '$0', sign: 'overpunch' },
])('%j is refused with a fix', (options) => {
  expect(faultOf(() => codecOf(options as never))).toMatchObject({
    code: 'invalid-format',
    details: { hint: expect.any(String) },
  });
});

test('the limit on digits holds in both directions', () => {
  const codec = codecOf({ limits: { ...DEFAULT_LIMITS, digits: 5 } });
  expect(codec.format(codec.parse('123.45'))).toBe('123.45');
  expect(faultOf(() => codec.parse('123.456')).code).toBe('limit-exceeded');
  expect(faultOf(() => codec.format(exactFromText('123456'))).code).toBe('limit-exceeded');
  expect(faultOf(() => codecOf({ scale: 1e9 })).code).toBe('limit-exceeded');
});

test('only patterns of digit places are plain', () => {
  expect(compileNumberPattern('#,#00.0#').plain).toEqual({
    integerDigits: 2,
    minimumPlaces: 1,
    maximumPlaces: 2,
    grouped: true,
  });
  for (const pattern of ['0%', '0,', ',0', '$0', '0;0', '0-0'])
    expect(compileNumberPattern(pattern).plain).toBeUndefined();
});

test('empty and kept text pass through', () => {
  expect([null, 'n/a'].map(codecOf({ format: '0.00' }).format)).toEqual(['', 'n/a']);
});

test('any pattern and text give a value or a fault', () => {
  fc.assert(
    fc.property(textOf([..."00##.,;%'\\-($ "]), textOf([...'0123.,-+($)% E']), exacts, (format, text, value) => {
      const codec = unlessFault(() => codecOf({ format }));
      expect(unlessFault(() => codec?.format(value)) ?? '').not.toMatch(/undefined|NaN/);
      expect(unlessFault(() => valueToText(codec?.parse(text) ?? null)) ?? '').toMatch(/^(-?\d+(\.\d+)?)?$/);
    }),
    runs(2000),
  );
});
