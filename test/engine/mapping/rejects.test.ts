// What is set aside, and what fails the run.
import { describe, expect, test } from 'vitest';
import { converted, refuses } from './run';
import { BANK, SALES, group, input, lines, mapping, marked, output, row, section, setting } from './build';

const rejects = true;
const narrow = section('o*', 'Amount size="1"');
const ENTRIES = [row('e each="E"', 'Name'), row('n each="N"', 'Text'), row('t', 'SUM(Amount)', 'COUNT(N)')];

describe('set aside', () => {
  test.each([
    ['what cannot be read', mapping(SALES, narrow), 'W,a,1 W,b,x W,c W,d,4,5 W,e,5', '1 5', 'W,b,x W,c W,d,4,5'],
    ['what cannot be written', mapping(SALES, narrow), 'W,a,10 W,b,2', '2', 'W,a,10'],
    [
      'what cannot be computed',
      mapping(SALES, row('o* when="1 / Amount > 0"', '1 / (Amount - 1)')),
      'W,a,0 W,a,1 W,b,2',
      '1',
      'W,a,0 W,a,1',
    ],
    ['every record', mapping(SALES, [narrow, row('t', 'COUNT(sale)')]), 'W,a,x', '0', 'W,a,x'],
    ['none', mapping(SALES, narrow), 'W,a,1', '1', ''],
    ['nothing of it is written', mapping(SALES, [row('a*', 'Shop'), narrow]), 'W,a,10 W,b,2', 'b 2', 'W,a,10'],
    [
      'it is in no total or number',
      mapping(SALES, [
        row('h', 'Shop', 'SUM(Amount)', 'RECORDS()'),
        section('o*', 'Amount size="1"', 'N formula="SEQ()"', 'R formula="RUNNINGSUM(Amount)"'),
        section('t', 'S control="SUM(o|Amount)"'),
      ]),
      'W,a,10 W,b,2 W,c,x W,d,3',
      'b,5,2 2,1,2 3,2,5 5',
      'W,a,10 W,c,x',
    ],
    [
      'it starts no group',
      mapping(SALES, group('g by="Region"', row('h', 'SEQ(g)', 'Shop'), narrow)),
      'W,a,10 W,b,1 E,c,10 W,d,2',
      '1,b 1 2',
      'W,a,10 E,c,10',
    ],
    ['a fault in a key', mapping(SALES, group('g by="1 / Amount"', row('h', 'Shop'))), 'W,a,0 W,b,1', 'b', 'W,a,0'],
    ['a fault in the argument of a total', mapping(SALES, row('t', 'SUM(NUMBER(Shop))')), 'W,1,0 W,b,1', '1', 'W,b,1'],
    [
      'a fault in a sort key',
      mapping(SALES, narrow, 'sort="1 / Amount"'),
      'W,a,1 W,a,0 W,a,10 W,b,2',
      '2 1',
      'W,a,0 W,a,10',
    ],
    [
      'a fault in a second list',
      mapping(SALES, [group('a', row('x*', 'Shop')), group('b', narrow)]),
      'W,a,10 W,b,2',
      'b 2',
      'W,a,10',
    ],
    [
      'a fault in a repetition',
      mapping(section('r*', '#V repeat="*"'), section('o each="V"', 'V size="1"')),
      '1,20,3 4,x 5,6',
      '5 6',
      '1,20,3 4,x',
    ],
    [
      'a fault in a row of a block',
      mapping(SALES, group('g by="Region"', section('o', 'Amount size="1" repeat="*"'))),
      'W,a,1 W,b,20 W,c,3',
      '1,3',
      'W,b,20',
    ],
    [
      'a fault beside a number of the record',
      mapping(SALES, row('o*', "SEQ() & ':' & NUMBER(Shop)")),
      'W,a,1 W,2,1',
      '1:2',
      'W,a,1',
    ],
    [
      'a record that a when keeps out is not tried',
      mapping(SALES, section('o* when="Amount < 10"', 'Amount size="1"')),
      'W,a,10 W,b,2',
      '2',
      '',
    ],
    [
      'a fault under a when on a total',
      mapping(SALES, group('g by="Region" when="COUNT(sale) > 0"', row('o*', 'Shop'))),
      'W,a,x W,b,2',
      'b',
      'W,a,x',
    ],
    [
      'what a choice passes over is not tried',
      mapping(SALES, group('g each="sale" choice="true"', row('a when="Amount = 0"', 'Shop'), row('b', '1 / Amount'))),
      'W,a,0 W,b,1',
      'a 1',
      '',
    ],
    [
      'an assertion on a total of its group',
      mapping(group('g*', marked('H', '#N assert="N = COUNT(D)"'), marked('D*', 'A')), section('o*', 'A')),
      'H,2 D,a H,1 D,b',
      'b',
      'H,2 D,a',
    ],
    [
      'it would have decided the when of its group',
      mapping(SALES, group('g by="Region" when="Amount > 0"', narrow)),
      'W,a,x W,b,10 W,c,2',
      '2',
      'W,a,x W,b,10',
    ],
    ['a failed assertion', mapping(section('r*', '#A assert="A > 0"'), section('o*', 'A')), '1 0', '1', '0'],
    [
      'a group with no controls goes whole',
      mapping(BANK, ENTRIES),
      'H,a B,m E,ada,x N,p E,bo,3 N,q N,r,s E,chi,4 N,t C,7 T,1',
      'chi t 4,1',
      'E,ada,x N,p E,bo,3 N,q N,r,s',
    ],
    [
      'a group with controls stays',
      mapping(group('g*', marked('H'), marked('D*', '#A'), marked('T', '#N control="COUNT(D)"')), section('o*', 'A')),
      'H D,1 D,x T,2',
      '1',
      'D,x',
    ],
    [
      'a group that asks to go whole',
      mapping(
        group('g* reject="whole"', marked('H'), marked('D*', '#A'), marked('T', '#N control="COUNT(D)"')),
        section('o*', 'A'),
      ),
      'H D,1 D,x T,2 H D,2 T,1',
      '2',
      'H D,1 D,x T,2',
    ],
    [
      'the first of a group is the first that is kept',
      mapping(BANK, group('b each="batch"', section('h', 'Day', 'Name'), section('e*', 'Amount'))),
      'H,a B,m E,ada,x E,bo,3 C,3 T,1',
      'm,bo 3',
      'E,ada,x',
    ],
  ])('%s', async (_, template, file, written, rejected) => {
    const result = await converted(template, lines(file), { rejects });
    expect([result.text, result.rejected]).toEqual([lines(written), lines(rejected)]);
    expect(result.outcome.rejects.length > 0).toBe(rejected !== '');
  });

  test('what one output cannot take is in none', async () => {
    const template = setting(
      input(SALES),
      output(row('o*', 'Shop'), 'code="a"'),
      output(narrow, 'code="b" split="Region"'),
    );
    expect((await converted(template, lines('W,a,10 E,b,2'), { rejects })).outputs).toEqual({ a: 'b\n', 'b E': '2\n' });
  });

  const fixed = (attributes) =>
    setting(
      input(
        [
          section('a*', 'K size="1" identifier="a"', '#A size="1"'),
          section('b*', 'K size="1" identifier="b"', '#B size="3"'),
        ],
        `format="fixed" ${attributes}`,
      ),
      output(row('o each="a"', 'A')),
    );
  test.each([
    [
      'quotes and line ends',
      mapping(SALES, narrow),
      'W,a,1\r\n"W","b\r\nb",x\r\nW,c,3\nW,d,y',
      '"W","b\r\nb",x\r\nW,d,y',
    ],
    [
      'a byte-order mark and headings',
      setting(input(SALES, 'headings="true"'), output(narrow)),
      '\ufeffAmount,Shop,Region\r\n1,a,W\r\nx,é,W\r\n',
      '\ufeffAmount,Shop,Region\r\nx,é,W\r\n',
    ],
    ['skipped lines', setting(input(SALES, 'skip="1"'), output(narrow)), 'title\nW,a,1\nW,a,x\n', 'title\nW,a,x\n'],
    ['records cut by their length', fixed('newline="none"'), 'a1b123axb12xa2b123', 'axb12x'],
    [
      'characters that are ignored',
      setting(input(SALES, 'ignore="~"'), output(narrow)),
      'W,a,~1\nW,~a,x~\nW,a,2\n',
      'W,~a,x~\n',
    ],
    [
      'characters that are ignored, in the headings too',
      setting(input(SALES, 'ignore="~" headings="true"'), output(narrow)),
      'Region,~Shop,Amount\n~~W,a,1\n~W,a,x\n',
      'Region,~Shop,Amount\n~W,a,x\n',
    ],
    [
      'values with terminators',
      setting(input(SALES, 'format="delimited" terminator=";" newline="none"'), output(narrow)),
      'W;a;1;W;a;x;W;a;2;',
      'W;a;x;',
    ],
    [
      'records as long as their count says',
      setting(
        input(section('r*', '#N size="1"', '#V size="1" repeat="N"'), 'format="fixed" newline="none"'),
        output(row('o*', 'V')),
      ),
      '2122x315',
      '2x3',
    ],
    ['bytes around the records', fixed('newline="none" skipstart="2" skipend="3"'), '<<a1axa2>>>', '<<ax>>>'],
  ])('byte for byte, to be corrected and fed back: %s', async (_, template, file, rejected) => {
    expect((await converted(template, file, { rejects })).rejected).toBe(rejected);
    const again = await converted(template, rejected.replace(/[xy]/g, '9'), { rejects });
    expect([again.rejected, again.text]).toEqual(['', expect.stringContaining('9')]);
  });
});

describe('fails the run', () => {
  const bank = mapping(BANK, ENTRIES);
  refuses([
    ['a header', bank, 'H,a B,m,x C,0 T,1', 'too-many-values 2 B', /B,m,x/, { rejects }],
    ['a footer', bank, 'H,a T,x', 'invalid-number 2 T|Batches', /T,x/, { rejects }],
    ['the structure', bank, 'H,a B,m X C,0 T,1', 'unknown-record 3', /fits no section/, { rejects }],
    ['a control', bank, 'H,a B,m E,a,1 C,2 T,1', 'control-mismatch 4 C|Total', /says 2/, { rejects }],
    [
      'a control that counts a rejected record',
      bank,
      'H,a B,m E,a,1 N,x,y C,0 T,1',
      'control-mismatch 5 C|Total',
      /give 1/,
      { rejects },
    ],
    [
      'a field that depends on an aggregate',
      mapping(SALES, section('o*', 'A size="1" formula="Amount + SUM(Amount)"')),
      'W,a,1 W,a,5',
      'overflow 2 o|A',
      /11/,
      { rejects },
    ],
    [
      'a control of a detail',
      mapping(section('r*', 'Card', 'Check control="LUHN(Card)"'), section('o*', 'Card')),
      '7992739871,4',
      'control-mismatch 1 r|Check',
      /LUHN/,
      { rejects },
    ],
    [
      'too many rejects',
      mapping(SALES, narrow),
      'W,a,x W,a,y',
      ['invalid-number 1 sale|Amount', 'invalid-number 2 sale|Amount', 'too-many-rejects'],
      /max-rejects/,
      { rejects, maxRejects: 1 },
    ],
  ]);
});
