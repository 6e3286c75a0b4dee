// Totals in a `by` group of records that lie outside its runs.
import { group, mapping, marked, row, section } from '../mapping/build';
import { answers } from './cases';

const BATCHES = group('batch*', marked('H', 'Account', '#Fee'), marked('E*', 'Cur', '#X'), marked('T', '#Tip'));
const FILE = 'H,1,10 E,USD,1 E,EUR,2 T,100 H,2,20 E,EUR,4 E,USD,8 T,200';
const perAccount = (...totals) => group('g by="Cur"', group('a by="Account"', row('s', 'Account', 'Cur', ...totals)));

const twoLists = (...formulas) => [row('x each="E"', 'X'), row('gap', "'-'"), row('y each="E"', 'X', ...formulas)];

answers([
  [
    'a second list shows a running total of headers as it was at each record',
    mapping(BATCHES, twoLists('RUNNINGSUM(Fee)')),
    FILE,
    '1 2 4 8 - 1,10 2,10 4,30 8,30',
  ],
  [
    'so it does in a group that ends only after further trailers',
    mapping(BATCHES, group('g by="Cur"', ...twoLists('FILE(RUNNINGSUM(Tip))', 'RECORDNO(g)'))),
    FILE,
    '1 - 1,0,1 2 4 - 2,0,1 4,100,2 8 - 8,100,1',
  ],
  [
    'a group by a header does not keep the group around it from breaking within a record',
    mapping(
      group('batch*', marked('H', 'Account'), marked('E*', '#V repeat="*"')),
      group('e each="E"', group('v by="V"', group('a by="Account"', row('o', 'Account', 'SUM(V)')))),
    ),
    'H,1 E,5,5,7 E',
    '1,10 1,7',
  ],
  [
    'records that are sorted out of their batch are added up, though only their neighbours are written',
    mapping(
      group('batch*', marked('H', 'Account'), marked('A*', '#X'), marked('B*', 'Text')),
      group('g by="Account"', row('o each="B"', 'Text'), row('t', 'Account', 'SUM(X)')),
      'sort="X"',
    ),
    'H,1 A,1 B,rent H,2 A,20 B,wages',
    'rent 1,1 wages 2,20',
  ],
  [
    'a total of a split file takes in records of which only the repetitions are written',
    mapping(
      [marked('A*', 'K'), marked('B*', '#X', 'V repeat="*"')],
      group('g by="V"', row('t', 'V', 'FILE(SUM(X))')),
      'split="K"',
    ),
    'A,k B,1,a B,2,b',
    { k: 'a,3 b,3' },
  ],
  [
    'a running total of the file includes the groups that are kept out',
    mapping(BATCHES, group('b each="batch" when="Fee > 10"', row('o each="E"', 'FILE(RUNNINGSUM(X))'))),
    FILE,
    '7 15',
  ],
  [
    'the number of a batch is no total of it, so a batch with no entries makes no group',
    mapping(BATCHES, group('g by="Cur"', group('a by="Account"', row('o each="E"', 'SEQ(batch)'), row('t', 'SUM(X)')))),
    'H,1,0 T,0 H,2,0 E,EUR,4 T,0',
    '2 4',
  ],
  [
    'a group of records that are sorted apart is added up, though it holds nothing to write',
    mapping(
      group('batch*', marked('H', 'Account'), group('p*', marked('E', '#X'), marked('N*', 'Text'))),
      group('a by="Account"', row('o each="N"', 'Text'), row('t', 'Account', 'SUM(X)')),
      'sort="X"',
    ),
    'H,1 E,1 E,2 N,rent',
    'rent 1,3',
  ],
  [
    'a running total of records ends with the last repetition of the group',
    mapping(section('r*', '#X', 'V repeat="*"'), group('g by="V"', row('t', 'V', 'FILE(RUNNINGSUM(X))'))),
    '1,a,b 10,c 100 1000,d',
    'a,1 b,1 c,11 d,1111',
  ],
  [
    'a running total of headers ends with the last entry of the group',
    mapping(BATCHES, group('g by="Cur"', row('t', 'Cur', 'FILE(RUNNINGSUM(Fee))'))),
    'H,1,10 E,USD,1 T,0 H,2,20 E,EUR,4 T,0',
    'USD,10 EUR,30',
  ],
  [
    'a total of headers leaves the order of a sort as it is, and each goes with its first entry',
    mapping(BATCHES, perAccount('SUM(X)', 'SUM(Fee)'), 'sort="Cur"'),
    FILE,
    '1,EUR,2,0 2,EUR,4,20 1,USD,1,10 2,USD,8,0',
  ],
  [
    'so does a total of trailers',
    mapping(BATCHES, perAccount('SUM(X)', 'SUM(Tip)'), 'sort="Cur desc"'),
    FILE,
    '1,USD,1,100 2,USD,8,0 1,EUR,2,0 2,EUR,4,200',
  ],
  [
    'the header of a batch with no entries is added up under the empty key',
    mapping(BATCHES, perAccount('SUM(X)', 'SUM(Fee)'), 'sort="Cur"'),
    'H,1,10 E,USD,1 T,0 H,2,20 T,0',
    '2,,0,20 1,USD,1,10',
  ],
]);
