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

test('what fits the budget makes no spool', () => {
  expectSorted(new Sorter({ createSpool: () => expect.unreachable() }), [Buffer.from('b'), Buffer.from('a')]);
});
