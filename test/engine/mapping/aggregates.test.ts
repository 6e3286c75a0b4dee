import { describe, expect, test } from 'vitest';
import { converted, converts, refuses, reports } from './run';
import { BANK, BANK_FILE, SALES, SALES_FILE, group, lines, mapping, marked, row, section } from './build';

const bank = (name, to, expected) => [name, mapping(BANK, to), BANK_FILE, expected];
const sales = (name, to, expected) => [name, mapping(SALES, to), SALES_FILE, expected];
const ALL = ['SUM', 'COUNT', 'MIN', 'MAX', 'AVG', 'FIRST', 'LAST', 'COUNTDISTINCT'].map((name) => `${name}(Amount)`);
const everywhere = mapping(SALES, [row('h', ...ALL), row('o*', 'Shop'), row('t', ...ALL)]);

describe('aggregates', () => {
  converts([
    [
      'in a header and a footer',
      everywhere,
      'W,a, W,b,2.50 W,c,1 W,d,2.5 W,e,',
      '6.00,3,1,2.50,2,2.50,2.5,2 a b c d e 6.00,3,1,2.50,2,2.50,2.5,2',
    ],
    ['of nothing', everywhere, '', '0,0,,,,,,0 0,0,,,,,,0'],
    [
      'of any length',
      mapping(SALES, row('t', 'SUM(Amount)')),
      'W,a,9007199254740991 W,a,2 W,a,0.000000000000000000001',
      '9007199254740993.000000000000000000001',
    ],
    sales(
      'with a condition',
      row('t', "SUM(Amount, Region = 'E')", 'COUNT(sale, Amount > 4)', "MAX(Shop, Region = 'E')"),
      '7,2,b',
    ),
    sales('of a formula', row('t', 'SUM(Amount * 2) - SUM(1)', 'MIN(Region & Shop)'), '33,Ea'),
    sales('a share of the total', row('o*', 'ROUND(100 * Amount / SUM(Amount))'), '26 37 5 21 11'),
    sales(
      'a share of the group and of the file',
      group('g by="Region"', row('o*', 'SUM(Amount)', 'FILE(SUM(Amount))')),
      '12,19 12,19 7,19 7,19 7,19',
    ),
    sales('in the condition of a section', row('o* when="Amount > AVG(Amount)"', 'Amount'), '5 7 4'),
    sales('in the condition of a group', group('g by="Region" when="SUM(Amount) < 10"', row('o*', 'Amount')), '1 4 2'),
    sales(
      'in the condition of a header',
      group('g by="Shop"', row('h when="COUNT(sale) > 1"', 'Shop'), row('o*', 'Amount')),
      '5 7 a 1 4 2',
    ),
    sales(
      'inside an aggregate',
      row('h', 'COUNT(sale, Amount > AVG(Amount))', 'SUM(ABS(Amount - MAX(Amount)))'),
      '3,16',
    ),
    sales(
      'inside an aggregate of a group',
      group('g by="Region"', row('h', 'FIRST(Shop, Amount = MAX(Amount))', 'COUNT(sale, Amount > FILE(AVG(Amount)))')),
      'd,2 a,1',
    ),
    sales(
      'running',
      group(
        'g by="Region"',
        row('o*', 'RUNNINGSUM(Amount)', 'FILE(RUNNINGSUM(Amount))', 'RUNNINGSUM(Amount, Amount > 4)'),
      ),
      '5,5,5 12,12,12 1,13,0 5,17,0 7,19,0',
    ),
    sales(
      'running, in the footer of a group',
      group('g by="Region"', row('o*', 'Shop'), row('t', 'FILE(RUNNINGSUM(Amount))')),
      'c d 12 a a b 19',
    ),
    sales(
      'running, in the only section of a group',
      group('g by="Region"', row('t', 'FILE(RUNNINGSUM(Amount))')),
      '12 19',
    ),
    sales('running, in a condition', row('o* when="RUNNINGSUM(Amount) <= 13"', 'Amount'), '5 7 1'),
    sales(
      'running, in a second list',
      [
        group('a', row('x*', 'RUNNINGSUM(Amount)')),
        group('b', row('y*', 'RUNNINGSUM(Amount)', 'FILE(RUNNINGSUM(Amount))')),
      ],
      '5 12 13 17 19 5,5 12,12 13,13 17,17 19,19',
    ),
    sales('running, in a key', group('g by="RUNNINGSUM(Amount) > 12"', row('t', 'COUNT(sale)')), '2 3'),
    sales('in a key', group('g by="Amount > AVG(Amount)"', row('t', 'COUNT(sale)')), '2 1 1 1'),
    sales(
      'a total includes what a when keeps out',
      [row('o* when="Amount > 4"', 'Amount'), row('t', 'SUM(Amount)')],
      '5 7 19',
    ),
    sales(
      'a group for each record',
      group('g each="sale"', row('h', 'SUM(Amount)', 'COUNT(sale)', 'FILE(COUNT(sale))')),
      '5,1,5 7,1,5 1,1,5 4,1,5 2,1,5',
    ),
    bank(
      'counts of groups and sections',
      row('h', 'COUNT(batch)', 'COUNT(payment)', 'COUNT(N)', 'COUNT(H)', 'COUNT(T)'),
      '3,3,3,1,1',
    ),
    bank(
      'for each input group',
      group(
        'g each="batch"',
        row('h', 'SUM(Amount)', 'COUNT(N)'),
        row('o each="E"', 'Name'),
        row('t', 'MAX(Name)', 'COUNT(payment)'),
      ),
      '13,2 ada bo bo,2 0,0 ,0 20,1 chi chi,1',
    ),
    bank('a section for each group covers the file', [row('o each="batch"', 'SUM(Amount)')], '33 33 33'),
    bank('with a condition on a header', row('t', "SUM(Amount, Day = 'mon')", "COUNT(batch, Day <> 'mon')"), '13,2'),
    bank('with a condition on a trailer', row('t', 'COUNT(E, Total > 15)', 'COUNT(batch, Total > 0)'), '1,2'),
    bank(
      'with a condition on a record below',
      row('t', 'COUNT(payment, ISEMPTY(Text))', 'SUM(Amount, NOT ISEMPTY(Text))'),
      '1,30',
    ),
    bank(
      'a by group takes whole payments',
      group('g by="Amount > 5"', row('o each="E"', 'Name'), row('t', 'COUNT(N)')),
      'ada 2 bo 0 chi 1',
    ),
    [
      'a derived total of the input group',
      mapping(
        group('g*', marked('H', 'Sum formula="SUM(A)"'), marked('D*', '#A', 'Run formula="RUNNINGSUM(A)"')),
        row('o each="D"', 'Sum', 'Run'),
      ),
      'H D,1 D,2 H D,5',
      '3,1 3,3 5,5',
    ],
    [
      'the code of a section wins over that of a field',
      mapping(section('A*', 'A', 'B'), row('t', 'COUNT(A)', 'COUNT(A|A)')),
      ',1 x,2',
      '2,1',
    ],
    [
      'two kinds of detail',
      mapping([marked('A*', '#X'), marked('B*', '#X')], row('t', 'SUM(A|X) - SUM(B|X)')),
      'A,5 B,1 A,2',
      '6',
    ],
  ]);
  refuses([
    [
      'a fault in an aggregate is shown at its record',
      mapping(SALES, row('h', 'SUM(1 / Amount)')),
      'W,a,1 W,a,0',
      'division-by-zero 2 h|F1',
      /W,a,0/,
    ],
  ]);
  reports([
    [
      'a total that includes filtered records',
      mapping(SALES, [row('o* when="Amount > 4"', 'Amount'), row('t', 'SUM(Amount)')]),
      'warning total-includes-filtered',
      /control/,
    ],
    [
      'a total with its own condition',
      mapping(SALES, [row('o* when="Amount > 4"', 'Amount'), row('t', 'SUM(Amount, Amount > 4)')]),
      [],
    ],
    [
      'a total in a section for each group',
      mapping(BANK, row('o each="batch"', 'SUM(Amount)')),
      'warning total-covers-more',
      /a group with each="batch" around o/,
    ],
    ['a sum of text', mapping(SALES, row('t', 'SUM(Shop)')), 'error type-mismatch', /NUMBER/],
    [
      'an aggregate of what its group does not hold',
      mapping(BANK, group('g each="payment"', row('o', 'SUM(C|Total)'))),
      'error outside-scope',
      /FILE/,
    ],
    ['FILE around something else', mapping(SALES, row('t', 'FILE(Amount)')), 'error type-mismatch'],
  ]);
  test('only a total that is needed ahead takes another pass', async () => {
    const passes = async (...to) => (await converted(mapping(SALES, to), lines(SALES_FILE))).outcome.passes;
    expect(await passes(row('o*', 'RUNNINGSUM(Amount)'), row('t', 'SUM(Amount)'))).toBe(1);
    expect(await passes(row('h', 'SUM(Amount)', 'MAX(Shop)'), row('o*', 'Amount'))).toBe(2);
  });
});

describe('the long form', () => {
  const long = (formula, source, more = '') => `<setting ver="1.0">
    <input><format>fixed width</format>
      <header><code>1</code><isdetail>false</isdetail>
        <field><code>Title</code><type>Char</type><size>4</size><start>1</start><end>4</end></field></header>
      <header><code>detail</code><isdetail>true</isdetail>
        <field><code>SerialNo</code><type>Char</type><size>2</size><start>1</start><end>2</end></field>
        <field><code>Amount</code><type>Numeric</type><format></format><size>6</size><start>3</start><end>8</end></field></header>
    </input>
    <output><format>delimiter-separated</format><delimiter>;</delimiter>
      <header><code>rows</code><isdetail>true</isdetail>${more}
        <field><code>No</code><source><code>detail|SerialNo</code></source><formula></formula></field>
        <field><code>Of</code><source><code>1|Title</code></source></field></header>
      <header><code>total</code><isdetail>false</isdetail><remarks>Total</remarks><printremarks>true</printremarks>
        <field><code>T</code><source><code>${source}</code></source><formula>${formula}</formula>
          <type>Numeric</type><format>#,#0.00</format><remarks></remarks></field></header>
    </output></setting>`;
  const file = 'ACME 01__1200 02___0.5';
  const rows = '01;ACME 02;ACME Total';
  converts([
    ['{SUM} takes the source', long('{SUM}', 'detail|Amount'), file, `${rows} 1,200.50`],
    ['<SUM> unescaped', long('<SUM>(detail|Amount) * 2', 'detail|Amount'), file, `${rows} 2,401.00`],
    ['{SUM}(1) counts', long('{SUM}(1)', 'detail|SerialNo'), file, `${rows} 2.00`],
    ['{SUM}(1) counts by a field that is not there', long('{SUM}(1)', 'detail|Nothing'), file, `${rows} 2.00`],
    ['{COUNT} of a section', long('{COUNT}', 'detail'), file, `${rows} 2.00`],
    [
      'remarks come before the first record only',
      long('{MAX}', 'detail|Amount', '<remarks>Rows</remarks><printremarks>true</printremarks>'),
      file,
      `Rows ${rows} 1,200.00`,
    ],
  ]);
  reports([
    ['{SUM}(1) of a number', long('{SUM}(1)', 'detail|Amount'), 'warning sum-counts', /SUM\(detail\|Amount\)/],
    [
      '{SUM}(1) of a field that is not there',
      long('{SUM}(1)', 'detail|Nothing'),
      ['warning unknown-field', 'warning sum-counts'],
    ],
    ['{SUM} of a field that is not there', long('{SUM}', 'detail|Nothing'), 'error unknown-field'],
  ]);
});
