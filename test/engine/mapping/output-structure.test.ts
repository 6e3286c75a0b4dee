// What is written for what.
import { describe } from 'vitest';
import { converts, refuses, reports } from './run';
import { BANK, BANK_FILE, SALES, SALES_FILE, group, mapping, marked, row, section } from './build';

const bank = (name, to, expected, attributes) => [name, mapping(BANK, to, attributes), BANK_FILE, expected];
const sales = (name, to, expected, attributes) => [name, mapping(SALES, to, attributes), SALES_FILE, expected];
const MIXED = [marked('A*', '#X'), marked('B*', '#Y')];
const TWINS = [marked('A*', '#X'), marked('B*', '#X')];

describe('each, by and when', () => {
  converts([
    sales('two sections for each record', [row('a*', 'Shop'), row('b* when="Amount > 4"', 'Amount')], 'c 5 d 7 a a b'),
    sales(
      'a section between two lists',
      [row('a* when="Amount > 4"', 'Shop'), row('m', "'-'"), row('b* when="Amount < 3"', 'Shop')],
      'c d - a b',
    ),
    sales(
      'three lists with their own headers and totals',
      ['W', 'X', 'E'].map((name) =>
        group(
          `g${name}`,
          row(`h${name}`, `'${name}'`),
          row(`o${name}* when="Region = '${name}'"`, 'Amount'),
          section(`t${name}`, `T control="SUM(o${name}|F1)"`),
        ),
      ),
      'W 5 7 12 X 0 E 1 4 2 7',
    ),
    sales(
      'two lists in each group',
      group('g by="Region"', group('a', row('x*', 'Shop')), group('b', row('y*', 'Amount')), row('t', 'Region')),
      'c d 5 7 W a a b 1 4 2 E',
    ),
    sales(
      'details, then a summary by group',
      [group('a', row('x*', 'Shop')), group('b', group('g by="Region"', row('t', 'Region', 'SUM(Amount)')))],
      'c d a a b W,12 E,7',
    ),
    sales(
      'two summaries',
      [
        group('a', group('r by="Region"', row('x', 'Region', 'SUM(Amount)'))),
        group('b', group('s by="Shop"', row('y', 'Shop', 'SUM(Amount)'))),
      ],
      'W,12 E,7 c,5 d,7 a,5 b,2',
    ),
    sales(
      'a list that is left out',
      [group('a when="COUNT(sale) > 9"', row('h', "'h'"), row('x*', 'Shop')), group('b', row('y*', 'Amount'))],
      '5 7 1 4 2',
    ),
    sales(
      'nested breaks',
      group('r by="Region"', group('s by="Shop"', row('x', 'SEQ(r)', 'SEQ(s)', 'COUNT(sale)'))),
      '1,1,1 1,2,1 2,1,2 2,2,1',
    ),
    sales(
      'a header and a footer on a condition',
      [row('h when="COUNT(sale) > 9"', "'many'"), row('o*', 'Shop'), row('t when="SUM(Amount) > 9"', "'large'")],
      'c d a a b large',
    ),
    sales(
      'a choice takes the first that holds',
      group(
        'g each="sale" choice="true"',
        row('a when="Amount > 5"', "'a'"),
        row('b when="Amount > 3"', "'b'"),
        row('c', "'c'"),
      ),
      'b a c b c',
    ),
    sales(
      'a by group whose when looks at its first record',
      group(`g by="Region" when="Shop = 'a'"`, row('o*', 'Amount')),
      '1 4 2',
    ),
    [
      'an outer break ends the inner group',
      mapping(SALES, group('r by="Region"', group('s by="Shop"', row('x', 'Region', 'Shop')))),
      'W,a,1 E,a,1',
      'W,a E,a',
    ],
    [
      'a key that comes back starts a new group',
      mapping(SALES, group('r by="Region"', row('x', 'Region'))),
      'W,a,1 E,a,1 W,a,1',
      'W E W',
    ],
    [
      'an empty key is a key',
      mapping(SALES, group('r by="Region"', row('x', 'COUNT(sale)'))),
      ',a,1 ,a,1 W,a,1 ,a,1',
      '2 1 1',
    ],
    [
      'equal numbers are one key',
      mapping(SALES, group('r by="Amount"', row('x', 'COUNT(sale)'))),
      'W,a,1 W,a,1.0 W,a,2',
      '2 1',
    ],
    [
      'no records, no groups',
      mapping(SALES, [row('h', "'h'"), group('r by="Region"', row('x', 'Region')), row('t', 'COUNT(sale)')]),
      '',
      'h 0',
    ],
    [
      'each is the section that the fields name',
      mapping(MIXED, [section('y*', 'Y'), row('x*', '-X')]),
      'A,1 B,2 A,3',
      '-1 2 -3',
    ],
    [
      'each of two sections',
      mapping(MIXED, row('o each="A, B"', 'SEQ()', 'RECORDNO()', 'LEFT(LINE())')),
      'A,1 B,2 A,3',
      '1,1,A 2,2,B 3,3,A',
    ],
    [
      'each of two sections gives its own field',
      mapping(TWINS, section('o each="A, B"', 'X', 'Of source="A|X"')),
      'B,0 A,1 B,2',
      '0, 1,1 2,1',
    ],
    [
      'a group for each of two sections',
      mapping(TWINS, group('g each="A, B" when="X > 0"', section('h', 'X'), row('o*', '-X'), row('b each="B"', "'b'"))),
      'B,0 A,1 B,2',
      '1 -1 2 -2 b',
    ],
    [
      'a key that two sections have',
      mapping(TWINS, group('g by="X"', section('h', 'X'), row('a each="A"', "'a'"), row('b each="B"', "'b'"))),
      'B,1 A,1 B,2 A,3',
      '1 b a 2 b 3 a',
    ],
    ['an input with no detail', mapping(section('only', 'A'), section('o*', 'A')), 'x', 'x'],
    [
      'a by group over two kinds of detail',
      mapping(
        [marked('A*', 'K'), marked('B*', '#Y')],
        group('g by="K"', row('a each="A"', 'K'), row('b each="B"', 'Y'), row('t', 'SUM(Y)')),
      ),
      'A,x B,1 A,x B,2 A,y B,4',
      'x 1 x 2 3 y 4 4',
    ],
    [
      'a total of a neighbouring detail in a by group',
      mapping([marked('A*', 'K'), marked('B*', '#Y')], group('g by="K"', row('t', 'K', 'SUM(Y)'))),
      'A,x B,1 A,x B,2 A,y B,4',
      'x,3 y,4',
    ],
    bank(
      'the same shape as the input',
      [
        section('h', 'Sender'),
        group(
          'batch*',
          section('b', 'Day'),
          group('payment*', section('e', 'Name'), section('n*', 'Text')),
          section('c', 'Total'),
        ),
        section('t', 'Batches'),
      ],
      'acme mon ada x y bo 13 tue 0 wed chi z 20 3',
    ),
    bank(
      'a flat list of every level',
      ['H', 'B', 'E', 'N', 'C', 'T'].map((code) => row(`o${code} each="${code}"`, `'${code}'`)),
      'H B E N N E C B C B E N C T',
    ),
    bank(
      'notes before their entry',
      group('p each="payment"', section('n*', 'Text'), section('e', 'Name')),
      'x y ada bo z chi',
    ),
    bank(
      'a level left out',
      group('b each="batch"', row('n each="N"', 'Day', 'Text', 'SEQ()')),
      'mon,x,1 mon,y,2 wed,z,1',
    ),
    bank(
      'groups across the batches',
      group('g by="Amount > 100"', row('e each="E"', 'Name'), row('t', 'SUM(Amount)')),
      'ada bo chi 33',
    ),
    bank(
      'groups within the batches',
      group('b each="batch"', group('g by="Amount > 100"', row('t', 'SUM(Amount)'))),
      '13 20',
    ),
    bank(
      'batches that are not empty',
      group('b each="batch" when="COUNT(E) > 0"', section('h', 'Day'), section('e*', 'Name')),
      'mon ada bo wed chi',
    ),
    bank(
      'a group for a section, with the records after it',
      group('p each="E"', row('e', 'Name', 'Text', 'Day')),
      'ada,x,mon bo,,mon chi,z,wed',
    ),
    bank(
      'a second list sees its headers',
      [group('a', section('e*', 'Name')), group('b', row('n each="N"', 'Day', 'Name', 'Text', 'Total', 'RECORDNO()'))],
      'ada bo chi mon,ada,x,13,4 mon,ada,y,13,5 wed,chi,z,20,12',
    ),
  ]);
  refuses([
    ['more than max', mapping(SALES, row('o* max="2"', 'Shop')), SALES_FILE, 'too-many-records 3 o', /more than 2/],
    [
      'fewer than min',
      mapping(SALES, row('o* min="1" when="Amount > 9"', 'Shop')),
      SALES_FILE,
      'missing-section o',
      /at least 1/,
    ],
    [
      'a choice with nothing to choose',
      mapping(SALES, group('g each="sale" choice="true"', row('a when="Amount > 5"', "'a'"))),
      SALES_FILE,
      'missing-section 1 g',
      /when of none/,
    ],
  ]);
  reports([
    ['each is not clear', mapping(MIXED, row('o*', 'X + Y')), 'error ambiguous-each', /each="A" or each="B"/],
    [
      'a total of a code that two sections have',
      mapping(TWINS, group('g by="X" each="A, B"', row('t', 'SUM(X)'))),
      'error ambiguous-field',
      /A\|X, B\|X/,
    ],
    [
      'a code of two types',
      mapping([marked('A*', '#X'), marked('B*', 'X')], section('o each="A, B"', 'X')),
      'error type-mismatch',
      /one type/,
    ],
    ['each of nothing known', mapping(SALES, row('o each="sales"', 'Shop')), 'error unknown-section', /sale/],
    [
      'each of what its group does not hold',
      mapping(BANK, group('p each="payment"', row('o each="C"', 'Total'))),
      'error outside-scope',
      /each="batch"/,
    ],
    [
      'two groups over the same records',
      mapping(SALES, [group('a by="Shop"', row('x', 'Shop')), group('b by="Region"', row('y', 'Region'))]),
      'error overlapping-groups',
    ],
  ]);
});
