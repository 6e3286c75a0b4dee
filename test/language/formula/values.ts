import fc from 'fast-check';
import type { Value, ValueType } from '../../../src/base/values/value';
import { date, UNREADABLE, type Held } from './harness';

const units = fc.oneof(
  fc.bigInt(-30n, 30n),
  fc.bigInt(-100_000n, 100_000n),
  fc.bigInt(-2000n, 2000n).map((count) => count * 25n),
  fc.bigInt(-(10n ** 16n), 10n ** 16n),
  fc.tuple(fc.constantFrom(1n, -1n), fc.bigInt(-3n, 3n)).map(([sign, offset]) => sign * (2n ** 53n + offset)),
);
const scale = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(3), fc.nat(25));
const characters = fc.constantFrom(...'aAzZ@[`{019 .-\t\u00a0\u2003\ufefféÉßÿµİıŁſΣσяЯ€—ẞ山𠮷𐐀');
const text = fc.oneof(
  fc.string({ unit: characters, maxLength: 4 }),
  fc.string({ unit: characters, maxLength: 40, size: 'max' }),
  fc.string({ unit: fc.constantFrom(...'abZ éŁ'), maxLength: 40, size: 'max' }),
  fc.stringMatching(/^ ?-?\d{0,10}\.?\d{0,10} ?$/),
  fc.stringMatching(/^\d{7,9}$/),
  fc.constantFrom('TX', 'é', '1', 'none', ' '),
);
const moment = fc.oneof(
  fc
    .tuple(
      fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
      fc.constantFrom(10, 10, 19),
    )
    .map(([day, length]) => date(day.toISOString().slice(0, length))),
  fc.constantFrom('2024-02-29', '2024-02-29T08:00', '1900-03-01', '2000-02-28', '0001-01-01', '08:00').map(date),
);

export const VALUES: Record<ValueType, fc.Arbitrary<Value>> = {
  Numeric: fc.record({ units, scale }),
  Char: text,
  Date: moment,
  Boolean: fc.boolean(),
};

/** What a field of the type may hold. */
export function held(type: ValueType): fc.Arbitrary<Held> {
  return fc.oneof(
    { weight: 12, arbitrary: VALUES[type] },
    fc.constant(null),
    fc.constantFrom<Held>('kept', ' ', UNREADABLE),
  );
}
