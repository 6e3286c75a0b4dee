import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SortKey } from '../../../src/vm/sort/sort-key';
import { runs } from '../../support/property';

const builder = new SortKey();
function build(add) {
  builder.reset();
  add(builder);
  return Buffer.from(builder.bytes());
}
const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

const exact = fc.record({
  units: fc.oneof(fc.bigInt(-120n, 120n), fc.bigInt(-(10n ** 140n), 10n ** 140n)),
  scale: fc.oneof(fc.nat(3), fc.nat(300)),
});
const moment = fc.record({
  year: fc.constantFrom(1, 1999, 2000, 9999),
  month: fc.integer({ min: 1, max: 12 }),
  day: fc.integer({ min: 1, max: 31 }),
  time: fc.nat(86_399_999),
  parts: fc.constant(3),
});
const instant = ({ year, month, day, time }) => (year * 10000 + month * 100 + day) * 1e8 + time;
const text = fc.string({ unit: fc.constantFrom('\0', 'a', 'é', '\uffff', '𠮷'), minLength: 1, maxLength: 4 });

test.each([
  ['numbers', exact, (a, b) => order(a.units * 10n ** BigInt(b.scale), b.units * 10n ** BigInt(a.scale))],
  ['dates', moment, (a, b) => order(instant(a), instant(b))],
  ['text', text, (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))],
  ['booleans', fc.boolean(), order],
])('%s keep their order, empty first, whatever follows in the key', (_, values, compare) => {
  const value = fc.option(values);
  fc.assert(
    fc.property(value, value, fc.boolean(), fc.maxSafeNat(), fc.nat(300), (a, b, descending, afterA, afterB) => {
      const ascending = a === null || b === null ? order(a !== null, b !== null) : compare(a, b);
      const key = (first, count) => build((key) => (key.addValue(first, descending), key.addCount(count)));
      const expected = (descending ? -ascending : ascending) || order(afterA, afterB);
      expect(Buffer.compare(key(a, afterA), key(b, afterB))).toBe(expected);
    }),
    runs(1000),
  );
});

test('a number has one key, whatever its trailing zeros', () => {
  fc.assert(
    fc.property(fc.maxSafeInteger(), fc.nat(20), fc.nat(5), fc.boolean(), (units, scale, zeros, descending) => {
      const longer = { units: BigInt(units) * 10n ** BigInt(zeros), scale: scale + zeros };
      expect(build((key) => key.addValue({ units: BigInt(units), scale }, descending))).toEqual(
        build((key) => key.addValue(longer, descending)),
      );
    }),
    runs(1000),
  );
});

test('text of no length is empty', () => {
  expect(build((key) => key.addValue('', false))).toEqual(build((key) => key.addValue(null, false)));
});
