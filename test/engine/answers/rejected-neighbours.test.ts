// What a good record takes from another one, where that is rejected.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { group, lines, mapping, marked, row, section } from '../mapping/build';
import { answers } from './cases';

const RATE = marked('R*', 'K', '#Rate assert="100 > Rate"', '#Other', '#V repeat="*"');
const ITEMS = [RATE, marked('I*', '#Hours')];
const pay = (formula, attributes?) => mapping(ITEMS, row('o each="I"', formula), attributes);
const BATCHES = group(
  'batch*',
  marked('H', 'Account'),
  marked('E*', 'Cur', '#X'),
  marked('T', '#N control="COUNT(E)"'),
);

test.each([
  ['a value that breaks its rule', pay('Hours * Rate'), 'R,a,2000,1,5'],
  ['a good value beside a bad one', pay('Hours * Rate'), 'R,a,20,x,5'],
  ['a total of a value', mapping(ITEMS, row('t', 'SUM(Hours * Rate)')), 'R,a,2000,1,5'],
  ['a repetition', pay('V[1]'), 'R,a,2000,1,5'],
  ['a value under a sort', pay('Hours * Rate', 'sort="Hours"'), 'R,a,2000,1,5'],
  ['a key', mapping(ITEMS, group('g by="K"', row('t', 'SUM(Hours)'))), 'R,b,2000,1,5'],
  [
    'a value by way of a derived field',
    mapping([RATE, marked('I*', '#Hours', '#Pay formula="Hours * Rate"')], row('o each="I"', 'Pay')),
    'R,a,2000,1,5',
  ],
  [
    'a value of a record that cannot be written',
    mapping(ITEMS, [row('r each="R"', '1 / Other'), row('o each="I"', 'Rate')]),
    'R,a,20,0,5',
  ],
])('the run fails where a good record needs %s of a rejected one', async (_, template, bad) => {
  const failure = await convert(template, lines(`R,a,20,1,5 I,10 ${bad} I,10`), { rejects: true }).catch(
    (error) => error,
  );
  expect(failure.diagnostics.at(-1).code).toBe('depends-on-reject');
});

answers([
  [
    'a derived field that rests on a rejected record fails nothing where it is not needed',
    mapping(section('r*', '#X', 'Rest formula="SUM(X) - X"'), row('o each="r"', 'IF(X > 5, Rest, X)')),
    '1 x',
    '1',
    'x',
  ],
  [
    'a total that rests on a rejected record does no harm where it is not written',
    mapping(ITEMS, [row('o each="I"', 'Hours'), row('t when="COUNT(I) > 9"', 'SUM(Hours * Rate)')]),
    'R,a,2000,1 I,10',
    '10',
    'R,a,2000,1',
  ],
  [
    'a rejected record does not decide the when of the group that it would have started',
    mapping(marked('E*', 'K', '#X', '#Y'), group('g by="K" when="X > 0"', row('o each="E"', '6 / Y'))),
    'E,a,0,bad E,a,1,2 E,a,1,0 E,b,1,bad E,b,0,1 E,b,1,0',
    '3',
    'E,a,0,bad E,a,1,0 E,b,1,bad',
  ],
  [
    'a bad record is rejected under a when that reads the trailer of its batch',
    mapping(BATCHES, group('b each="batch" when="N > 0"', row('o each="E"', '6 / X'))),
    'H,1 E,EUR,0 E,EUR,2 T,2',
    '3',
    'E,EUR,0',
  ],
  [
    'a rejected record that nothing needs is only set aside',
    pay('Hours * Rate'),
    'R,a,2000,1 R,a,20,1 I,10 R,a,3000,1',
    '200',
    'R,a,2000,1 R,a,3000,1',
  ],
  [
    'nor is it needed in the next batch',
    mapping(
      group('batch*', marked('H'), ...ITEMS, marked('T', '#N control="COUNT(I)"')),
      row('o each="I"', 'Hours', 'Rate'),
    ),
    'H R,a,2000,1 T,0 H I,10 T,1',
    '10,',
    'R,a,2000,1',
  ],
  [
    'a rejected first entry gives its batch no key',
    mapping(BATCHES, group('g by="Cur"', group('b each="batch"', row('s', 'Account')), row('t', 'Cur', 'SUM(X)'))),
    'H,1 E,EUR,bad E,GBP,6 T,2 H,2 E,GBP,7 T,1',
    '1 2 GBP,13',
    'E,EUR,bad',
  ],
  [
    'under a sort, a bad record is found though the first of its group in the input is kept out',
    mapping(marked('E*', 'K', '#X'), group('g by="K" when="X > -1"', row('o each="E"', '6 / X')), 'sort="K, X desc"'),
    'E,a,-1 E,a,0 E,a,2',
    '3 -6',
    'E,a,0',
  ],
]);
