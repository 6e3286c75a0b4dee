import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Assembler } from '../../src/vm/assembler';
import { EntryReader } from '../../src/vm/entries/entry-reader';
import { EntryWriter } from '../../src/vm/entries/entry-writer';
import { SlotList } from '../../src/vm/entries/slot-list';
import { Machine } from '../../src/vm/machine';
import { runs } from '../support/property';

const units = fc.oneof(fc.integer({ min: -200, max: 200 }), fc.nat(2 ** 33), fc.maxSafeInteger()).map(BigInt);
const value = fc.oneof(
  fc.constant(null),
  fc.boolean(),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 30 }),
  fc.record({ units: fc.oneof(units, fc.bigInt()), scale: fc.constantFrom(0, 0, 2, 7, 130) }),
  fc.record({ year: fc.nat(9999), month: fc.nat(12), day: fc.nat(31), time: fc.nat(86_399_999), parts: fc.nat(3) }),
);
const rows = fc.array(fc.tuple(value, value, value), { minLength: 2, maxLength: 20 });

function createCodec(fastPath) {
  const machine = new Machine(fastPath);
  const slots = [0, 1, 2].map(() => machine.slots.temporary());
  const list = new SlotList(machine.memory, slots);
  let unread;
  const source = {
    get hasMore() {
      return unread.length > 0;
    },
    read(target) {
      const part = unread.subarray(0, target.length);
      target.set(part);
      unread = unread.subarray(part.length);
      return part.length;
    },
  };
  const [writer, reader] = [new EntryWriter(machine), new EntryReader(machine, () => source)];
  const [packing, unpacking] = [new Assembler(machine), new Assembler(machine)];
  writer.emitPack(packing, list, [{ slot: slots[0] }, { slot: slots[1], descending: true }]);
  unpacking.block((atEnd) => reader.emitUnpack(unpacking, list, atEnd));
  const [pack, unpack] = [packing.finish(), unpacking.finish()];
  return {
    machine,
    pack(given) {
      for (const row of given) {
        slots.forEach((slot, index) => (machine.slots.setWords(slot, 0, 0, 0, 0), machine.slots.set(slot, row[index])));
        machine.start(pack);
      }
      return writer.take().slice();
    },
    unpack(entries, count) {
      unread = entries;
      return Array.from({ length: count }, () => (machine.start(unpack), slots.map((slot) => machine.slots.get(slot))));
    },
  };
}

test('both paths pack the same keys and values, and unpack them', () => {
  const [fast, slow] = [createCodec(true), createCodec(false)];
  fc.assert(
    fc.property(rows, (given) => {
      const entries = fast.pack(given);
      expect(entries).toEqual(slow.pack(given));
      for (const codec of [fast, slow]) expect(codec.unpack(entries, given.length)).toEqual(given);
    }),
    runs(200),
  );
  expect(fast.machine.slowRuns[0]).toBeLessThan(slow.machine.slowRuns[0] / 2);
});

test('an entry may be larger than the buffers', () => {
  const given = [0, 1, 2].map((index) => ['k'.repeat(50_000 * index + 1), null, 'v'.repeat(70_000)]);
  const codec = createCodec(true);
  expect(codec.unpack(codec.pack(given), 3)).toEqual(given);
});
