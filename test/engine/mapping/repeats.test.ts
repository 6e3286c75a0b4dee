// Repeated fields and blocks, to rows and back.
import { describe } from 'vitest';
import { converts, refuses, reports } from './run';
import { SALES, SALES_FILE, block, group, input, mapping, marked, output, row, section, setting } from './build';

const ORDER = section('order*', 'Id', '#Count', block('Item repeat="Count" max="3"', 'Sku', '#Qty'), 'Tail');
const ORDERS = 'A,2,x,1,y,2,p B,0,q C,1,z,4,r';
const orders = (name, to, expected, attributes) => [name, mapping(ORDER, to, attributes), ORDERS, expected];
const sales = (name, to, expected, attributes) => [name, mapping(SALES, to, attributes), SALES_FILE, expected];
const NESTED = section('r*', block('Outer repeat="2"', '#N', '#V repeat="N"'));
const LIST = section('r*', 'Id', '#V repeat="*"');

describe('to rows', () => {
  converts([
    orders(
      'a row for each repetition',
      row('o each="order|Item"', 'Id', 'INDEX()', 'SEQ()', 'Sku', 'Tail'),
      'A,1,1,x,p A,2,2,y,p C,1,3,z,r',
    ),
    orders('one repetition by number, or the first', row('o*', 'Sku[2]', 'order|Qty[Count]', 'Sku'), 'y,2,x ,, ,4,z'),
    orders('the repetition before', row('o each="Item"', 'Sku', 'Sku[INDEX() - 1]'), 'x, y,x z,'),
    orders(
      'aggregates cover every repetition',
      [row('h', 'SUM(Qty)', 'COUNT(Item)', "MAX(Sku, Id = 'A')"), row('o each="Item"', 'RUNNINGSUM(Qty)')],
      '7,3,y 1 3 7',
    ),
    orders('aggregates of one record', row('o* when="RECORD(COUNT(Item)) > 0"', 'Id', 'RECORD(SUM(Qty))'), 'A,3 C,4'),
    orders('a share of the record', row('o each="Item"', 'Qty', 'RECORD(SUM(Qty))'), '1,3 2,3 4,4'),
    orders(
      'a group for each record',
      group('g each="order"', row('h', 'Id', 'SUM(Qty)'), row('o each="Item"', 'SEQ()', 'Sku'), row('t', 'Tail')),
      'A,3 1,x 2,y p B,0 q C,4 1,z r',
    ),
    orders(
      'a header row and its repetitions',
      [row('h each="order"', 'Id'), row('o each="Item" when="Qty > 1"', 'Sku')],
      'A y B C z',
    ),
    orders(
      'groups of repetitions',
      group('g by="Qty > 1"', row('h', 'Id', 'Sku', 'SUM(Qty)'), row('o each="Item"', 'Sku')),
      'A,x,1 x A,y,6 y z',
    ),
    orders(
      'repetitions in groups of records',
      group(`g by="Id = 'C'"`, row('o each="Item"', 'Sku'), row('t', 'COUNT(order)', 'SUM(Qty)')),
      'x y 2,3 z 1,4',
    ),
    orders('after a sort', row('o each="Item"', 'Id', 'Sku'), 'C,z A,x A,y', 'sort="Id DESC"'),
    orders(
      'in a second list',
      [group('a', row('x*', 'Id')), group('b', row('y each="Item"', 'Id', 'Sku'))],
      'A B C A,x A,y C,z',
    ),
    ['nested', mapping(NESTED, row('o each="r|V"', 'N', 'INDEX()', 'V')), '2,7,8,1,9', '2,1,7 2,2,8 1,1,9'],
    ['nested, by number', mapping(NESTED, row('o*', 'V[2][1]', 'V[1][2]', 'RECORD(SUM(V))')), '2,7,8,1,9', '9,8,24'],
    ['to the end of the record', mapping(LIST, row('o each="r|V"', 'Id', 'V')), 'a,1,2 b c,3', 'a,1 a,2 c,3'],
    [
      'a derived field in a block',
      mapping(section('r*', block('B repeat="2"', '#V', 'W formula="V * INDEX()"')), row('o each="B"', 'W')),
      '5,6',
      '5 12',
    ],
    [
      'a control over the repetitions of its record',
      mapping(section('r*', '#V repeat="2"', '#S control="RECORD(SUM(V))"'), row('o*', 'S')),
      '1,2,3 4,5,9',
      '3 9',
    ],
    [
      'repetitions of a header',
      mapping([marked('H', 'Name repeat="*"'), marked('D*', '#N')], row('o each="D"', 'Name[N]')),
      'H,a,b D,2 D,1',
      'b a',
    ],
    [
      'repetitions of a trailer',
      mapping([marked('D*'), marked('T', '#N', 'Name repeat="*"')], row('o each="D"', 'Name[1]', 'Name[N]')),
      'D T,2,a,b',
      'a,b',
    ],
    [
      'a field on a condition',
      mapping(section('r*', 'K', `X when="K = 'x'"`, 'Y'), row('o*', 'X', 'Y')),
      'x,1,2 y,3',
      '1,2 ,3',
    ],
    [
      'without line ends',
      setting(
        input(section('r*', '#N size="1"', 'V size="2" repeat="N"'), 'format="fixed" newline="none"'),
        output(row('o each="V"', 'V')),
      ),
      '2aabb01cc',
      'aa bb cc',
    ],
  ]);
  refuses([
    [
      'a bad value in a repetition that nothing uses',
      mapping(ORDER, row('o*', 'Id')),
      'A,2,x,1,y,z,p',
      'invalid-number 1 order|Qty',
      /input:1:11/,
    ],
    ['a count above max', mapping(ORDER, row('o*', 'Id')), 'A,4,x,1,p', 'invalid-count 1 order', /from 0 to 3/],
    [
      'a count that the record does not bear out',
      mapping(ORDER, row('o*', 'Id')),
      'A,1,x,1,y,2,p',
      'too-many-values 1 order',
      /./,
    ],
  ]);
  reports([
    ['a number on what does not repeat', mapping(ORDER, row('o*', 'Id[1]')), 'error not-repeated'],
    [
      'a repetition of a trailer that a detail chooses',
      mapping([marked('D*', '#N'), marked('T', 'Name repeat="*"')], row('o each="D"', 'Name[N]')),
      'error looks-ahead',
      /field of T/,
    ],
    ['a sort by a repetition', mapping(ORDER, row('o each="Item"', 'Sku'), 'sort="Qty"'), 'error sort-by-repetition'],
  ]);
});

describe('to repetitions', () => {
  converts([
    orders('every repetition of the source', section('o*', 'Id', 'Sku repeat="*"', 'Tail'), 'A,x,y,p B,q C,z,r'),
    orders(
      'with their count',
      section('o*', '#N', block('B repeat="N"', 'Sku', 'Twice formula="Qty * 2"', 'No formula="INDEX()"')),
      '2,x,2,1,y,4,2 0 1,z,8,1',
    ),
    orders(
      'a fixed number is filled with blanks',
      section('o*', 'Id size="1"', 'Sku size="1" repeat="3"'),
      'Axy_ B___ Cz__',
      'format="fixed"',
    ),
    orders(
      'room for max',
      section('o*', '#N size="1"', 'Sku size="1" repeat="N" max="3" stored="all"', 'Id size="1"'),
      '2xy_A 0___B 1z__C',
      'format="fixed"',
    ),
    orders(
      'a control over what is written',
      [section('o*', 'Id', 'Q source="order|Qty" repeat="*"'), section('t', 'S control="SUM(Q)"')],
      'A,1,2 B C,4 7',
    ),
    orders(
      'a control in the record that it covers',
      section('o*', 'S control="RECORD(SUM(Q))"', 'Q source="order|Qty" repeat="*"'),
      '3,1,2 0 4,4',
    ),
    sales(
      'rows of a group',
      group(
        'g by="Region"',
        section('o', 'Region', '#N', block('B repeat="N"', 'Shop', 'Amount'), 'Sum formula="SUM(Amount)"'),
      ),
      'W,2,c,5,d,7,12 E,3,a,1,a,4,b,2,7',
    ),
    sales('rows of the file', section('o', 'Shop repeat="*"'), 'c,d,a,a,b'),
    sales('sorted rows', group('g by="Region"', section('o', 'Amount repeat="3"')), '1,2,4 5,7,', 'sort="Amount"'),
    sales(
      'rows with their number',
      group('g by="Region"', section('o', block('B repeat="*"', 'No formula="INDEX()"', 'Shop'))),
      '1,c,2,d 1,a,2,a,3,b',
    ),
    ['nested', mapping(NESTED, section('o*', block('A repeat="*"', '#M', 'V repeat="M"'))), '2,7,8,1,9', '2,7,8,1,9'],
    [
      'the details of an input group',
      mapping(
        group('g*', marked('H', 'Id'), marked('D*', 'V')),
        group('p each="g"', section('o', 'Id', 'V repeat="*"')),
      ),
      'H,a D,1 D,2 H,b H,c D,3',
      'a,1,2 b c,3',
    ],
    [
      'a field on a condition',
      mapping(SALES, section('o*', 'Region', `Shop when="o|Region = 'W'"`, 'Amount')),
      'W,c,5 E,a,1',
      'W,c,5 E,1',
    ],
  ]);
  refuses([
    [
      'more repetitions than room',
      mapping(SALES, group('g by="Region"', section('o', 'Shop repeat="2"'))),
      SALES_FILE,
      'too-many-repetitions 5 o|Shop',
      /room for 2/,
    ],
  ]);
  reports([
    ['every repetition of nothing', mapping(SALES, section('o*', 'Shop repeat="*"')), 'error not-repeated'],
    [
      'records as repetitions, with no group around',
      mapping(group('g*', marked('H'), marked('D*', 'V')), section('o each="g"', 'V repeat="3"')),
      'error outside-scope',
      /move each="g"/,
    ],
  ]);
});
