// Which section a record belongs to.
import { describe, expect, test } from 'vitest';
import { converted, converts, refuses, reports } from './run';
import { BANK, group, input, lines, mapping, marked, output, row, section, setting } from './build';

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
const byOrder = naming([section('head', 'A'), section('body*', 'A'), section('foot', 'A')], 'head body foot');
const bank = naming(BANK, 'E');

describe('by order', () => {
  converts([
    ['first, last and the rest', byOrder, '1 2 3 4', 'head body body foot'],
    ['no details', byOrder, '1 2', 'head foot'],
    [
      'two headers and two footers',
      naming(
        ['a', 'b', 'c*', 'd', 'e'].map((code) => section(code, 'A')),
        'a b c d e',
      ),
      '1 2 3 4 5 6',
      'a b c c d e',
    ],
    ['blank lines at the end are no footer', byOrder, '1 2 3  ', 'head body foot'],
    ['a blank line fills a leading section', byOrder, ' 2 3', 'head body foot'],
    [
      'a marked footer after an unmarked detail',
      naming([section('body*', 'A'), marked('T')], 'body T'),
      '1 2 T',
      'body body T',
    ],
    [
      'an unmarked footer after a marked detail',
      naming([marked('D*'), section('foot', 'A')], 'D foot'),
      'D D 9',
      'D D foot',
    ],
    [
      'an unmarked header before a marked detail',
      naming([section('head', 'A'), marked('D*')], 'head D'),
      'x D',
      'head D',
    ],
    [
      'a marked detail among unmarked ones',
      naming([section('body*', 'A'), marked('N*')], 'body N'),
      '1 N 2',
      'body N body',
    ],
    [
      'records of two lines',
      naming(group('pair*', section('one', 'A'), section('two', 'A')), 'one two'),
      '1 2 3 4',
      'one two one two',
    ],
    [
      'pairs, then a footer',
      naming([group('pair*', section('one', 'A'), section('two', 'A')), section('foot', 'A')], 'one two foot'),
      '1 2 3 4 5',
      'one two one two foot',
    ],
    [
      'a fixed number of leading records',
      naming([section('top min="2" max="2"', 'A'), section('mid', 'A'), section('body*', 'A')], 'top mid body'),
      '1 2 3 4',
      'top top mid body',
    ],
    [
      'marked headers over unmarked details',
      naming(group('batch*', marked('B'), section('body*', 'A')), 'B body'),
      'B 1 2 B 3',
      'B body body B body',
    ],
    [
      'all inside a group that occurs once',
      naming(group('all', section('head', 'A'), section('body*', 'A'), section('foot', 'A')), 'head body foot'),
      '1 2 3 4',
      'head body body foot',
    ],
    [
      'a footer by order, then a marked one',
      naming([section('body*', 'A'), section('foot', 'A'), marked('T')], 'body foot T'),
      '1 2 T',
      'body foot T',
    ],
    [
      'an optional marked record before a footer by order',
      naming([section('body*', 'A'), marked('S?'), section('foot', 'A')], 'body S foot'),
      '1 2 3',
      'body body foot',
    ],
    [
      'filler after a footer by order',
      naming([section('body*', 'A'), section('foot', 'A')], 'body foot', '', 'block="4" filler="9"'),
      '1 2 99 99',
      'body foot',
    ],
  ]);
  refuses([
    ['too few records for header and footer', byOrder, '1', 'missing-section 1', /foot is missing/],
    ['an empty file', byOrder, '', 'empty-file 1', /empty, but must hold head/],
    [
      'a marked detail is never taken for the footer',
      naming([marked('D*'), section('foot', 'A')], 'D'),
      'D D',
      'missing-section 2',
      /foot is missing/,
    ],
    [
      'half a pair',
      naming(group('pair*', section('one', 'A'), section('two', 'A')), 'one'),
      '1 2 3',
      'missing-section 3',
      /two is missing/,
    ],
  ]);
  reports([
    [
      'an optional record after a footer by order',
      naming([section('a*', 'A'), section('foot', 'A'), marked('T?')], 'a'),
      'error ambiguous-sections',
      /number of T/,
    ],
    [
      'two details that nothing tells apart',
      naming([section('a*', 'A'), section('b*', 'A')], 'a b'),
      'error ambiguous-sections',
      /identifier/,
    ],
  ]);
  test('a header that would pass as a detail gets a warning', async () => {
    const template = mapping([section('head', 'A', 'B'), section('body*', 'A', '#B')], row('out*', 'body|B'));
    const codes = async (file) => (await converted(template, lines(file))).outcome.warnings.map(({ code }) => code);
    expect(await codes('a,1 b,2')).toEqual(['looks-like-detail']);
    expect(await codes('Name,Amount b,2')).toEqual([]);
  });
});

describe('by identifier and condition', () => {
  const signs = [
    section('plus* when="A >= 0"', '#A'),
    section('minus* when="minus|A < 0"', '#A'),
    section('word*', 'A'),
  ];
  converts([
    [
      'the first that matches',
      naming([section('a* when="a|A > 5"', '#A'), section('b* when="b|A > 0"', '#A')], 'a b'),
      '9 1',
      'a b',
    ],
    ['a record that does not parse fails the condition', naming(signs, 'plus minus word'), '1 -1 x', 'plus minus word'],
    [
      'LINE()',
      naming([section(`a* when="LEFT(LINE(), 1) = 'x'"`, 'A'), section('b*', 'A', 'B')], 'a b'),
      'xy 1,2',
      'a b',
    ],
    [
      'identifier and condition together',
      naming([marked('D* when="D|A > 5"', '#A'), section('other*', 'A', 'B')], 'D other'),
      'D,9 D,1 X,9',
      'D other other',
    ],
    [
      'two identifiers',
      naming(
        [section('a*', 'A identifier="1"', 'B identifier="x"'), section('b*', 'A identifier="1"', 'B identifier="y"')],
        'a b',
      ),
      '1,y 1,x',
      'b a',
    ],
    [
      'a condition on the header',
      naming([marked('H', 'V'), section(`a* when="H|V = '1'"`, 'A'), section(`b* when="H|V = '2'"`, 'A')], 'a b'),
      'H,2 x',
      'b',
    ],
    [
      'a condition on a derived field',
      naming([section('a* when="Twice > 5"', '#A', 'Twice formula="a|A * 2"'), section('b*', 'A')], 'a b'),
      '3 2',
      'a b',
    ],
    [
      'a condition on the place in the file',
      naming([section('a* when="RECORDNO() < 3"', 'A'), section('b*', 'A')], 'a b'),
      'x x x x',
      'a a b b',
    ],
    [
      'a condition on the number in the section',
      naming([section('a* when="SEQ() <= 2"', 'A'), section('b*', 'A')], 'a b'),
      'x x x x',
      'a a b b',
    ],
    [
      'a count in the header says how many follow',
      naming(group('g*', section('head', '#Count'), section('body* when="SEQ() <= head|Count"', 'A')), 'head body'),
      '2 x y 0 1 z',
      'head body body head head body',
    ],
    [
      'a condition on a group',
      naming([group(`g* when="a|A = 'g'"`, section('a', 'A'), section('b', 'A')), section('c*', 'A')], 'a b c'),
      'x g x x',
      'c a b c',
    ],
    [
      'adjacent details in any mix',
      naming([marked('A*'), group('g*', marked('B'), marked('C*')), marked('D*')], 'A B C D'),
      'D B C A B D A',
      'D B C A B D A',
    ],
    [
      'the same mark at two places',
      naming([marked('A*'), marked('M'), section('after*', 'Mark identifier="A"')], 'A M after'),
      'A M A',
      'A M after',
    ],
    [
      'codes that are digits',
      mapping(section('007*', '1', '#02'), section('1*', '02 formula="[007]|02 + 1"', '1')),
      'a,1',
      '2,a',
    ],
  ]);
  refuses([
    ['a record that fits nowhere', bank, 'H,a B,mon X,1', 'unknown-record 3', /after B comes E \("E"\) or C \("C"\)/],
    ['a record out of place', bank, 'H,a B,mon N,x', 'unexpected-record 3', /this N record is out of place/],
    ['a missing trailer', bank, 'H,a B,mon T,1', 'missing-section 3', /C \("C"\) is missing before this T/],
    [
      'a missing trailer before the next batch',
      bank,
      'H,a B,mon B,tue C,0 T,2',
      'missing-section 3',
      /C \("C"\) is missing/,
    ],
    ['a missing header', bank, 'B,mon C,0 T,1', 'missing-section 1', /H \("H"\) is missing/],
    ['a second header', bank, 'H,a H,b T,0', 'too-many-records 2', /one H too many/],
    ['a record after the trailer', bank, 'H,a T,0 B,mon', 'unexpected-record 3', /end of the file/],
    ['a file cut off', bank, 'H,a B,mon E,a,1', 'missing-section 3', /C \("C"\) is missing: the file ends after E/],
    [
      'every fault is listed',
      bank,
      'H,a B,mon E,a,x X E,b,2 C,9 B,tue E,c,1 C,2 T,3',
      ['invalid-number 3 E|Amount', 'unknown-record 4', 'control-mismatch 9 C|Total', 'control-mismatch 10 T|Batches'],
      /says 3/,
      { maxFaults: 20 },
    ],
    [
      'a listing finds its place again',
      bank,
      'H,a E,a,1 C,1 B,tue E,b,x C,1 T,2',
      ['unexpected-record 2', 'invalid-number 5 E|Amount'],
      /out of place/,
      { maxFaults: 20 },
    ],
  ]);
  reports([
    [
      'a condition that looks ahead',
      naming([section('a* when="T|A = 1"', 'A'), marked('T', '#A')], 'a'),
      'error looks-ahead',
      /later records/,
    ],
    ['a condition that is none', naming(section('a* when="A"', '#A'), 'a'), 'error type-mismatch', /true or false/],
  ]);
});
