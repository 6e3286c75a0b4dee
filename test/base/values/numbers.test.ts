import fc from 'fast-check';
import { expect, test } from 'vitest';
import { zeroPad } from '../../../src/base/values/codec';
import { exactFromText } from '../../../src/base/values/exact';
import { compileNumberPattern } from '../../../src/base/values/number-pattern';
import { compareValues, valueToText } from '../../../src/base/values/text';
import { runs } from '../../support/property';
import { codecOf, exacts, textOf, unlessFault } from './support';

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
