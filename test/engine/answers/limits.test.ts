// `by` as a list, `limit` and `distinct`.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { KeyIndex } from '../../../src/vm/entries/key-index';
import { outcomeOf } from '../../support/outcome';
import {
  group,
  input,
  lines,
  mapping,
  marked,
  output,
  row,
  SALES,
  SALES_FILE,
  section,
  setting,
} from '../mapping/build';
import { answers } from './cases';

const BATCHES = group('batch*', marked('B', 'Account'), marked('E*', '#Amount'));
const BATCH_FILE = 'B,x E,1 E,2 E,3 B,y E,4 B,z E,5';
const shops = (more = '') => row(`o each="sale" ${more}`, 'Shop');
const totals = row('t', 'COUNT(sale)', 'SUM(Amount)');

answers([
  [
    'by a list',
    mapping(SALES, group('g by="Region, Shop"', row('t', 'Region', 'Shop', 'SUM(Amount)'))),
    'a,bc,1 ab,c,2 ab,c,3 x,c,4',
    'a,bc,1 ab,c,5 x,c,4',
  ],
  [
    'by a header and an entry',
    mapping(BATCHES, group('g by="Account, Amount > 1"', row('t', 'Account', 'SUM(Amount)'))),
    BATCH_FILE,
    'x,1 x,5 y,4 z,5',
  ],

  ['a limit alone', mapping(SALES, group('g limit="COUNT(sale) <= 2"', totals)), SALES_FILE, '2,12 2,5 1,2'],
  [
    'a limit within by',
    mapping(SALES, group('g by="Region" limit="SUM(Amount) <= 7"', totals)),
    SALES_FILE,
    '1,5 1,7 3,7',
  ],
  [
    'a header knows the totals of its part',
    mapping(
      SALES,
      group('g limit="COUNT(sale) <= 3 AND SUM(Amount) < 13"', row('h', 'SEQ(g)', 'SUM(Amount)'), shops()),
    ),
    SALES_FILE,
    '1,12 c d 2,7 a a b',
  ],
  [
    'a limit with a condition',
    mapping(SALES, group('g limit="COUNT(sale, Amount > 3) <= 1"', totals)),
    SALES_FILE,
    '1,5 2,8 2,6',
  ],
  [
    'a limit on different values',
    mapping(SALES, group('g limit="COUNTDISTINCT(Shop) <= 2"', totals)),
    SALES_FILE,
    '2,12 3,7',
  ],
  [
    'a limit after sorting',
    mapping(SALES, group('g limit="SUM(Amount) <= 7"', totals), 'sort="Amount"'),
    SALES_FILE,
    '3,7 1,5 1,7',
  ],
  [
    'a reject takes no room, and a record that can never fit is one',
    mapping(SALES, group('g limit="SUM(Amount) <= 7"', totals)),
    'W,a,3 W,b,x W,c,8 W,d,4 W,e,1',
    '2,7 1,1',
    'W,b,x W,c,8',
  ],
  [
    'a bad record is rejected where the when of the group that it starts holds',
    mapping(SALES, group(`g limit="COUNT(sale) <= 1" when="Region = 'E'"`, row('o each="sale"', '6 / Amount'))),
    'W,a,1 E,b,0 E,c,2',
    '3',
    'E,b,0',
  ],
  [
    'batches are cut',
    mapping(BATCHES, group('g by="Account" limit="COUNT(E) <= 2"', row('t', 'Account', 'SUM(Amount)'))),
    BATCH_FILE,
    'x,3 x,3 y,4 z,5',
  ],
  [
    'a group with each is kept whole',
    mapping(BATCHES, group('b each="batch"', row('t', 'Account')), 'limit="COUNT(E) <= 3"'),
    BATCH_FILE,
    { 1: 'x', 2: 'y z' },
  ],
  [
    'so is one of a single record, after sorting',
    mapping(
      group('p*', marked('E', '#Amount')),
      group('g limit="SUM(Amount) <= 7"', row('o each="E"', 'SEQ(g)', 'Amount')),
      'sort="Amount"',
    ),
    'E,5 E,4 E,1',
    '1,1 1,4 2,5',
  ],
  [
    'files',
    mapping(SALES, [shops(), totals], 'limit="COUNT(sale) <= 3"'),
    SALES_FILE,
    { 1: 'c d a 3,13', 2: 'a b 2,6' },
  ],
  [
    'files of a split',
    mapping(SALES, shops(), 'split="Region" limit="COUNT(sale) <= 2"'),
    SALES_FILE,
    { 'E-1': 'a a', 'E-2': 'b', 'W-1': 'c d' },
  ],
  [
    'equal values share the name of the first',
    mapping(SALES, shops(), 'split="Amount" limit="COUNT(sale) <= 1"'),
    'W,a,2 W,b,2.0',
    { '2-1': 'a', '2-2': 'b' },
  ],
  [
    'a group that can never fit is a reject, also after one that cannot be read',
    mapping(group('p*', marked('E', '#Amount')), group('g limit="SUM(Amount) <= 7"', row('t', 'SUM(Amount)'))),
    'E,x E,8 E,1',
    '1',
    'E,x E,8',
  ],
  [
    'a new file ends the groups in it',
    mapping(SALES, group('g by="Region"', totals), 'limit="COUNT(sale) <= 3"'),
    SALES_FILE,
    { 1: '2,12 1,1', 2: '2,6' },
  ],

  ['distinct goes by value', mapping(SALES, shops('distinct="Amount"')), 'W,a,1 W,b,1.0 W,c, W,d, W,e,2', 'a c e'],
  ['distinct as a list', mapping(SALES, shops('distinct="Region, Shop"')), 'a,bc,1 ab,c,1 a,bc,1', 'bc c'],
  ['distinct comes after when', mapping(SALES, shops('when="Amount > 1" distinct="Region"')), 'W,a,1 W,b,2 W,c,3', 'b'],
  [
    'distinct in each group',
    mapping(SALES, group('g by="Region"', shops('distinct="Shop"'))),
    'W,a,1 W,a,1 E,a,1',
    'a a',
  ],
  ['distinct after sorting', mapping(SALES, shops('distinct="Region"'), 'sort="Amount desc"'), SALES_FILE, 'd a'],
  ['a rejected record is not the first', mapping(SALES, shops('distinct="Region"')), 'W,a,x W,b,1 W,c,1', 'b', 'W,a,x'],
  [
    'a control ahead of distinct records',
    mapping(SALES, [section('h', '#N control="COUNT(o)"'), shops('distinct="Region"')]),
    SALES_FILE,
    '2 c a',
  ],
]);

test.each([
  [group('g limit="SUM(Amount) <= 6"', totals), 'over-limit'],
  [group('g limit="Amount <= 6"', totals), 'not-available'],
  [group('g limit="RECORDS() <= 6"', totals), 'not-available'],
  [group('g limit="1 <= 6"', totals), 'not-available'],
  [group('g limit="SUM(Amount)"', totals), 'type-mismatch'],
  [row('o distinct="Shop"', 'Shop'), 'not-repeated'],
])('%s fails with %s', async (written, code) => {
  const { errors } = await outcomeOf(mapping(SALES, written), lines(SALES_FILE));
  expect(errors.map((error) => error.code)).toEqual([code]);
});

test('two outputs are limited in one pass', async () => {
  const limited = (code, most) => output(shops(), `code="${code}" limit="COUNT(sale) <= ${most}"`);
  const { outputs } = await convert(setting(input(SALES), limited('x', 2), limited('y', 3)), lines(SALES_FILE));
  expect(outputs.map(({ code, part, text }) => `${code}${part} ${text.replaceAll('\n', '')}`)).toEqual([
    'x1 cd',
    'x2 aa',
    'x3 b',
    'y1 cda',
    'y2 ab',
  ]);
});

test('repeats are counted as filtered, and a total that includes them is warned of', async () => {
  const { report } = await convert(
    mapping(SALES, [shops('distinct="Region"'), row('t', 'SUM(Amount)')]),
    lines(SALES_FILE),
  );
  expect(report.records).toMatchObject({ converted: 2, filtered: 3 });
  expect(report.warnings.map(({ code }) => code)).toEqual(['total-includes-filtered']);
});

test.each([KeyIndex.budget, 40_000])('distinct keeps the first of many values in %i bytes', async (budget) => {
  const ids = Array.from({ length: 9000 }, (_, index) => `k${(index * 7919) % 5003}`);
  const usual = KeyIndex.budget;
  KeyIndex.budget = budget;
  const converting = convert(mapping(section('r*', 'Id'), row('o* distinct="Id"', 'Id')), lines(ids.join(' ')));
  const { text } = await converting.finally(() => (KeyIndex.budget = usual));
  expect(text).toBe(lines([...new Set(ids)].join(' ')));
});
