// A `by` on an entry's field, around things that go by its batch.
import { group, mapping, marked, row, section } from '../mapping/build';
import { answers } from './cases';

const BATCHES = group('batch*', marked('B', 'Account', '#Fee'), marked('E*', 'Currency', '#Amount'));
const FILE = 'B,111,7 E,EUR,1 E,USD,20 B,222,9 E,USD,4000 E,EUR,300';
const byCurrency = (...inside) => group('currency by="Currency"', ...inside, row('total', 'Currency', 'SUM(Amount)'));
const subtotal = row('sub', 'Account', 'SUM(Amount)');
const entries = row('entry each="E"', 'Amount');

answers([
  [
    'totals by account inside',
    mapping(BATCHES, byCurrency(group('account by="Account"', subtotal))),
    FILE,
    '111,1 EUR,1 111,20 222,4000 USD,4020 222,300 EUR,300',
  ],
  [
    'sorted by both',
    mapping(BATCHES, byCurrency(group('account by="Account"', subtotal)), 'sort="Currency, Account"'),
    FILE,
    '111,1 222,300 EUR,301 111,20 222,4000 USD,4020',
  ],
  [
    'with the entries',
    mapping(BATCHES, byCurrency(group('account by="Account"', entries, subtotal))),
    FILE,
    '1 111,1 EUR,1 20 111,20 4000 222,4000 USD,4020 300 222,300 EUR,300',
  ],
  [
    'with a plain group and another by between them',
    mapping(BATCHES, byCurrency(group('plain', group('fee by="Fee > 0"', group('account by="Account"', subtotal))))),
    FILE,
    '111,1 EUR,1 111,20 222,4000 USD,4020 222,300 EUR,300',
  ],
  [
    'a total of a batch field goes with the first entry of the batch',
    mapping(BATCHES, byCurrency(group('account by="Account"', row('sub', 'SUM(Fee)', 'COUNT(batch)', 'SUM(Amount)')))),
    FILE,
    '7,1,1 EUR,1 0,0,20 9,1,4000 USD,4020 0,0,300 EUR,300',
  ],
  [
    'so does a section for each batch',
    mapping(BATCHES, byCurrency(row('head each="batch"', 'Account'), entries)),
    FILE,
    '111 1 EUR,1 20 222 4000 USD,4020 300 EUR,300',
  ],
  [
    'and one for each header, where the entries are only added up',
    mapping(BATCHES, byCurrency(row('head each="B"', 'Account'))),
    FILE,
    '111 EUR,1 222 USD,4020 EUR,300',
  ],
  [
    'split by the field of the entry',
    mapping(BATCHES, group('account by="Account"', subtotal), 'split="Currency"'),
    FILE,
    { EUR: '111,1 222,300', USD: '111,20 222,4000' },
  ],
  [
    'by a repeated field, around a field of its record',
    mapping(
      section('r*', 'Kind', '#V repeat="*"'),
      group('size by="V > 9"', group('kind by="Kind"', row('sub', 'Kind', 'SUM(V)')), row('total', 'SUM(V)')),
    ),
    'a,1,2,30 b,40,5',
    'a,3 3 a,30 b,40 70 b,5 5',
  ],
  [
    'the other way round, a batch with no entries still makes a group',
    mapping(BATCHES, group('account by="Account"', byCurrency(), subtotal)),
    'B,111,7 E,EUR,1 E,USD,20 B,222,9',
    'EUR,1 USD,20 111,21 222,0',
  ],
]);
