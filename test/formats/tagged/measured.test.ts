import { describe } from 'vitest';
import { input, marked, output, row, setting } from '../../engine/mapping/build';
import { reports } from '../../engine/mapping/run';
import { FIXED, gives, reading, writing } from './support';

const HELD = ['#N size="1"', 'A size="N"', 'B size="*"'];
const TWO = ['#N size="1"', '#M size="1"', 'A size="N"', 'B size="M"'];
const MATCHED = ['A match="[A-Z]*"', '#B match="[0-9]+"', 'C size="2"'];
const SCALED = ['#A size="5" pad="0" scale="S"', '#S size="1"'];
const LINES = `${FIXED} starts="^:"`;
const NOTE = ['Tag identifier=":"', 'A size="3"', 'B size="*"'];
const WORDS = `${FIXED} newline="rdw" rdw="fullword"`;

describe('reading', () => {
  gives([
    ['a held size, and the rest', reading(FIXED, HELD, 'A', 'B'), '2éécde\n0x\n', 'éé,cde\n,x\n'],
    ['sizes that stand before both values', reading(FIXED, TWO, 'A', 'B'), '21abc\n', 'ab,c\n'],
    [
      'a held size in each repetition',
      setting(
        input(
          marked(
            'X*',
            '<fields code="V" repeat="*"><field code="N" size="1" type="Numeric"/><field code="A" size="N"/></fields>',
          ),
          FIXED,
        ),
        output(row('out each="X|V"', 'A')),
      ),
      'X1a3bcd\n',
      'a\nbcd\n',
    ],
    ['held sizes with no line ends', reading(`${FIXED} newline="none"`, TWO, 'A', 'B'), '21abc12def', 'ab,c\nd,ef\n'],
    [
      'a size beyond the record',
      reading(FIXED, HELD, 'B'),
      '5ab\n',
      /in\|N gives it 5 positions, but the record ends 3 before/,
    ],
    ['text after the last held size', reading(FIXED, TWO, 'A'), '11abc\n', /"c" stands past position 4/],
    ['fields by pattern', reading(FIXED, MATCHED, 'A', 'B', 'C'), 'AB12xy\n7z\n', 'AB,12,xy\n,7,z\n'],
    [
      'a pattern that does not match',
      reading(FIXED, MATCHED, 'A'),
      'ABx\n',
      /input:1:3: .*in\|B: "x" does not start with what matches/,
    ],
    [
      'a scale from a later field',
      reading(FIXED, SCALED, 'A'),
      '012342\n012340\n      \n000013\n',
      '12.34\n1234\n0.001\n',
    ],
    ['a scale in a row', reading('format="csv"', ['#S', '#A scale="S"'], 'A'), '3,1500\n-2,15\n', '1.500\n1500\n'],
    ['an amount with no scale', reading(FIXED, SCALED, 'A'), '01234\n', /gives the scale of in\|A, but it is empty/],
    [
      'a fault is shown on its own line',
      reading(LINES, NOTE.with(2, '#B size="*"'), 'B'),
      ':abc\nx\n',
      /^input:2:1: in\|B: "x" is not a number/,
    ],
    ['lines are joined with nothing', reading(LINES, NOTE, 'A', 'B'), ':a\r\nbcd \r\n\r\ne\r\n:f', 'abc,d e\nf,\n'],
    [
      'a pattern sees where lines end',
      reading(LINES, ['Tag identifier=":"', 'A match=".*"', 'B size="*"'], 'A', 'B'),
      ':ab\ncd\ne\n',
      'ab,cde\n',
    ],
    [
      'a row over several lines',
      reading('format="csv" starts="^R,"', ['Tag', 'A', 'B'], 'A', 'B'),
      'R,a\nb,c\nR,d,e\n',
      'ab,c\nd,e\n',
    ],
    [
      'lengths of four bytes',
      reading(WORDS, HELD, 'A', 'B'),
      Buffer.from('\0\0\0\x041a\nb\0\0\0\x010'),
      'a,"\nb"\n,\n',
    ],
    ['a length that no record has', reading(WORDS, HELD, 'A'), Buffer.from('1234'), /may be no length word/],
  ]);
});

describe('writing', () => {
  gives([
    ['a size that nothing fills is that of the value', writing(FIXED, HELD, 'A', 'B'), 'éé,cde\n,x\n', '2éécde\n0x\n'],
    ['a given size is filled up', writing(FIXED, HELD.with(0, '#N size="1" value="3"'), 'A', 'B'), 'a,b\n', '3a  b\n'],
    [
      'and is not exceeded',
      writing(FIXED, HELD.with(0, '#N size="1" value="1"'), 'A', 'B'),
      'ab,c\n',
      /has 2 characters, and the field holds 1/,
    ],
    ['fields by pattern', writing(FIXED, MATCHED, 'A', '#B', 'C'), 'AB,12,x\n', 'AB12x \n'],
    ['a value that does not match', writing(FIXED, MATCHED, 'A', '#B', 'C'), 'ab,1,x\n', /"ab" does not match/],
    [
      'a value that would run on',
      writing(FIXED, MATCHED, 'A', '#B', 'C'),
      'A,1,2x\n',
      /"1" in out\|B would run into what follows/,
    ],
    ['a held scale', writing(FIXED, SCALED, '#A', '#S'), '12.3,2\n', '012302\n'],
    ['a held scale never rounds', writing(FIXED, SCALED, '#A', '#S'), '1.234,2\n', /more decimals than the 2/],
    [
      'a line is not broken where it would start a record',
      writing(`${LINES} wrap="6"`, NOTE, 'A', 'B'),
      'a,bc:defghijk\n',
      ':a  b\nc:defg\nhijk\n',
    ],
    ['a record that does not start as one', writing(LINES, ['A size="*"'], 'A'), 'a\n', /does not match starts/],
    ['lengths of four bytes', writing(WORDS, HELD, 'A', 'B'), 'a,b\n', '\0\0\0\x031ab'],
  ]);
});

describe('mistakes', () => {
  reports([
    [
      'a size from a later field',
      reading(FIXED, ['A size="N"', '#N size="1"'], 'A'),
      'error invalid-size',
      /not an earlier Numeric field/,
    ],
    [
      'a size from text',
      reading(FIXED, ['N size="1"', 'A size="N"'], 'A'),
      'error invalid-size',
      /set type="Numeric" on N/,
    ],
    [
      'a held size in a row',
      reading('format="csv"', ['#N', 'A size="N"'], 'A'),
      'error conflicting-properties',
      /counts positions/,
    ],
    [
      'the rest of a record with no end',
      reading(`${FIXED} newline="none"`, HELD, 'A'),
      'error conflicting-properties',
      /nothing shows where/,
    ],
    ['a bad pattern', reading(`${FIXED} starts="("`, HELD, 'A'), 'error invalid-pattern', /not a regular expression/],
  ]);
});
