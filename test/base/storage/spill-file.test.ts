import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { SpillFile } from '../../../src/base/storage/spill-file';
import { runs } from '../../support/property';

const entry = (length, mark) => new Uint8Array(length).fill(mark);
const summary = (bytes) => (bytes.length ? `${bytes.length}:${bytes[0]}:${bytes.at(-1)}` : '');
function rest(spill) {
  const found = [];
  for (let next = spill.next(); next; next = spill.next()) found.push(summary(next));
  return found;
}

test('a small spill file makes no spool', () => {
  const spill = new SpillFile({ createSpool: () => expect.unreachable() });
  for (let index = 0; index < 1000; index++) spill.append(entry(200, 7));
  expect(rest(spill)).toEqual(Array(1000).fill('200:7:7'));
});

test('entries come back in order, from any position, and through an excerpt', () => {
  const length = fc.oneof(fc.nat(20), fc.nat(100_000), fc.constant(300_000));
  const spill = new SpillFile(createMemoryStorage());
  const copy = new SpillFile(createMemoryStorage());
  fc.assert(
    fc.property(fc.array(length, { maxLength: 20, size: 'max' }), fc.nat(), fc.nat(), (lengths, one, other) => {
      const entries = lengths.map(entry);
      const expected = entries.map(summary);
      spill.clear();
      const positions = [0];
      entries.forEach((bytes, index) => {
        spill.append(bytes);
        expect(summary(spill.next())).toBe(expected[index]);
        positions.push(spill.position);
      });
      spill.rewind();
      expect(rest(spill)).toEqual(expected);
      const [from, to] = [one % positions.length, other % positions.length].sort((a, b) => a - b);
      spill.rewind();
      expect(spill.read(new Uint8Array(positions[from]))).toBe(positions[from]);
      expect(rest(spill)).toEqual(expected.slice(from));
      copy.clear();
      copy.appendEntries(spill.excerpt(positions[from], positions[to]));
      expect(rest(copy)).toEqual(expected.slice(from, to));
    }),
    runs(100),
  );
});

test('a spool that has lost bytes is not read as if it were whole', () => {
  const spool = createMemoryStorage().createSpool();
  const spill = new SpillFile({ createSpool: () => spool });
  for (let index = 0; index < 3; index++) spill.append(entry(200_000, 1));
  spool.clear();
  expect(() => spill.next()).toThrow(/shorter/);
});
