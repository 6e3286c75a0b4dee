import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { Sorter } from '../../../src/vm/sort/sorter';
import { runs } from '../../support/property';

function drain(sorter) {
  const found = [];
  for (let next = sorter.next(); next; next = sorter.next()) {
    found.push(`${Buffer.from(sorter.key).toString('hex')} ${Buffer.from(next)}`);
  }
  return found;
}

function expectSorted(sorter, keys, payload = String) {
  keys.forEach((key, index) => sorter.add(key, Buffer.from(payload(index))));
  sorter.finish();
  const expected = keys
    .map((key, index) => ({ key, index }))
    .sort((a, b) => Buffer.compare(a.key, b.key))
    .map(({ key, index }) => `${key.toString('hex')} ${payload(index)}`);
  expect(drain(sorter)).toEqual(expected);
  expect(sorter.next()).toBeUndefined();
  sorter.rewind();
  expect(drain(sorter)).toEqual(expected);
}

test('it is a stable sort by key bytes at every budget, and can be used again', () => {
  const tail = fc.array(fc.constantFrom(0, 0, 0, 1, 255), { maxLength: 9 });
  const key = fc
    .tuple(fc.constantFrom(0, 2, 7), tail)
    .map(([zeros, bytes]) => Buffer.from([...Array(zeros).fill(0), ...bytes]));
  const keys = fc.array(key, { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(keys, keys, fc.constantFrom(1, 200, 2000, undefined), (first, second, budget) => {
      const sorter = new Sorter(createMemoryStorage(), budget);
      expectSorted(sorter, first);
      sorter.clear();
      expectSorted(sorter, second);
    }),
    runs(80),
  );
});

test('many runs merge at once, with entries larger than any buffer', () => {
  const keys = Array.from({ length: 3000 }, (_, index) => Buffer.from(String((index * 7919) % 500)));
  const payload = (index) => String(index).padEnd(index % 1000 === 1 ? 400_000 : 4000, '.');
  expectSorted(new Sorter(createMemoryStorage(), 1_400_000), keys, payload);
});

test.each([0, 4, 33, 20_470, 20_480])('many runs merge keys that agree in their first %i bytes', (shared) => {
  const tails = Array.from({ length: shared > 100 ? 300 : 6000 }, (_, index) => ((index * 7919) % 1300).toString(3));
  const keys = tails.map((tail) => Buffer.from('k'.repeat(shared) + tail.replaceAll('0', '\0')));
  expectSorted(new Sorter(createMemoryStorage(), 3_000_000), keys, (index) =>
    String(index).padEnd(shared > 100 ? 10_000 : 1500),
  );
});

test('what fits the budget makes no spool', () => {
  const keys = Array.from({ length: 800 }, (_, index) => Buffer.from(String(index % 7)));
  const sorter = new Sorter({ createSpool: () => expect.unreachable() }, 900_000);
  expectSorted(sorter, keys, (index) => String(index).padEnd(1000));
});
