// How often each part of an input may occur.
import { describe } from 'vitest';
import { converts, refuses } from './run';
import { BANK, BANK_FILE, group, input, marked, output, row, setting } from './build';

/** Writes the code of each record's section, and with `groups` where each of those starts. */
const naming = (layout, sections, groups = '', attributes = '') =>
  setting(
    input(layout, attributes),
    output(
      `${groups} ${sections}`
        .trim()
        .split(' ')
        .map((code) => row(`is${code} each="${code}"`, `'${code}'`)),
    ),
  );

describe('min, max and choice', () => {
  const twoToThree = naming([marked('D* min="2" max="3"'), marked('T')], 'D');
  const choice = naming(
    group('item*', marked('I'), group('kind choice="true"', marked('A'), group('long', marked('B'), marked('C*')))),
    'A B C',
    'item',
  );
  converts([
    ['within the bounds', twoToThree, 'D D T', 'D D'],
    ['optional sections', naming([marked('A?'), marked('B?'), marked('C*'), marked('D?')], 'A B C D'), 'B D', 'B D'],
    ['nothing at all', naming([marked('A?'), marked('C*')], 'A C'), '', ''],
    ['an optional group', naming([group('g?', marked('A'), marked('B')), marked('C')], 'A B C'), 'C', 'C'],
    [
      'a group that starts with an optional section',
      naming(group('g*', marked('A?'), marked('B')), 'A B', 'g'),
      'B A B B',
      'g B g A B g B',
    ],
    [
      'a group that only a trailer ends',
      naming(group('g*', marked('A*'), marked('B')), 'A B', 'g'),
      'A A B B A B',
      'g A A B g B g A B',
    ],
    ['a full group makes way for the next', naming(group('g*', marked('A* max="2"')), 'A', 'g'), 'A A A', 'g A A g A'],
    ['one child of a choice', choice, 'I A I B C C I B', 'item A item B C C item B'],
    [
      'a choice that repeats',
      naming(group('any* choice="true"', marked('A'), marked('B')), 'A B', 'any'),
      'B A A',
      'any B any A any A',
    ],
    ['a detail in a choice', naming(group('any choice="true"', marked('A*'), marked('B*')), 'A B'), 'B B', 'B B'],
    [
      'nested groups',
      naming(BANK, 'E N', 'batch payment'),
      BANK_FILE,
      'batch payment E N N payment E batch batch payment E N',
    ],
  ]);
  refuses([
    ['too few', twoToThree, 'D T', 'missing-section 2', /1 of D, but needs at least 2/],
    ['none', twoToThree, 'T', 'missing-section 1', /D \("D"\) is missing/],
    ['too many', twoToThree, 'D D D D T', 'too-many-records 4', /at most 3/],
    [
      'too many groups',
      naming(group('g* max="1"', marked('A'), marked('B')), 'A'),
      'A B A B',
      'too-many-records 3',
      /one g too many/,
    ],
    [
      'one of two details is absent',
      naming([marked('A* min="1"'), marked('B*')], 'A'),
      'B B',
      'missing-section 2',
      /0 of A/,
    ],
    [
      'no child of a choice',
      choice,
      'I I A',
      'missing-section 2',
      /kind, which starts with A \("A"\) or B \("B"\), is missing/,
    ],
    ['two children of a choice', choice, 'I A B', 'unexpected-record 3', /this B record is out of place/],
  ]);
});
