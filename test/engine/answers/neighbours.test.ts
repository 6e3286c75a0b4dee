// A key or a position, where a stream has several kinds of record or a record has repetitions.
import { block, group, mapping, marked, row, section } from '../mapping/build';
import { answers } from './cases';

const MIXED = [marked('A*', 'K', '#X'), marked('B*', '#Y')];
const NESTED = [marked('A*', 'K'), marked('B*', '#V repeat="*"')];
const LIST = section('r*', 'Id', '#V repeat="*"');
const twoLists = (each, ...formulas) =>
  ['x', 'y'].map((code) => group(`${code}s`, row(`${code} each="${each}"`, `'${code}'`, ...formulas)));

answers([
  [
    'a detail that comes before the first key is added up under the empty key',
    mapping(MIXED, group('g by="K"', row('t', 'K', 'SUM(Y)'))),
    'B,1 A,x,0 B,2',
    ',1 x,2',
  ],
  [
    'the record with the key is added up under its own, though only its neighbours are written',
    mapping(MIXED, group('g by="K"', row('b each="B"', 'Y'), row('t', 'K', 'SUM(X)'))),
    'A,x,10 B,1 A,y,200 B,2',
    '1 x,10 2 y,200',
  ],
  [
    'and it is in the file of its own key',
    mapping(MIXED, [row('b each="B"', 'Y'), row('t', 'SUM(X)')], 'split="K"'),
    'A,x,10 B,1 A,y,200 B,2',
    { x: '1 10', y: '2 200' },
  ],
  [
    'a detail starts a group though it has none of the repetitions that are written',
    mapping(NESTED, group('g by="K"', row('v each="V"', 'V'), row('t', "'end'", 'K'))),
    'B A,x B,1',
    'end, 1 end,x',
  ],
  [
    'its repetitions are in the file of the empty key, where they fill a block',
    mapping(NESTED, section('t', 'K', 'V repeat="*"'), 'split="K"'),
    'B,1,2 A,x',
    { '': ',1,2', x: 'x' },
  ],
  [
    'a running total of the file takes in records that come while no group is open',
    mapping(MIXED, group('g by="K"', row('b each="B"', 'Y', 'FILE(RUNNINGSUM(X))'))),
    'A,x,10 B,1 A,y,200 B,2',
    '1,10 2,210',
  ],
  [
    'a detail at the start of its batch goes to the file of that batch',
    mapping(
      group('batch*', marked('H', 'Part'), ...MIXED),
      [row('a each="A"', 'K'), row('b each="B"', 'Y')],
      'split="Part" sort="K desc"',
    ),
    'H,z B,1 A,p,0 H,a B,2 A,q,0 H,z A,r,0',
    { a: 'q 2', z: '1 r p' },
  ],
  [
    'a second list in a group by a repeated field is written',
    mapping(LIST, group('g by="V > 9"', ...twoLists('V', 'Id', 'INDEX()', 'V'))),
    'a,1,20 b,30,4',
    'x,a,1,1 y,a,1,1 x,a,2,20 x,b,1,30 y,a,2,20 y,b,1,30 x,b,2,4 y,b,2,4',
  ],
  [
    'a derived field of a repetition keeps its running total through a sort',
    mapping(
      section('r*', '#X', block('b repeat="1"', 'V', 'Sum formula="RUNNINGSUM(X)"')),
      row('o each="b"', 'V', 'Sum'),
      'sort="X"',
    ),
    '20,a 1,b',
    'b,21 a,20',
  ],
  [
    'RECORDNO of a group is that of its first record, whichever section that is',
    mapping(group('g* choice="true"', marked('A'), marked('B')), row('o each="g"', 'RECORDNO()')),
    'B A B',
    '1 2 3',
  ],
  [
    'records that become repetitions are not lost where only their neighbours are written',
    mapping(MIXED, group('g by="K"', row('b each="B"', 'Y'), section('t', 'X repeat="*"'))),
    'A,x,10 A,x,20 B,1 A,y,300',
    '1 10,20 300',
  ],
  [
    'records are counted around a group by their repetitions',
    mapping(LIST, group('g by="Id"', group('v by="V"', row('o', 'V')), row('t', 'COUNT(r)'))),
    'a,1,2 a',
    '1 2 2',
  ],
  [
    'the first entry of a batch is the first that is not rejected',
    mapping(group('batch*', marked('H'), marked('E*', 'Name', '#X'), marked('T', '#N control="COUNT(E)"')), [
      row('o each="H"', 'Name'),
      row('p each="T"', 'Name'),
    ]),
    'H E,secret,x E,ada,1 T,2',
    'ada ada',
    'E,secret,x',
  ],
  [
    'the total of a record is not taken from the batch before',
    mapping(
      group('batch*', marked('H'), marked('A*', 'K', '#V repeat="*"'), marked('B*', '#Y')),
      group('g by="K"', row('t', 'K', 'RECORD(MAX(V))', 'SUM(Y)')),
    ),
    'H A,x,5,7 H B,1',
    'x,7,0 ,,1',
  ],
]);
