import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { Tape } from '../../../src/base/storage/tape';
import { runs } from '../../support/property';

const entry = (length, mark) => new Uint8Array(length).fill(mark);
const summary = (bytes) => (bytes.length ? `${bytes.length}:${bytes[0]}:${bytes.at(-1)}` : '');
function rest(tape) {
  const found = [];
  for (let next = tape.next(); next; next = tape.next()) found.push(summary(next));
  return found;
}

test('a small tape makes no spool', () => {
  const tape = new Tape({ createSpool: () => expect.unreachable() });
  for (let index = 0; index < 1000; index++) tape.append(entry(200, 7));
  expect(rest(tape)).toEqual(Array(1000).fill('200:7:7'));
});

test('entries come back in order, from any position, and through an excerpt', () => {
  const length = fc.oneof(fc.nat(20), fc.nat(100_000), fc.constant(300_000));
  const tape = new Tape(createMemoryStorage());
  const copy = new Tape(createMemoryStorage());
  fc.assert(
    fc.property(fc.array(length, { maxLength: 20, size: 'max' }), fc.nat(), fc.nat(), (lengths, one, other) => {
      const entries = lengths.map(entry);
      const expected = entries.map(summary);
      tape.clear();
      const positions = [0];
      entries.forEach((bytes, index) => {
        tape.append(bytes);
        expect(summary(tape.next())).toBe(expected[index]);
        positions.push(tape.position);
      });
      tape.rewind();
      expect(rest(tape)).toEqual(expected);
      const [from, to] = [one % positions.length, other % positions.length].sort((a, b) => a - b);
      tape.seek(positions[from]);
      expect(rest(tape)).toEqual(expected.slice(from));
      copy.load(tape.excerpt(positions[from], positions[to]));
      expect(rest(copy)).toEqual(expected.slice(from, to));
    }),
    runs(100),
  );
});

test('a spool that has lost bytes is not read as if it were whole', () => {
  const spool = createMemoryStorage().createSpool();
  const tape = new Tape({ createSpool: () => spool });
  for (let index = 0; index < 3; index++) tape.append(entry(200_000, 1));
  spool.clear();
  expect(() => tape.next()).toThrow(/shorter/);
});
