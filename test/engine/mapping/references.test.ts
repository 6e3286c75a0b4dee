// Which record a reference means.
import { describe } from 'vitest';
import { converts, refuses, reports } from './run';
import { BANK, BANK_FILE, SALES, group, input, mapping, marked, output, row, section, setting } from './build';

const bank = (name, to, expected, attributes) => [name, mapping(BANK, to, attributes), BANK_FILE, expected];
const MIXED = [marked('A*', 'X'), marked('B*', 'Y')];

describe('references', () => {
  converts([
    bank('before', row('o each="N"', 'Sender', 'Day', 'Name', 'Text'), 'acme,mon,ada,x acme,mon,ada,y acme,wed,chi,z'),
    bank('after', row('o each="E"', 'Name', 'C|Total', 'T|Batches'), 'ada,13,3 bo,13,3 chi,20,3'),
    bank('the first of what repeats, or empty', row('o each="E"', 'Name', 'Text'), 'ada,x bo, chi,z'),
    bank(
      'from a header into the groups below it',
      row('o each="B"', 'Day', 'Name', 'Text'),
      'mon,ada,x tue,, wed,chi,z',
    ),
    bank('from a trailer back into the group', row('o each="C"', 'Day', 'Name', 'Text'), 'mon,ada,x tue,, wed,chi,z'),
    bank('for a whole group', row('o each="batch"', 'Day', 'Name', 'Total'), 'mon,ada,13 tue,,0 wed,chi,20'),
    bank(
      'in a header and a footer of the file',
      [row('h', 'Sender', 'Day', 'Batches'), row('o each="E"', 'Name'), row('t', 'Sender', 'Day', 'Batches')],
      'acme,mon,3 ada bo chi acme,mon,3',
    ),
    bank(
      'in the header and footer of a group',
      group('g each="batch"', row('h', 'Total', 'Name'), row('o each="N"', 'Text'), row('t', 'Day', 'Name')),
      '13,ada x y mon,ada 0, tue, 20,chi z wed,chi',
    ),
    bank('in a condition', row('o each="E" when="C|Total > 15 OR ISEMPTY(Text)"', 'Name'), 'bo chi'),
    bank(
      'in a key',
      group('g by="B|Day"', row('h', 'Day', 'Name', 'Total'), row('o each="E"', 'Amount')),
      'mon,ada,13 10 3 tue,,0 wed,chi,20 20',
    ),
    [
      'another detail of the stream is the latest',
      mapping(MIXED, row('o each="B"', 'X', 'Y')),
      'B,0 A,1 B,2 B,3 A,4 A,5 B,6',
      ',0 1,2 1,3 5,6',
    ],
    [
      'the latest is forgotten with its group',
      mapping(group('g*', marked('H'), ...MIXED), row('o each="B"', 'X', 'Y')),
      'H A,1 B,2 H B,3',
      '1,2 ,3',
    ],
    [
      'a detail of another stream is the first',
      mapping([MIXED[0], marked('M'), MIXED[1]], [row('a each="A"', 'X', 'Y'), row('b each="B"', 'X', 'Y')]),
      'A,1 A,2 M B,3 B,4',
      '1,3 2,3 1,3 1,4',
    ],
    [
      'an absent record is empty, not the one before',
      mapping(
        group('g*', marked('H'), marked('O?', 'X'), marked('D*', 'Y'), marked('P?', 'Z')),
        row('o each="D"', 'X', 'Y', 'Z'),
      ),
      'H O,1 D,2 P,3 H D,4',
      '1,2,3 ,4,',
    ],
    [
      'the other child of a choice is empty',
      mapping(group('g* choice="true"', marked('A', 'X'), marked('B', 'Y')), row('o each="g"', 'X', 'Y')),
      'A,1 B,2 A,3',
      '1, ,2 3,',
    ],
    [
      'a derived field of an absent record is empty',
      mapping(group('g*', marked('H'), marked('O?', 'X', `D formula="X & '!'"`)), row('o each="g"', "'g'", 'O|D')),
      'H O,1 H',
      'g,1! g,',
    ],
    [
      'a code alone means the own section first',
      mapping([marked('H', 'X'), marked('D*', 'X')], [section('H', 'X'), section('o*', 'X')]),
      'H,1 D,2',
      '1 2',
    ],
    ['codes ignore case', mapping(SALES, row('o each="SALE"', 'Sale|AMOUNT', '[shop]')), 'W,c,5', '5,c'],
    [
      'derived fields in any order',
      mapping(section('r*', 'C formula="B + 1"', '#A', 'B formula="A * 2"'), section('o*', 'C')),
      '3',
      '7',
    ],
    [
      'a derived field that looks ahead',
      mapping([marked('D*', '#A', 'Share formula="A / T|Sum"'), marked('T', '#Sum')], section('o*', 'Share')),
      'D,1 D,3 T,4',
      '0.25 0.75',
    ],
    [
      'a derived field that nothing uses is not computed',
      mapping(section('r*', '#A', 'B formula="1 / A"'), section('o*', 'A')),
      '0',
      '0',
    ],
    [
      '@ is the value as written',
      mapping(SALES, section('o*', 'Twice formula="@Third * 2"', 'Third formula="Amount / 3" format="0.00"')),
      'W,c,5',
      '3.34,1.67',
    ],
    [
      '@ of truncated text',
      mapping(SALES, section('o*', 'Shop size="2" overflow="truncate"', 'Length formula="LEN(@Shop)"')),
      'W,corner,5',
      'co,2',
    ],
    [
      'sources by number',
      mapping(
        SALES,
        section(
          'o*',
          '<field code="A" formula="$2 &amp; $1"><source>sale|Region</source><source>sale|Shop</source></field>',
        ),
      ),
      'W,c,5',
      'cW',
    ],
    [
      'several sources are joined',
      mapping(SALES, section('o*', '<field code="A"><source>sale|Region</source><source>sale|Amount</source></field>')),
      'W,c,5.0',
      'W5.0',
    ],
    [
      'parameters and the clock',
      setting(
        '<param code="P" type="Numeric"/><param code="Q" default="q"/>',
        input(SALES),
        output(row('o*', 'param|P + Amount', 'param|Q', 'TODAY()')),
      ),
      'W,c,5',
      '7,q,2026-01-31',
      { parameters: { p: '2' } },
    ],
    ['text is parsed for a Numeric field', mapping(SALES, section('o*', '#Shop format="0.0"')), 'W,007,5', '7.0'],
    [
      'a default fills what is empty',
      mapping(SALES, section('o*', 'Shop default="none"', 'Amount default="0"', 'Other default="x"')),
      'W,,',
      'none,0,x',
    ],
    [
      'a lookup',
      setting(
        '<lookup code="r"><entry key="W" value="West"/></lookup>',
        input(SALES),
        output(row('o*', "LOOKUP('r', Region, Shop)")),
      ),
      'W,c,5 E,a,1',
      'West a',
    ],
    [
      'a lookup by a number, added up',
      setting(
        '<lookup code="r"><entry key="5" value="1.5"/></lookup>',
        input(SALES),
        output(row('t', "SUM(NUMBER(LOOKUP('r', Amount, '0')))")),
      ),
      'W,c,5 E,a,5 E,a,1',
      '3.0',
    ],
  ]);
  refuses([
    [
      'a fault is shown at the input field',
      mapping(SALES, section('o*', '#Shop')),
      'W,1,5 W,x,5',
      'invalid-number 2 o|Shop',
      /input:2:3/,
    ],
    [
      'a fault in a header is shown at the header',
      mapping(BANK, section('o each="E"', '#Day')),
      BANK_FILE,
      'invalid-number 2 o|Day',
      /B,mon/,
    ],
    [
      'a fault after a sort is shown at its record',
      mapping(SALES, row('o*', '1 / Amount'), 'sort="Shop"'),
      'W,c,5 W,a,0 W,b,1',
      'division-by-zero 2 o|F1',
      /W,a,0/,
    ],
    [
      'a fault in the header of a by group is shown at its first record',
      mapping(SALES, group('g by="Region"', section('h', 'Region size="1"'), row('o*', 'Amount'))),
      'W,c,5 East,a,0 East,b,1',
      'overflow 2 h|Region',
      /East,a,0/,
    ],
    [
      'a derived field with a check is computed',
      mapping(section('r*', '#A', 'B formula="A * 2" values="2,4"'), section('o*', 'A')),
      '1 3',
      'value-not-allowed 2 r|B',
      /6/,
    ],
    [
      'a missing parameter',
      setting('<param code="P"/>', input(SALES), output(row('o*', 'param|P'))),
      '',
      'missing-parameter 1 param|P',
      /--param P=/,
    ],
  ]);
  reports([
    ['an unknown field', mapping(SALES, row('o*', 'sale|Amont')), 'error unknown-field', /did you mean sale\|Amount/],
    ['an unknown section', mapping(SALES, row('o*', 'sales|Amount')), 'error unknown-section', /did you mean.*sale/],
    [
      'an ambiguous field',
      mapping([marked('H', 'X'), marked('D*', 'Y'), marked('T', 'X')], row('o*', 'X')),
      'error ambiguous-field',
      /H\|X, T\|X/,
    ],
    ['a circle of @', mapping(SALES, row('o*', '@F2', '@F1')), 'error circular-formula'],
    [
      'a circle of derived fields',
      mapping(section('r*', 'X', 'A formula="B"', 'B formula="A"'), row('o*', 'X')),
      'error circular-formula',
    ],
    ['@ in a condition', mapping(SALES, row('o* when="@F1 > 0"', 'Amount')), 'error not-available', /not written yet/],
    ['a source that is not there', mapping(SALES, row('o*', '$1')), 'error no-source'],
    [
      'a number for a Date field',
      mapping(section('r*', '#A', 'Due type="Date"'), section('o*', 'A type="Date"')),
      'error type-mismatch',
      /r\|Due.*DATE\(/,
    ],
    ['a field that nothing fills', mapping(SALES, section('o*', 'Amont')), 'warning unfilled-field', /Amount/],
    [
      'a required field that nothing fills',
      mapping(SALES, section('o*', 'Other required="true"')),
      'error unfilled-field',
    ],
  ]);
});
