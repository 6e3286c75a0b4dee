import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeBinary, encodeBinary, toHex } from '../../../src/base/values/binary';
import { exactFromText } from '../../../src/base/values/exact';
import { valueToText } from '../../../src/base/values/text';
import { runs } from '../../support/property';
import { bytesOf, exacts, faultOf } from './support';

const decode = (hex: string, usage, more = {}) =>
  valueToText(decodeBinary(bytesOf(hex), { usage, size: bytesOf(hex).length, signed: true, ...more }));
const encode = (text: string, usage, size: number, more = {}) =>
  toHex(encodeBinary(exactFromText(text), { usage, size, signed: true, ...more }));

test.each(['packed', 'binary'] as const)('%s reads back what it writes', (usage) => {
  fc.assert(
    fc.property(exacts, (value) => {
      const options = { usage, size: 21, signed: true, scale: value.scale };
      expect(decodeBinary(encodeBinary(value, options), options)).toEqual({ ...value });
    }),
    runs(200),
  );
});

test('packed signs and blanks', () => {
  expect(['1A', '1B', '1C', '1D', '1E', '1F', '0D'].map((hex) => decode(hex, 'packed'))).toEqual([
    '1',
    '-1',
    '1',
    '-1',
    '1',
    '1',
    '0',
  ]);
  expect(['40 40', '20 20', '00 00'].map((hex) => decode(hex, 'packed'))).toEqual(['', '', '']);
  expect(encode('-0.001', 'packed', 2, { scale: 2 })).toBe('00 0C');
  expect(decode('01 2C', 'packed', { scale: -2 })).toBe('1200');
  expect(faultOf(() => decode('1D', 'packed', { signed: false })).code).toBe('negative-unsigned');
});

test.each([
  ['1A 34 5D', 0],
  ['12 F4 5D', 1],
  ['12 34 AD', 2],
  ['12 34 56', 2],
])('the bad byte of %s is at %i', (hex, start) => {
  const fault = faultOf(() => decode(hex, 'packed'));
  expect(fault.message).toContain(`${hex} is not packed decimal: the byte ${hex.split(' ')[start]} at offset ${start}`);
  expect(fault.details.span).toEqual({ start, length: 1 });
});

test('a number is never cut to fit', () => {
  expect(['32767', '-32768'].map((text) => encode(text, 'binary', 2))).toEqual(['7F FF', '80 00']);
  const tooLarge = [
    () => encode('32768', 'binary', 2),
    () => encode('-32769', 'binary', 2),
    () => encode('65536', 'binary', 2, { signed: false }),
    () => encode('10000', 'binary', 2, { digits: 4 }),
    () => encode('999.5', 'packed', 2),
    () => encode('100', 'packed', 2, { digits: 2 }),
    () => encode(`1${'0'.repeat(39)}`, 'float', 4),
    () => encode(`1${'0'.repeat(76)}`, 'ibm-float', 8),
    () => encode('16777217', 'float', 4),
    () => encode(`0.${'0'.repeat(60)}1`, 'float', 4),
  ];
  for (const action of tooLarge) expect(faultOf(action).code).toBe('overflow');
  expect(encode('16777217', 'float', 4, { rounding: 'half-even' })).toBe('4B 80 00 00');
  expect(faultOf(() => encode('-1', 'binary', 2, { signed: false })).code).toBe('negative-unsigned');
});

test('IEEE floats are those of the platform', () => {
  fc.assert(
    fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.float({ noNaN: true, noDefaultInfinity: true }),
      (double, single) => {
        const bytes = Buffer.alloc(12);
        bytes.writeDoubleBE(double + 0);
        bytes.writeFloatBE(single + 0, 8);
        const [wide, narrow] = [toHex(bytes.subarray(0, 8)), toHex(bytes.subarray(8))];
        expect(Number(decode(wide, 'float'))).toBe(double + 0);
        expect(Math.fround(Number(decode(narrow, 'float')))).toBe(single + 0);
        expect(encode(decode(wide, 'float'), 'float', 8)).toBe(wide);
        expect(encode(decode(narrow, 'float'), 'float', 4)).toBe(narrow);
      },
    ),
    runs(300),
  );
});

test('normalised IBM floats come back byte for byte', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 8, maxLength: 8 }), fc.constantFrom(4, 8), (bytes, size) => {
      fc.pre(bytes[1] >= 16);
      const hex = toHex(bytes.subarray(0, size));
      expect(encode(decode(hex, 'ibm-float'), 'ibm-float', size)).toBe(hex);
    }),
    runs(300),
  );
});

test('floats at the edges', () => {
  expect(decode('80 00 00 00', 'float')).toBe('0');
  expect(decode('00 00 00 00', 'ibm-float')).toBe('0');
  expect(decode('42 01 00 00', 'ibm-float')).toBe('1');
  expect(encode('0', 'ibm-float', 4)).toBe('00 00 00 00');
  expect(encode('0.99999999', 'ibm-float', 4, { rounding: 'half-up' })).toBe('41 10 00 00');
  for (const hex of ['7F 80 00 00', 'FF F8 00 00 00 00 00 00'])
    expect(faultOf(() => decode(hex, 'float')).code).toBe('invalid-float');
  expect(faultOf(() => decode('00 00', 'float')).code).toBe('invalid-format');
});
