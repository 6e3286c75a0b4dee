import { describe } from 'vitest';
import { converts, reports } from './run';
import { BANK, BANK_FILE, SALES, SALES_FILE, group, input, mapping, output, row, setting } from './build';

const bank = (name, to, expected, attributes) => [name, mapping(BANK, to, attributes), BANK_FILE, expected];
const sales = (name, to, expected) => [name, mapping(SALES, to), SALES_FILE, expected];

describe('positions', () => {
  converts([
    bank(
      'RECORDNO counts the input',
      row('o each="E"', 'RECORDNO()', 'RECORDNO(batch)', 'RECORDNO(payment)'),
      '3,2,1 6,5,1 11,2,1',
    ),
    bank(
      'RECORDS counts the input',
      [group('g each="batch"', row('h', 'RECORDS()', 'FILE(RECORDS())')), row('t', 'RECORDS()')],
      '6,14 2,14 4,14 14',
    ),
    bank(
      'SEQ counts what is written',
      group(
        'g each="batch" when="C|Total > 0"',
        row('o each="E" when="Amount > 5"', 'SEQ(g)', 'SEQ()', 'FILE(SEQ(o))', 'FILE(SEQ())'),
      ),
      '1,1,1,1 2,1,2,2',
    ),
    bank(
      'SEQ of an input group',
      row('o each="E"', 'SEQ(batch)', 'SEQ(payment)', 'FILE(SEQ(payment))'),
      '1,1,1 1,2,2 3,1,3',
    ),
    bank(
      'SEQ of a section before',
      [row('e each="E"', 'Name'), row('n each="N"', 'SEQ(e)', 'SEQ()')],
      'ada 1,1 1,2 bo chi 3,3',
    ),
    bank('LINE()', row('o each="payment"', 'LEN(LINE())'), '8 6 8'),
    sales('SEQ in a condition', row('o* when="SEQ() <= 2"', 'Shop'), 'c d'),
    sales('SEQ of a group in its own condition', group('g by="Shop" when="SEQ() <= 2"', row('o*', 'Shop')), 'c d'),
    sales(
      'positions in a by group',
      group('g by="Region"', row('o*', 'RECORDNO()', 'RECORDNO(g)', 'RECORDS()')),
      '1,1,2 2,2,2 3,1,3 4,2,3 5,3,3',
    ),
    sales('batches of two', group('g by="CEILING(RECORDNO() / 2)"', row('o', 'SEQ(g)', 'SUM(Amount)')), '1,12 2,5 3,2'),
    sales(
      'a header of a by group sees the first record',
      group('g by="Region"', row('h', 'Shop', 'RECORDNO()'), row('o*', 'Amount'), row('t', 'Shop', 'LAST(Shop)')),
      'c,1 5 7 c,d a,3 1 4 2 a,b',
    ),
    [
      'RECORDNO leaves out headings and blank lines',
      setting(input(SALES, 'headings="true"'), output(row('o*', 'RECORDNO()'))),
      'Region,Shop,Amount W,c,1  W,c,1',
      '1 2',
    ],
  ]);
  reports([
    ['INDEX outside a repetition', mapping(SALES, row('o*', 'INDEX()')), 'error not-repeated'],
    ['SEQ of nothing known', mapping(SALES, row('o*', 'SEQ(sal)')), 'error unknown-section', /sale/],
    [
      'RECORDNO of a group that is not around',
      mapping(BANK, row('o each="B"', 'RECORDNO(payment)')),
      'error outside-scope',
    ],
  ]);
});
