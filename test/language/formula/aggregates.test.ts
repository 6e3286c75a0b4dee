import fc from 'fast-check';
import { expect, it } from 'vitest';
import { aggregateOf } from '../../../src/language/formula/functions/table';
import { DistinctValues } from '../../../src/language/formula/distinct-values';
import { Assembler } from '../../../src/vm/assembler';
import { Machine } from '../../../src/vm/machine';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import type { ValueType } from '../../../src/base/values/value';
import { runs } from '../../support/property';
import { fast, slow, slowRuns, number, outcomeOf, put, UNREADABLE, type Held } from './harness';
import { held } from './values';

function aggregate(machine: Machine, name: string, type: ValueType) {
  const aggregator = aggregateOf(name).create(machine, type, createMemoryStorage);
  const slot = machine.slots.temporary();
  const [reset, add, finish] = [new Assembler(machine), new Assembler(machine), new Assembler(machine)];
  aggregator.emitReset(reset);
  aggregator.emitAdd(add, slot);
  const result = aggregator.emitResult(finish);
  const entries = { reset: reset.finish(), add: add.finish(), finish: finish.finish() };
  return (values: Held[]) =>
    outcomeOf(() => {
      machine.start(entries.reset);
      for (const value of values) {
        put(machine, slot, value);
        machine.start(entries.add);
      }
      machine.compact();
      machine.start(entries.finish);
      return machine.slots.get(result);
    });
}

const AMOUNTS = [null, number('2.50'), number('-1'), number('2.5'), null, number('1'), null];

it.each(['SUM', 'COUNT', 'MIN', 'MAX', 'AVG', 'FIRST', 'LAST', 'COUNTDISTINCT'])(
  '%s starts again when reset, and takes no value that could not be read',
  (name) => {
    const run = aggregate(fast, name, 'Numeric');
    const [ofNothing, ofAmounts] = [run([null]), run(AMOUNTS)];
    expect(ofAmounts).not.toBe(ofNothing);
    expect([run([null]), run([UNREADABLE])]).toEqual([ofNothing, '!broken-value']);
  },
);

it('keeps a sum past 2^53 exact, and on the fast path', () => {
  const machine = new Machine();
  const values = Array.from({ length: 1000 }, () => number('999999999999.99'));
  expect(aggregate(machine, 'SUM', 'Numeric')(values)).toBe('999999999999990.00');
  expect(slowRuns(machine)).toBeLessThan(15);
});

it.each<[string, ValueType]>([
  ['SUM', 'Numeric'],
  ['AVG', 'Numeric'],
  ['COUNT', 'Char'],
  ['MIN', 'Numeric'],
  ['MIN', 'Date'],
  ['MAX', 'Char'],
  ['FIRST', 'Char'],
  ['LAST', 'Numeric'],
])(
  '%s of %s is the same on both paths',
  (name, type) => {
    const [first, second] = [aggregate(fast, name, type), aggregate(slow, name, type)];
    fc.assert(
      fc.property(fc.array(held(type)), (values) => void expect(first(values)).toBe(second(values))),
      runs(100),
    );
  },
  600_000,
);

it('counts distinct values that no longer fit in memory, and goes on afterwards', () => {
  const values = new DistinctValues(createMemoryStorage, 1000);
  for (let index = 0; index < 3000; index++) values.add(`key ${index % 700}`);
  expect(values.count()).toBe(700);
  for (let index = 600; index < 900; index++) values.add(`key ${index}`);
  expect(values.count()).toBe(900);
});
