// PREVIOUS, JOIN, TRY and CHAR among groups, sorting and rejects.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { evaluate, total } from '../../language/formula/formulas';
import { group, mapping, marked, row, SALES, SALES_FILE, section } from '../mapping/build';
import { answers } from './cases';

const BATCHES = group('batch*', marked('B', 'Account'), marked('E*', '#Amount'));
const BATCH_FILE = 'B,x E,1 E,2 B,y E,3';
const withFormula = (...formulas) => row('o each="sale"', ...formulas);

answers([
  [
    'PREVIOUS starts anew in each group',
    mapping(SALES, group('g by="Region"', withFormula('Amount', 'PREVIOUS(Amount)', 'FILE(PREVIOUS(Amount))'))),
    SALES_FILE,
    '5,, 7,5,5 1,,7 4,1,1 2,4,4',
  ],
  [
    'it follows the sort, and passes over rejects',
    mapping(SALES, withFormula('Amount', 'PREVIOUS(Amount)'), 'sort="Amount"'),
    'W,c,5 W,d,x E,a,1',
    '1, 5,1',
    'W,d,x',
  ],
  [
    'an empty value is a value',
    mapping(SALES, withFormula('Shop', 'PREVIOUS(Amount)')),
    'W,a,1 W,b, W,c,3',
    'a, b,1 c,',
  ],
  [
    'it sees what a when keeps out',
    mapping(SALES, row('o* when="Region <> PREVIOUS(Region)"', 'Region', 'PREVIOUS(Shop)')),
    SALES_FILE,
    'W, E,d',
  ],
  [
    "a header's field is taken as the record before saw it",
    mapping(BATCHES, row('o each="E"', 'Amount', 'PREVIOUS(Account)')),
    BATCH_FILE,
    '1, 2,x 3,x',
  ],
  [
    'a batch sees the batch before',
    mapping(BATCHES, group('b each="batch"', row('h', 'Account', 'PREVIOUS(Account)'), row('o each="E"', 'Amount'))),
    BATCH_FILE,
    'x, 1 2 y,x 3',
  ],
  [
    'so it does in a second list',
    mapping(BATCHES, [
      group('x', row('o each="E"', 'Amount')),
      group('y', group('b each="batch"', row('h', 'Account', 'PREVIOUS(Account)'))),
    ]),
    BATCH_FILE,
    '1 2 3 x, y,x',
  ],
  [
    'over the file, it sees the records of a group that is kept out',
    mapping(
      BATCHES,
      group(`b each="batch" when="Account = 'y'"`, row('o each="E"', 'Amount', 'FILE(PREVIOUS(Amount))')),
    ),
    BATCH_FILE,
    '3,2',
  ],
  [
    'a group for one record is looked through',
    mapping(SALES, group('g each="sale"', row('o', 'Shop', 'PREVIOUS(PREVIOUS(Shop))'))),
    SALES_FILE,
    'c, d, a,c a,d b,a',
  ],
  [
    'records of two kinds follow one another',
    mapping([marked('C*', 'Id'), marked('D*', 'Id')], row('o each="C, D"', 'Id', 'PREVIOUS(Id)')),
    'C,a D,b C,c',
    'a, b,a c,b',
  ],
  ['in a total', mapping(SALES, row('t', 'MAX(Amount - PREVIOUS(Amount))')), SALES_FILE, '3'],
  [
    'in derived fields of a header and of its entries',
    mapping(
      group(
        'batch*',
        marked('B', 'Account', 'Last formula="PREVIOUS(Account)"'),
        marked('E*', '#Amount', 'Was formula="PREVIOUS(Amount)"'),
      ),
      row('o each="E"', 'Last', 'Was'),
    ),
    BATCH_FILE,
    ', ,1 x,',
  ],
  [
    'in the condition that recognises a record',
    mapping([section('up* when="NOT N <= PREVIOUS(N)"', '#N'), section('other*', '#N')], row('o each="up"', 'N')),
    '1 3 2 4',
    '1 3 4',
  ],
  [
    'JOIN ahead of its records, with a condition and numbers',
    mapping(SALES, group('g by="Region"', row('h', "JOIN(Amount, '+', Amount > 1)"), withFormula('Shop'))),
    SALES_FILE,
    '5+7 c d 4+2 a a b',
  ],
  [
    'TRY keeps a record from the rejects, even beside a count',
    mapping(SALES, withFormula('TRY(NUMBER(Shop), SEQ())')),
    'W,7,1 W,x,1 W,8,y',
    '7 2',
    'W,8,y',
  ],
]);

test.each([
  ['TRY(1 / 0, TRY(NUMBER(t), 2)) + TRY(3, 1 / 0)', '5'],
  ['TRY(1 / 0, 1 / 0)', '!division-by-zero'],
  ["TRY(LOOKUP('states', t), 'none')", 'none'],
  ['TRY(ROUND(5, 999999999), 0)', '!limit-exceeded'],
  ["TRY(1, 'a')", '!type-mismatch'],
  ['CHAR(65) & CHAR(233) & CHAR(128512) & CHAR(n)', 'Aé😀'],
  ['CHAR(55296)', '!invalid-argument'],
  ['CHAR(-1)', '!invalid-argument'],
  ['JOIN(t)', '!wrong-argument-count'],
  ['PREVIOUS(t, b)', '!wrong-argument-count'],
])('%s gives %j', async (formula, result) => {
  expect(await evaluate(formula, { t: 'x' })).toBe(result);
});

test('a trailer has no record before it', async () => {
  expect(await total('PREVIOUS(t)', [{}])).toBe('!not-repeated');
});

test("a program's own function keeps a name that the language took later", async () => {
  const functions = { join: { parameters: ['Char', 'Char'], returns: 'Char', evaluate: (a, b) => `${b}${a}` } };
  const { outputs } = await convert(mapping(SALES, withFormula('JOIN(Region, Shop)')), 'W,c,5\n', { functions });
  expect(outputs[0].text).toBe('cW\n');
});
