// How the report accounts for every record and amount.
import { describe, expect, test } from 'vitest';
import { brief, converted, run } from './run';
import {
  BANK,
  BANK_FILE,
  SALES,
  SALES_FILE,
  block,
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

const rejects = true;
const ENTRIES = [row('e each="E"', 'Name'), row('n each="N"', 'Text'), row('t', 'SUM(Amount)', 'COUNT(N)')];

describe('the report', () => {
  const balance = ({ read, converted, filtered, rejected }) => [read, converted, filtered, rejected].join(' ');
  test.each([
    ['a filter', mapping(SALES, row('o* when="Amount > 4"', 'Amount')), '5 2 3 0', '19 12 7 0'],
    ['only a total', mapping(SALES, row('t', 'SUM(Amount)')), '5 5 0 0', '19 19 0 0'],
    [
      'a group that is left out',
      mapping(SALES, group(`g by="Region" when="Region = 'W'"`, row('o*', 'Amount'))),
      '5 2 3 0',
      '19 12 7 0',
    ],
    [
      'a summary that is left out',
      mapping(SALES, group(`g by="Region" when="Region = 'W'"`, row('t', 'SUM(Amount)'))),
      '5 2 3 0',
      '19 12 7 0',
    ],
    [
      'a filter after a sort',
      mapping(SALES, row('o* when="SEQ() <= 2"', 'Amount'), 'sort="Amount"'),
      '5 2 3 0',
      '19 3 16 0',
    ],
    [
      'two lists',
      mapping(SALES, [
        group('a', row('x* when="Amount = 1"', 'Amount')),
        group('b', row('y* when="Amount = 7"', 'Amount')),
      ]),
      '5 2 3 0',
      '19 8 11 0',
    ],
    [
      'two lists in each group',
      mapping(
        SALES,
        group(
          'g by="Region"',
          group('a', row('x* when="Amount = 1"', 'Amount')),
          group('b', row('y* when="Amount = 7"', 'Amount')),
        ),
      ),
      '5 2 3 0',
      '19 8 11 0',
    ],
    [
      'two outputs',
      setting(
        input(SALES),
        output(row('o* when="Amount = 1"', 'Amount'), 'code="a"'),
        output(row('o* when="Amount = 7"', 'Amount'), 'code="b" sort="Shop"'),
      ),
      '5 2 3 0',
      '19 8 11 0',
    ],
    [
      'two sorted outputs',
      setting(
        input(SALES),
        output(row('o* when="Amount = 1"', 'Amount'), 'code="a" sort="Shop"'),
        output(row('o* when="Amount = 7"', 'Amount'), 'code="b" sort="Shop"'),
      ),
      '5 2 3 0',
      '19 8 11 0',
    ],
    ['a filter and a reject', mapping(SALES, row('o* when="Amount > 1"', '1 / (Amount - 7)')), '5 3 1 1', '19 11 1 7'],
  ])('balances %s', async (_, template, records, amounts) => {
    const { outcome } = await converted(template, lines(SALES_FILE), { rejects });
    expect([balance(outcome.records), balance(outcome.amounts[0])]).toEqual([records, amounts]);
  });

  const BATCHES = group('batch*', marked('B', '#Fee'), marked('E*', 'Kind', '#Amount'));
  const BATCH_FILE = 'B,100 B,20 E,d,1 B,3 E,c,2 E,d,4 E,c,8';
  const credits = `when="Kind = 'c'"`;
  test.each([
    ['that nothing uses', row('o each="E"', 'Kind'), '123 0 123 0', '15 0 15 0'],
    ['that only a when reads', row('o each="E" when="Amount > 1"', 'Kind'), '123 0 123 0', '15 0 15 0'],
    ['of a header with no entries', row('o each="E"', 'Fee', 'Amount'), '123 23 100 0', '15 15 0 0'],
    [
      'of a header whose entries are left out',
      row(`o each="E" ${credits}`, 'Fee + Amount'),
      '123 3 120 0',
      '15 10 5 0',
    ],
    ['of a header that is written itself', row('o each="B"', 'Fee'), '123 123 0 0', '15 0 15 0'],
    ['that the condition of a total leaves out', row('t', "SUM(Amount * Fee, Kind = 'c')"), '123 3 120 0', '15 10 5 0'],
    [
      'that one of two sections writes',
      [row(`a each="E" ${credits}`, 'Amount'), row('b each="E"', 'Kind')],
      '123 0 123 0',
      '15 10 5 0',
    ],
    ['of which only the first is taken', row('o', 'Fee', 'Amount'), '123 100 23 0', '15 1 14 0'],
    ['of which the first of each batch is taken', row('o each="B"', 'Amount'), '123 0 123 0', '15 3 12 0'],
    ['that go into a key alone', group('g by="Amount"', row('o', 'COUNT(E)')), '123 0 123 0', '15 0 15 0'],
  ])('balances amounts %s', async (_, to, fees, amounts) => {
    const { outcome } = await converted(mapping(BATCHES, to), lines(BATCH_FILE));
    expect(outcome.amounts.map(balance)).toEqual([fees, amounts]);
  });

  test('follows an amount through a derived field and a sort', async () => {
    const from = group('batch*', marked('B', '#Fee', 'Due formula="Fee * 2"'), marked('E*', 'Kind', '#Amount'));
    const { outcome } = await converted(mapping(from, row('o each="E"', 'Due'), 'sort="Amount"'), lines(BATCH_FILE));
    expect(outcome.amounts.map(balance)).toEqual(['123 23 100 0', '15 0 15 0']);
  });

  test('balances each section of a nested file', async () => {
    const to = group('p each="payment" when="Amount > 5"', section('e', 'Name'));
    const { outcome } = await converted(mapping(BANK, to), lines(BANK_FILE));
    const sections = outcome.sections.map((each) => `${each.code} ${balance(each)}`);
    expect(sections).toEqual(['H 1 1 0 0', 'B 3 3 0 0', 'E 3 2 1 0', 'N 3 0 3 0', 'C 3 3 0 0', 'T 1 1 0 0']);
    expect(outcome.outputs).toEqual([{ code: undefined, written: 2, sections: [{ code: 'e', written: 2 }] }]);
  });

  test('balances amounts that repeat', async () => {
    const template = mapping(
      section('r*', 'K', block('B repeat="*"', '#V')),
      row(`o* when="K = 'a'"`, 'RECORD(SUM(V))'),
    );
    expect(balance((await converted(template, lines('a,1.5,2 b,4'))).outcome.amounts[0])).toBe('7.5 3.5 4.0 0.0');
  });

  test('a control that needs an unreadable value is unverified', async () => {
    const { outcome } = await converted(mapping(BANK, ENTRIES), lines('H,a B,m E,a,x C,9 B,n E,a,1 C,1 T,2'), {
      rejects,
    });
    expect(outcome.controls.map(({ verified, unverified }) => [verified, unverified])).toEqual([
      [1, 1],
      [1, 0],
    ]);
    expect(outcome.warnings.map(brief)).toEqual(['control-unverified 4 C|Total']);
    expect(outcome.rejects.map(brief)).toEqual(['invalid-number 3 E|Amount']);
  });

  test('truncations and warnings are counted once, however many passes there are', async () => {
    const from = section('r*', 'A', '#B invalid="blank"');
    const to = [
      section('h', 'N control="COUNT(o|A)"', 'S formula="SUM(B)"'),
      section('o*', 'A size="1" overflow="truncate"'),
    ];
    const { outcome } = await run(mapping(from, to, 'sort="A"'), lines('aa,x b,1 cc,y'), { rejects });
    expect(outcome.truncations).toEqual([{ field: 'o|A', count: 2 }]);
    expect(outcome.warnings.map(({ field, count }) => [field, count]).sort()).toEqual([
      ['o|A', 2],
      ['r|B', 2],
    ]);
  });
});
