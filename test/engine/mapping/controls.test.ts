// Controls in both directions, and blocks of records.
import { describe, expect, test } from 'vitest';
import { converted, converts, refuses, reports } from './run';
import { SALES, SALES_FILE, group, input, lines, mapping, marked, output, row, section, setting } from './build';

const counting = (layout, attributes) => setting(input(layout, attributes), output(row('o', 'COUNT(D)')));
const sales = (name, to, expected, attributes) => [name, mapping(SALES, to, attributes), SALES_FILE, expected];
const D = marked('D*', '#A');

describe('on input', () => {
  const inHeader = counting(group('g*', marked('H', '#Sum control="SUM(A)"'), D));
  const optional = counting([D, marked('T?', '#Sum control="SUM(A)"')]);
  const perGroup = counting(group('g*', marked('H'), D, marked('T?', '#Sum control="SUM(A)"')));
  const numbered = counting(
    group('g*', marked('H', '#No control="SEQ(g)"'), marked('D*', '#No control="SEQ()"', '#At control="RECORDNO()"')),
  );
  converts([
    ['in a header', inHeader, 'H,3 D,1 D,2 H,0', '2'],
    ['an optional trailer that is absent', optional, 'D,1', '1'],
    ['an optional trailer that is absent from one group', perGroup, 'H D,1 T,1 H D,2 H D,3 T,3', '3'],
    [
      'a trailer in a choice',
      counting([
        D,
        group('end choice="true"', marked('T', '#N control="COUNT(D)"'), marked('U', '#S control="SUM(A)"')),
      ]),
      'D,5 U,5',
      '1',
    ],
    ['numbers of records', numbered, 'H,1 D,1,2 D,2,3 H,2 D,1,5', '3'],
    ['a running balance', counting(marked('D*', '#A', '#B control="RUNNINGSUM(A)"')), 'D,1,1 D,2,3', '2'],
    ['a total in every detail', counting(marked('D*', '#A', '#B control="SUM(A)"')), 'D,1,3 D,2,3', '2'],
    [
      'a header repeats the trailer',
      counting([marked('H', 'Id control="T|Id"'), D, marked('T', 'Id')]),
      'H,x D,1 T,x',
      '1',
    ],
    [
      'a total of the file in a group',
      counting(group('g*', marked('H', '#Sum control="FILE(SUM(A))"'), D)),
      'H,3 D,1 H,3 D,2',
      '2',
    ],
    ['places do not matter', optional, 'D,1.50 T,1.5', '1'],
    ['a count in a Char field', counting([D, marked('T', 'N control="COUNT(D)"')]), 'D,1 T,001', '1'],
    [
      'the value is rounded as its field would hold it',
      counting([D, marked('T', '#Mean format="0.00" control="AVG(A)"')]),
      'D,1 D,1 D,2 T,1.33',
      '3',
    ],
    [
      'the last date',
      counting([marked('D*', 'On type="Date"'), marked('T', 'Last type="Date" control="MAX(On)"')]),
      'D,2026-01-05 T,2026-01-05',
      '1',
    ],
    [
      'a count of records with a header that says it',
      counting([marked('H', '#N control="RECORDS()"'), D], 'block="5" filler="9"'),
      'H,2 D,1 999 999 999',
      '1',
    ],
    [
      'a total with the header of its record',
      counting(group('g*', marked('H', '#Open'), D, marked('T', '#Close control="Open + SUM(A)"'))),
      'H,5 D,1 T,6 H,1 T,1',
      '1',
    ],
    ['a total with a place', counting([marked('H', '#N control="RECORDNO() + COUNT(D)"'), D]), 'H,3 D,1 D,1', '2'],
  ]);
  refuses([
    [
      'a wrong total in a header',
      inHeader,
      'H,3 D,1 D,2 H,1 D,2',
      'control-mismatch 4 H|Sum',
      /says 1, but its records give 2, a difference of -1/,
    ],
    ['a wrong optional trailer', optional, 'D,1 T,2', 'control-mismatch 2 T|Sum', /T,2/],
    ['a blank total is not 0', optional, 'T,', 'control-mismatch 1 T|Sum', /says empty/],
    ['a gap in the numbers', numbered, 'H,1 D,2,2', 'control-mismatch 2 D|No', /SEQ/],
    ['a constant', counting(marked('D*', 'V value="1"')), 'D,2', 'unexpected-value 1 D|V', /"1"/],
    ['an assertion', counting(marked('D*', '#A assert="A > 0"')), 'D,1 D,0', 'assertion-failed 2 D|A', /A > 0/],
    [
      'filler before the last section',
      counting([D, marked('T')], 'block="5" filler="9"'),
      'D,1 999 T',
      'unknown-record 2',
      /fits no section/,
    ],
  ]);
  test('the report counts what was verified', async () => {
    const { controls } = (await converted(perGroup, lines('H D,1 T,1 H D,2 H T,0'))).outcome;
    expect(controls).toEqual([{ field: 'T|Sum', formula: 'SUM(A)', verified: 2, unverified: 0 }]);
  });
});

describe('on output', () => {
  const third = section('o* when="Amount > 1"', 'A formula="Amount / 3" format="0.0"');
  converts([
    sales(
      'totals are of what is written, as written',
      [section('h', 'S control="SUM(A)"'), third, section('t', 'S control="SUM(A)"', 'N control="COUNT(o)"')],
      '6.0 1.7 2.3 1.3 0.7 6.0,4',
    ),
    sales(
      'totals of totals, ahead',
      [
        section('h', 'S control="SUM(gh|S)"', 'N control="COUNT(g)"', 'R control="RECORDS()"'),
        group('g by="Region"', section('gh', 'S control="SUM(A)"', 'R control="RECORDS()"'), third),
      ],
      '6.0,2,7 4.0,3 1.7 2.3 2.0,3 1.3 0.7',
    ),
    sales(
      'places',
      group(
        'g by="Region"',
        section('h', 'N control="SEQ(g)"'),
        section('o*', 'A control="RECORDNO()"', 'B control="RECORDNO(g)"', 'C control="FILE(SEQ())"'),
      ),
      '1 2,2,1 3,3,2 2 5,2,3 6,3,4 7,4,5',
    ),
    sales(
      'a copy of the header, and of the trailer',
      group(
        'g by="Region"',
        section('h', 'Region', 'Copy control="t|Last"'),
        section('o*', 'Amount'),
        section('t', 'Copy control="h|Region"', 'Last formula="LAST(Shop)"'),
      ),
      'W,d 5 7 W,d E,b 1 4 2 E,b',
    ),
    sales(
      'a copy of a header that is not written',
      group(
        'g by="Region"',
        section(`h when="Region = 'W'"`, 'Region'),
        section('t', 'X value="x"', 'Copy control="h|Region"'),
      ),
      'W x,W x,',
    ),
    sales(
      'a control of the own record',
      section('o* when="Amount > 5"', 'Check control="LUHN(o|Amount)"', 'Amount'),
      '5,7',
    ),
    sales(
      'a running total of what is written',
      section('o* when="Amount > 1"', 'Amount', 'R control="RUNNINGSUM(o|Amount)"'),
      '5,5 7,12 4,16 2,18',
    ),
    sales(
      'a formula of a control',
      [section('o*', 'Shop'), section('t', 'N control="COUNT(o)"', 'Mean formula="SUM(Amount) / @N"')],
      'c d a a b 5,3.8',
    ),
    sales(
      'after a sort',
      [section('h', 'F control="FIRST(o|Amount)"'), section('o*', 'Amount')],
      '7 7 5 4 2 1',
      'sort="Amount DESC"',
    ),
    sales(
      'remarks and headings are no records',
      [
        section('o* when="Amount > 5" remarks="list" printremarks="true"', 'Amount'),
        section('t', 'N control="RECORDS()"'),
      ],
      'list 7 2',
    ),
    sales(
      'the last block is filled',
      [section('o*', 'Shop size="2"'), section('t', 'N size="2" control="RECORDS()"')],
      'c_ d_ a_ a_ b_ _6 99 99',
      'format="fixed" block="4" filler="9"',
    ),
    sales(
      'a whole block needs no filler',
      section('o*', 'Shop size="1"'),
      'c d a a b',
      'format="fixed" block="5" filler="9"',
    ),
  ]);
  refuses([
    [
      'a total that is too wide',
      mapping(SALES, [section('o*', 'Amount'), section('t', 'S size="1" control="SUM(o|Amount)"')]),
      SALES_FILE,
      'overflow t|S',
      /19/,
    ],
  ]);
  const counted = (rule) =>
    mapping(
      SALES,
      group(
        'g by="Region"',
        section('h', `N formula="COUNT(sale)" assert="${rule}"`),
        section('o* when="Amount > 1"', 'Shop'),
      ),
    );
  converts([['an assertion on a total of what is written', counted('h|N >= COUNT(o)'), SALES_FILE, '2 c d 3 a b']]);
  refuses([
    ['such an assertion that fails', counted('h|N = COUNT(o)'), SALES_FILE, 'assertion-failed 3 h|N', /3 breaks/],
  ]);
  reports([
    [
      'a count ahead of records that may wrap',
      mapping(
        SALES,
        [section('h', 'N control="RECORDS()"'), section('o*', 'Shop')],
        'wrap="9" continuation="+" qualifier="none"',
      ),
      'error looks-ahead',
      /trailer/,
    ],
    [
      'wrap with nothing to go on in',
      mapping(SALES, section('o*', 'Shop'), 'wrap="9"'),
      'error conflicting-properties',
    ],
    ['a control that covers itself', mapping(SALES, section('o*', '#A control="SUM(o|A)"')), 'error circular-formula'],
    [
      'a control that names the input',
      mapping(SALES, [section('o*', 'Shop'), section('t', 'S control="SUM(sale|Amount)"')]),
      'error unknown-section',
      /formula/,
    ],
  ]);
});
