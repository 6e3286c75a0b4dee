import { field, fixed, latin1, numeric, section } from '../reading';
import { reads, refuses, type Case } from './case';

/** A field's properties, its texts, and their values. */
const VALUES = [
  [{}, ['  ab  ', 'ab\0\0\0\0', 'ab', ''], ['  ab', 'ab', 'ab', '']],
  [{ trim: 'true' }, [' \tab  '], ['ab']],
  [{ trim: 'false' }, ['  ab'], ['  ab  ']],
  [{ trim: 'left' }, ['  ab  '], ['ab  ']],
  [{ align: 'center', pad: '*' }, ['**ab**', '      '], ['ab', '']],
  [{ pad: '0' }, ['001200'], ['001200']],
  [{ pad: '0', align: 'right' }, ['001200', '000000'], ['1200', '0']],
  [{ null: 'N/A', default: 'x' }, ['N/A', 'a'], ['x', 'a']],
  [{ type: 'Numeric', scale: 2, pad: '0' }, ['000000', '      ', '004203', '-00003'], ['0.00', '', '42.03', '-0.03']],
  [{ type: 'Numeric', scale: 1, sign: 'overpunch' }, ['00012{', '00012L', '000123'], ['12.0', '-12.3', '12.3']],
  [{ type: 'Numeric', align: 'left' }, ['1.5', '5-'], ['1.5', '-5']],
  [{ type: 'Numeric', scale: 2, default: '5' }, [''], ['5.00']],
  [{ type: 'Numeric', invalid: 'keep' }, ['  12x '], ['12x']],
  [{ type: 'Date', format: 'DDMMYY', pivot: 1930 }, ['000000', '011255', '290228'], ['', '1955-12-01', '2028-02-29']],
];

const REFUSED = [
  [{ type: 'Numeric', scale: 2 }, '001', 'value-cut-short'],
  [{ type: 'Date', format: 'D/M/YY' }, '1/1/2', 'value-cut-short'],
  [{ required: true }, '', 'required-value'],
  [{ values: 'a,b' }, 'c', 'value-not-allowed'],
  [{ value: 'a' }, 'b', 'unexpected-value'],
];

const id = field('Id', { size: 2 });
const withId = (properties) => fixed([id, field('V', { size: 6, ...properties })]);
const pair = [field('A', { size: 4 }), field('B', { size: 2 })];
const sized = fixed([field('K', { size: 1 }), numeric('V', { size: 3 })], {}, { size: 4 });
const counted = {
  kind: 'fields',
  code: 'Parts',
  repeat: 'N',
  members: [numeric('M', { size: 1 }), field('C', { size: 1, repeat: 'M' })],
};
const trailer = section('t', [field('T', { size: 5 })], { isdetail: false });
const upper = { type: 'Char', parse: (text) => text.toUpperCase(), format: String };

export const FIXED: Case[] = [
  ...VALUES.map(([properties, texts, values]) =>
    reads(
      JSON.stringify(properties),
      withId(properties),
      texts.map((text) => `id${text}\n`).join(''),
      values.map((value) => `id|${value}`),
    ),
  ),
  ...REFUSED.map(([properties, text, code]) =>
    refuses(`${JSON.stringify(properties)} of "${text}"`, withId(properties), `id${text}\n`, {
      code,
      span: { start: 2, length: 6 },
    }),
  ),
  reads('a type from the calling program', fixed([field('V', { size: 4, type: 'Upper' })]), ' ab \n', ['AB'], {
    options: { types: { upper } },
  }),
  reads('widths in characters', fixed(pair), 'Zoë 01\n𠮷田  02\n', ['Zoë|01', '𠮷田|02']),
  reads('characters with no line ends', fixed(pair, { newline: 'none' }), 'Zoë 01a\nb 0é\n', ['Zoë|01', 'a\nb|0é']),
  reads('widths in bytes', fixed(pair, { widths: 'bytes' }), 'Zoë01\n', ['Zoë|01']),
  reads('bytes of Shift JIS', fixed(pair, { widths: 'bytes', encoding: 'shift_jis' }), latin1('\x8e\x52\x93\x6307\n'), [
    '山田|07',
  ]),
  refuses('a character across two fields', fixed(pair, { widths: 'bytes' }), 'Zooë1\n', { code: 'invalid-encoding' }),
  {
    name: 'widths that fit only as bytes',
    layout: fixed(pair),
    input: 'Zoë01\n',
    expected: { warnings: [{ code: 'widths-in-bytes' }] },
  },
  refuses('text past the end', sized, 'H001  \nD0025\n', { code: 'text-past-end', line: 2, value: '5' }),
  reads('a rest that is ignored', fixed(pair, {}, { rest: 'ignore' }), 'abcd01xyz\n', ['abcd|01']),
  {
    name: 'a file with no line ends is cut by size',
    layout: sized,
    input: 'H001D000T003\r\n',
    expected: { rows: ['H|1', 'D|0', 'T|3'], warnings: [{ code: 'no-line-ends' }] },
  },
  refuses('a file with no line ends, cut short', sized, 'H001D000T0', { code: 'record-cut-short', line: 3 }),
  reads('delimiters', fixed(pair, { delimiter: '|' }), 'abcd|01\n', ['abcd|01']),
  refuses('a terminator out of place', fixed(pair, { terminator: '|' }), 'abc|01|\n', { code: 'missing-delimiter' }),
  reads('a length from counts', fixed([numeric('N', { size: 1 }), counted], { newline: 'none' }), '011a22bc1é', [
    '0',
    '1|1|a',
    '2|2|b|c|1|é',
  ]),
  reads(
    'a length from the section',
    {
      format: 'fixed',
      newline: 'none',
      children: [section('d', [field('K', { size: 1, identifier: 'D' }), id]), trailer],
    },
    'D01D02Total\n',
    ['d|D|01', 'd|D|02', 't|Total'],
    { inside: { held: [3] } },
  ),
  reads(
    'the last records, filler and blank lines aside',
    {
      format: 'fixed',
      filler: '9',
      children: [section('d', [id]), section('t', [id], { isdetail: false }), section('u', [id], { isdetail: false })],
    },
    'aa\nbb\n\ncc\n99\n99 \n\n',
    ['d|aa', 't|bb', 'u|cc'],
    { inside: { held: [2, 3] } },
  ),
];
