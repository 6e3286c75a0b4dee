// The receipt counts an amount as converted only if it is in something that was written.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { group, input, lines, mapping, marked, output, row, section, setting } from '../mapping/build';

const BATCHES = group('batch*', marked('H', '#Fee'), marked('E*', '#X'), marked('T', '#Tip'));
const FILE = 'H,1 E,5 E,6 T,10 H,2 T,20 H,4 E,0 T,40';

test.each([
  ['a trailer that its entries write', row('o each="E"', 'Tip'), FILE, 'T|Tip', '50', '20'],
  ['one that only some of them write', row('o each="E" when="X > 0"', 'Tip'), FILE, 'T|Tip', '10', '60'],
  ['a header that its entries write', row('o each="E"', 'Fee'), FILE, 'H|Fee', '5', '2'],
  ['a total in a section with no records', row('o each="E"', 'SUM(Fee)'), 'H,1 T,0', 'H|Fee', '0', '1'],
  ['a total that a when keeps out', row('t when="SUM(X) > 99"', 'SUM(Fee)'), FILE, 'H|Fee', '0', '7'],
  [
    'the branch of an IF that is taken',
    row('o each="E"', 'IF(Fee = 4, X, 0)'),
    'H,1 E,5 T,0 H,4 E,7 T,0',
    'E|X',
    '7',
    '5',
  ],
  ['the other branch, in a total', row('t', 'SUM(IF(Fee = 4, 0, X))'), 'H,1 E,5 T,0 H,4 E,7 T,0', 'E|X', '5', '7'],
  [
    'a result of a SWITCH',
    row('o each="E"', 'SWITCH(Fee, 1, 0, 2, X, 4, 0, X)'),
    'H,1 E,1 T,0 H,2 E,20 T,0 H,3 E,300 T,0',
    'E|X',
    '320',
    '1',
  ],
  [
    'a header that stands in for an empty entry',
    row('o each="E"', 'COALESCE(X, Fee)'),
    'H,1 E,5 T,0 H,20 E, T,0',
    'H|Fee',
    '20',
    '1',
  ],
  ['a total that is written', row('t when="SUM(X) > 0"', 'SUM(Fee)'), FILE, 'H|Fee', '7', '0'],
])('the amount of %s', async (_, written, file, field, converted, filtered) => {
  const { report } = await convert(mapping(BATCHES, written), lines(file), { receipt: true });
  expect(report.amounts.find((amount) => amount.field === field)).toMatchObject({ converted, filtered });
});

const LIST = section('r*', '#X', '#V repeat="*"');

test.each([
  ['goes into a total with each repetition', row('t', 'SUM(V * X, V > 5)'), '1', '110'],
  [
    'is in a total though it has no repetitions to group',
    [group('g by="V"', row('o', 'V')), row('t', 'SUM(X)')],
    '111',
    '0',
  ],
])('the amount of a record that %s', async (_, written, converted, filtered) => {
  const { report } = await convert(mapping(LIST, written), lines('1,5,6 10,5 100'), { receipt: true });
  expect(report.amounts[0]).toMatchObject({ field: 'r|X', converted, filtered });
});

test('a when on a repeated field keeps out all the repetitions of a record, or none', async () => {
  const template = mapping(LIST, section('o each="r" when="V > 1"', 'V repeat="*"'));
  const { report } = await convert(template, lines('0,2,1 0,1,40'), { receipt: true });
  expect(report.amounts[1]).toMatchObject({ field: 'r|V', converted: '3', filtered: '41' });
});

test('a record fares as its batch does, though another output sorts it away from that', async () => {
  const perBatch = output(group('b each="batch" when="Fee > 1"', row('o', 'SUM(X)')), 'code="a"');
  const template = setting(input(BATCHES), perBatch, output(row('t', 'COUNT(E)'), 'code="z" sort="X"'));
  const { report } = await convert(template, lines('H,1 E,5 T,0 H,2 E,1 E,9 T,0'), { receipt: true });
  expect(report.amounts.find(({ field }) => field === 'E|X')).toMatchObject({ converted: '10', filtered: '5' });
});
