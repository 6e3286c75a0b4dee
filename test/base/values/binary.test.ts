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

test('the fault of a bad packed number points at the byte', () => {
  const spans = ['1A 34 5D', '12 F4 5D', '12 34 AD', '12 34 56'].map(
    (hex) => faultOf(() => decode(hex, 'packed')).details.span,
  );
  expect(spans).toEqual([0, 1, 2, 2].map((start) => ({ start, length: 1 })));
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
