// Sorted output, and output in several files.
import { describe, expect, test } from 'vitest';
import { converted, converts, reports } from './run';
import {
  BANK,
  BANK_FILE,
  SALES,
  SALES_FILE,
  group,
  input,
  lines,
  mapping,
  marked,
  output,
  row,
  section,
  setting,
} from './build';

const bank = (name, to, expected, attributes) => [name, mapping(BANK, to, attributes), BANK_FILE, expected];
const sales = (name, to, expected, attributes) => [name, mapping(SALES, to, attributes), SALES_FILE, expected];
const MIXED = [marked('A*', '#X'), marked('B*', '#Y')];
const TWINS = [marked('A*', '#X'), marked('B*', '#X')];

describe('sort', () => {
  converts([
    sales('is stable', row('o*', 'Shop', 'Amount'), 'a,1 a,4 b,2 c,5 d,7', 'sort="Region"'),
    sales('is stable when it descends', row('o*', 'Amount'), '7 5 2 1 4', 'sort="Shop DESC"'),
    sales('by formulas', row('o*', 'Amount'), '4 2 7 5 1', 'sort="MOD(Amount, 2), IF(Amount > 0, Amount, 0) desc"'),
    sales(
      'header, footer and running totals',
      [
        row('h', 'Shop', 'SUM(Amount)'),
        row('o*', 'SEQ()', 'RECORDNO()', 'RUNNINGSUM(Amount)'),
        row('t', 'FIRST(Shop)', 'LAST(Shop)'),
      ],
      'a,19 1,3,1 2,5,3 3,4,7 4,1,12 5,2,19 a,d',
      'sort="Amount"',
    ),
    sales('the largest two', row('o* when="SEQ() <= 2"', 'Amount'), '7 5', 'sort="Amount DESC"'),
    sales(
      'two lists',
      [group('a', row('x*', 'Amount')), group('b', row('y*', 'Shop'))],
      '1 2 4 5 7 a b a c d',
      'sort="Amount"',
    ),
    sales('by the distance from a total', row('o*', 'Amount'), '4 5 2 1 7', 'sort="ABS(Amount - AVG(Amount))"'),
    [
      'numbers by value, empty first',
      mapping(SALES, row('o*', 'Shop'), 'sort="Amount"'),
      'W,a,10 W,b,9.5 W,c, W,d,-11 W,e,99999999999999999999',
      'c d b a e',
    ],
    [
      'text by code point',
      mapping(SALES, row('o*', 'Shop'), 'sort="Shop"'),
      'W,😀,1 W,ｚ,1 W,a,1 W,é,1 W,Z,1',
      'Z a é ｚ 😀',
    ],
    [
      'dates',
      mapping(section('r*', 'D type="Date" format="DD/MM/YYYY"'), section('o*', 'D'), 'sort="D"'),
      '01/02/2026 02/01/2026',
      '2026-01-02 2026-02-01',
    ],
    ['nothing to sort', mapping(SALES, [row('o*', 'Shop'), row('t', 'COUNT(sale)')], 'sort="Shop"'), '', '0'],
    bank(
      'a group moves whole',
      [row('e each="E"', 'Name', 'Day'), row('n each="N"', 'Text')],
      'chi,wed z ada,mon x y bo,mon',
      'sort="Amount DESC"',
    ),
    bank(
      'within the batches that are written',
      group('b each="batch"', section('h', 'Day'), section('e*', 'Name'), section('t', 'Total')),
      'mon bo ada 13 tue 0 wed chi 20',
      'sort="Amount"',
    ),
    bank(
      'batches by their trailer',
      group('b each="batch"', section('h', 'Day'), section('e*', 'Name')),
      'wed chi mon ada bo tue',
      'sort="Total DESC"',
    ),
    bank(
      'batches by an aggregate',
      group('b each="batch"', section('h', 'Day')),
      'tue wed mon',
      'sort="B|Day = \'\', COUNT(E)"',
    ),
    bank(
      'batches, then their entries',
      group('b each="batch"', section('h', 'Day'), section('e*', 'Name')),
      'wed chi tue mon bo ada',
      'sort="Day DESC, Amount"',
    ),
    bank('entries by their header', row('e each="E"', 'Name'), 'chi bo ada', 'sort="Day DESC, Amount"'),
    bank(
      'new groups from sorted entries',
      [
        section('h', 'Sender', 'Batches'),
        group('g by="Amount >= 10"', row('e each="E"', 'Name', 'Day', 'Text'), row('t', 'SUM(Amount)', 'COUNT(N)')),
        section('end', 'Batches', 'Sender'),
      ],
      'acme,3 bo,mon, 3,0 ada,mon,x chi,wed,z 30,3 3,acme',
      'sort="Amount"',
    ),
    bank(
      'headers and trailers of a flat list keep their entries',
      ['B', 'E', 'C'].map((code) => row(`o${code} each="${code}"`, { B: 'Day', E: 'Name', C: 'Total' }[code])),
      'mon bo ada 13 tue 0 wed chi 20',
      'sort="Amount"',
    ),
    [
      'a key that two sections have',
      mapping(TWINS, section('o each="A, B"', 'Mark', 'X'), 'sort="X"'),
      'B,3 A,2 B,1',
      'B,1 A,2 B,3',
    ],
    [
      'records of like batches come together',
      mapping(BANK, group('g by="Day"', section('h', 'Day'), section('e*', 'Amount')), 'sort="Day, Amount"'),
      'H,a B,m E,a,3 E,a,1 C,4 B,m E,a,2 C,2 T,2',
      'm 1 2 3',
    ],
    [
      'a neighbouring detail follows its record',
      mapping(MIXED, [row('a each="A"', 'X'), row('b each="B"', 'X', 'Y')], 'sort="X"'),
      'B,0 A,2 B,7 A,1 B,8',
      ',0 1 1,8 2 2,7',
    ],
  ]);
  reports([['a key that is not there', mapping(SALES, row('o*', 'Shop'), 'sort="Shops"'), 'error unknown-field']]);
});

describe('several files', () => {
  const outputsOf = async (template, file = SALES_FILE) => (await converted(template, lines(file))).outputs;
  test('outputs of one pass have their own order, filters and totals', async () => {
    const template = setting(
      input(SALES),
      output([row('h', 'COUNT(sale)'), row('o*', 'Amount')], 'code="sorted" sort="Amount"'),
      output(row('o* when="Amount > 4"', 'Shop'), 'code="large"'),
      output(row('o*', 'Shop'), 'code="reverse" sort="Shop DESC"'),
      output(row('o* when="Amount > 9"', 'Shop'), 'code="none"'),
    );
    expect(await outputsOf(template)).toEqual({
      sorted: lines('5 1 2 4 5 7'),
      large: lines('c d'),
      reverse: lines('d c b a a'),
      none: '',
    });
  });
  test('each part of a split output is a whole file', async () => {
    const to = [
      row('h', 'Region', 'SUM(Amount)'),
      row('o*', 'FILE(SEQ())', 'Amount'),
      section('t', 'N control="RECORDS()"'),
    ];
    expect(await outputsOf(mapping(SALES, to, 'split="Region" sort="Amount DESC"'), 'W,c,5 E,a,1 W,d,7')).toEqual({
      'output E': lines('E,1 1,1 3'),
      'output W': lines('W,12 1,7 2,5 4'),
    });
  });
  test('a split with headings, and with no records', async () => {
    const template = mapping(SALES, section('o*', 'Amount'), 'split="Region" headings="true"');
    expect(await outputsOf(template, 'W,c,5 E,a,1')).toEqual({
      'output E': lines('Amount 1'),
      'output W': lines('Amount 5'),
    });
    expect(await outputsOf(template, '')).toEqual({});
  });
  test('a split by batch sees the header and the trailer of the file', async () => {
    const to = [
      section('h', 'Sender'),
      group('b each="batch"', section('d', 'Day'), section('e*', 'Name')),
      section('t', 'Batches'),
    ];
    expect(await outputsOf(mapping(BANK, to, `split="Day = 'tue'"`), BANK_FILE)).toEqual({
      'output false': lines('acme mon ada bo wed chi 3'),
      'output true': lines('acme tue 3'),
    });
  });
  reports([
    [
      'a split inside a group that is kept whole',
      mapping(BANK, group('b each="batch"', section('e*', 'Name')), 'split="Amount > 5"'),
      'error split-inside-group',
      /by="SEQ\(batch\)"/,
    ],
    [
      'a split that does not place every record',
      mapping([MIXED[0], marked('M'), MIXED[1]], [section('a*', 'X'), section('b*', 'Y')], 'split="X"'),
      'error split-inside-group',
      /which file gets a B/,
    ],
  ]);
  test('a split of entries that are written in their batches', async () => {
    const to = group('b by="SEQ(batch)"', section('d', 'Day'), section('e*', 'Name'), row('t', 'SUM(Amount)'));
    expect(await outputsOf(mapping(BANK, to, 'split="Amount > 5"'), BANK_FILE)).toEqual({
      'output false': lines('mon bo 3'),
      'output true': lines('mon ada 10 wed chi 20'),
    });
  });
});
