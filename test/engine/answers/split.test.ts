// A split that counts or adds up records.
import { group, mapping, marked, row, section } from '../mapping/build';
import { answers } from './cases';

const ROWS = section('r*', 'Id', '#Amount');
const FILE = 'e,10 d,10 c,10 b,10 a,10';
const ids = row('o*', 'Id');
const BATCHES = group('batch*', marked('B', 'Account'), marked('E*', 'Id', '#Amount'));
const BATCH_FILE = 'B,111 E,a,10 B,222 E,b,10 E,c,30';

answers([
  ['RUNNINGSUM', mapping(ROWS, ids, 'split="CEILING(RUNNINGSUM(Amount) / 20)"'), FILE, { 1: 'e d', 2: 'c b', 3: 'a' }],
  ['SEQ', mapping(ROWS, ids, 'split="CEILING(SEQ() / 2)"'), FILE, { 1: 'e d', 2: 'c b', 3: 'a' }],
  ['SEQ of the input', mapping(ROWS, ids, 'split="CEILING(SEQ(r) / 2)"'), FILE, { 1: 'e d', 2: 'c b', 3: 'a' }],
  [
    'SEQ of a code that both have',
    mapping(ROWS, row('r*', 'Id'), 'split="MOD(SEQ(r), 2)"'),
    FILE,
    { 0: 'd b', 1: 'e c a' },
  ],
  [
    'each file is sorted and has totals of its own',
    mapping(ROWS, [row('o*', 'SEQ()', 'Id'), row('t', 'SUM(Amount)')], 'split="CEILING(SEQ() / 3)" sort="Id"'),
    FILE,
    { 1: '1,c 2,d 3,e 30', 2: '1,a 2,b 20' },
  ],
  [
    'a rejected record is not counted',
    mapping(ROWS, ids, 'split="CEILING(SEQ() / 2)"'),
    'a,x b,1 c,1 d,1',
    { 1: 'b c', 2: 'd' },
    'a,x',
  ],
  [
    'nor added up',
    mapping(ROWS, section('o*', 'Id size="1"'), 'split="CEILING(RUNNINGSUM(Amount) / 20)"'),
    'a,x b,10 long,10 c,10 d,10',
    { 1: 'b c', 2: 'd' },
    'a,x long,10',
  ],
  [
    'the count goes on from one batch to the next',
    mapping(BATCHES, row('o each="E"', 'Id'), 'split="CEILING(SEQ() / 2)"'),
    BATCH_FILE,
    { 1: 'a b', 2: 'c' },
  ],
  [
    'so does the sum',
    mapping(BATCHES, row('o each="E"', 'Id'), 'split="CEILING(RUNNINGSUM(Amount) / 25)"'),
    BATCH_FILE,
    { 1: 'a b', 2: 'c' },
  ],
  [
    'records of two kinds are counted together',
    mapping([marked('C*', 'Id'), marked('D*', 'Id')], row('o each="C, D"', 'Id'), 'split="CEILING(SEQ() / 2)"'),
    'C,a D,b D,c C,d',
    { 1: 'a b', 2: 'c d' },
  ],
  [
    'whole batches, by their totals',
    mapping(
      BATCHES,
      group('b each="batch"', row('o each="E"', 'Id')),
      `split="IF(SUM(Amount) > 20, 'large', 'small')"`,
    ),
    BATCH_FILE,
    { large: 'b c', small: 'a' },
  ],
]);
