import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  add,
  compareExact,
  divide,
  exactFromText,
  exactToText,
  multiply,
  roundExact,
  subtract,
} from '../../../src/base/values/exact';
import { compareValues, countCharacters, isBlank, trimText } from '../../../src/base/values/text';
import { runs } from '../../support/property';
import { exacts, faultOf, textOf } from './support';

const Wide = Decimal.clone({ precision: 300 });
const oracle = (value) => new Wide(`${value.units}e-${value.scale}`);
const unsignedZero = (text: string) => text.replace(/^-(?=[0.]+$)/, '');
const MODES = {
  'half-up': Decimal.ROUND_HALF_UP,
  'half-even': Decimal.ROUND_HALF_EVEN,
  down: Decimal.ROUND_DOWN,
  up: Decimal.ROUND_UP,
  floor: Decimal.ROUND_FLOOR,
  ceiling: Decimal.ROUND_CEIL,
};

test('sums, products and order agree with decimal.js, and keep their places', () => {
  fc.assert(
    fc.property(exacts, exacts, (left, right) => {
      const places = Math.max(left.scale, right.scale);
      const product = oracle(left)
        .times(oracle(right))
        .toFixed(left.scale + right.scale);
      expect(exactToText(add(left, right))).toBe(oracle(left).plus(oracle(right)).toFixed(places));
      expect(exactToText(subtract(left, right))).toBe(oracle(left).minus(oracle(right)).toFixed(places));
      expect(exactToText(multiply(left, right))).toBe(unsignedZero(product));
      expect(compareExact(left, right)).toBe(oracle(left).cmp(oracle(right)));
      expect(exactFromText(exactToText(left))).toEqual({ ...left });
    }),
    runs(500),
  );
});

test('rounding agrees with decimal.js in every mode', () => {
  fc.assert(
    fc.property(exacts, fc.integer({ min: -3, max: 9 }), (value, places) => {
      for (const [name, mode] of Object.entries(MODES)) {
        const expected = oracle(value).toNearest(`1e${-places}`, mode).toFixed(Math.max(places, 0));
        expect(exactToText(roundExact(value, places, name as never))).toBe(unsignedZero(expected));
      }
    }),
    runs(500),
  );
});

test.each([
  ['2', '3', `0.${'6'.repeat(33)}7`],
  ['10.00', '4', '2.5'],
  ['0', '-4', '0'],
  ['12345678901234567890123.45', '1', '12345678901234567890123.45'],
  ['1', `1${'0'.repeat(30)}`, `0.${'0'.repeat(29)}1`],
  [`1${'0'.repeat(30)}`, '0.1', `1${'0'.repeat(31)}`],
])('%s / %s has 34 digits at most, no exponent and no minus zero', (left, right, expected) => {
  expect(exactToText(divide(exactFromText(left), exactFromText(right)))).toBe(expected);
});

test('division by zero is a fault', () => {
  expect(faultOf(() => divide(exactFromText('1'), exactFromText('0.00'))).code).toBe('division-by-zero');
});

test.each(['0x1F', '1_000', 'NaN', 'Infinity', '1e1000000', '', '.', '-'])('%j is no plain number', (text) => {
  expect(faultOf(() => exactFromText(text)).code).toBe('invalid-number');
});

test('values are ordered by their meaning, with empty first', () => {
  expect(compareValues(exactFromText('9'), exactFromText('10'))).toBe(-1);
  expect(compareValues(exactFromText('1.0'), exactFromText('1'))).toBe(0);
  expect(compareValues(null, exactFromText('-1'))).toBe(-1);
  expect(compareValues(true, false)).toBe(1);
  expect(compareValues(null, '')).toBe(0);
});

test('text is ordered and counted by code point', () => {
  const texts = textOf(['a', 'é', '\uffee', '𠮷', '𠮸', '😀'], 3);
  fc.assert(
    fc.property(texts, texts, (left, right) => {
      expect(compareValues(left, right)).toBe(Buffer.compare(Buffer.from(left), Buffer.from(right)));
      expect(countCharacters(left)).toBe([...left].length);
    }),
    runs(300),
  );
});

test('trimming and blanks', () => {
  expect((['true', 'false', 'left', 'right'] as const).map((trim) => trimText(' a\t', trim))).toEqual([
    'a',
    ' a\t',
    'a\t',
    ' a',
  ]);
  expect([null, ' ', 'a', false].map(isBlank)).toEqual([true, true, false, false]);
});
