// A bad record takes no good one with it, wherever it stands.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { group, lines, mapping, marked, row, section } from '../mapping/build';
import { answers } from './cases';

const PAYMENTS = section('r*', 'Side values="C,D"', '#Day', '#Amount');
const amounts = row('o*', 'Amount');
const byDay = group('day by="Day"', amounts, row('t', 'SUM(Amount)'));

answers([
  ['the first by value', mapping(PAYMENTS, byDay), 'C,x,1 C,5,2 C,5,4 C,6,8', '2 4 6 8 8', 'C,x,1'],
  ['the first two', mapping(PAYMENTS, byDay), 'C,x,1 C,y,2 C,5,4', '4 4', 'C,x,1 C,y,2'],
  ['one amid a group', mapping(PAYMENTS, byDay), 'C,5,1 C,x,2 C,5,4', '1 4 5', 'C,x,2'],
  [
    'the first of an inner group',
    mapping(PAYMENTS, group('side by="Side"', byDay)),
    'C,5,1 D,x,2 D,5,4 D,5,8',
    '1 1 4 8 12',
    'D,x,2',
  ],
  [
    'the first after a record of a neighbour',
    mapping(
      [marked('A*', '#Day', '#Amount'), marked('N*')],
      [group('day by="Day"', row('o each="A"', 'Amount')), row('n each="N"', "'n'")],
    ),
    'A,5,1 N A,x,2 A,5,4',
    '1 n 4',
    'A,x,2',
  ],
  [
    'the first split value',
    mapping(PAYMENTS, amounts, 'split="Side"'),
    'Q,5,1 C,5,2 D,5,4',
    { C: '2', D: '4' },
    'Q,5,1',
  ],
  ['the first, sorted', mapping(PAYMENTS, byDay, 'sort="Day"'), 'C,x,1 C,6,2 C,5,4', '4 4 2 2', 'C,x,1'],
]);

test.each([
  [
    'a running total of the input',
    mapping(section('r*', '#A', 'R formula="RUNNINGSUM(A)"'), row('o*', 'R * 2')),
    '1 x 2 3',
  ],
  [
    'a field of the record before',
    mapping([marked('A*', '#Rate'), marked('B*', '#N')], row('o each="B"', 'N * Rate')),
    'A,x B,1 B,2',
  ],
])(
  'a good record that needs an unreadable value fails the run, and is not set aside: %s',
  async (_, template, file) => {
    const error = await convert(template, lines(file), { rejects: true }).catch((thrown) => thrown);
    expect(error.diagnostics?.map(({ code }) => code)).toEqual(['depends-on-reject']);
  },
);
