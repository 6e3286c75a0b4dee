import { describe, expect, it } from 'vitest';
import { faultOf, readAllWays, rowsOf } from './check';
import { field, fixed, latin1, numeric, section } from './harness';

const id = field('Id', { size: 2 });
const valuesOf = async (model, ...texts) =>
  (await rowsOf(fixed([id, field('V', { size: 6, ...model })]), texts.map((text) => `id${text}\n`).join(''))).map(
    (row) => row.slice(3),
  );

describe('a fixed field', () => {
  it.each([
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
  ])('%j', async (model, texts, values) => {
    expect(await valuesOf(model, ...texts)).toEqual(values);
  });

  it.each([
    [{ type: 'Numeric', scale: 2 }, '001', 'value-cut-short'],
    [{ type: 'Date', format: 'D/M/YY' }, '1/1/2', 'value-cut-short'],
    [{ required: true }, '', 'required-value'],
    [{ values: 'a,b' }, 'c', 'value-not-allowed'],
    [{ value: 'a' }, 'b', 'unexpected-value'],
  ])('%j refuses %j', async (model, text, code) => {
    const fault = await faultOf(fixed([id, field('V', { size: 6, ...model })]), `id${text}\n`);
    expect(fault).toMatchObject({ code, span: { start: 2, length: 6 } });
  });

  it('may have a type from the calling program', async () => {
    const upper = { type: 'Char', parse: (text) => text.toUpperCase(), format: String };
    const extensions = { types: new Map([['upper', upper]]), functions: new Map() };
    expect(await rowsOf(fixed([field('V', { size: 4, type: 'Upper' })]), ' ab \n', { extensions })).toEqual(['AB']);
  });
});

describe('a fixed record', () => {
  const pair = [field('A', { size: 4 }), field('B', { size: 2 })];
  const sized = fixed([field('K', { size: 1 }), numeric('V', { size: 3 })], {}, { size: 4 });

  it('counts characters or bytes', async () => {
    expect(await rowsOf(fixed(pair), 'Zoë 01\n𠮷田  02\n')).toEqual(['Zoë|01', '𠮷田|02']);
    expect(await rowsOf(fixed(pair, { newline: 'none' }), 'Zoë 01a\nb 0é\n')).toEqual(['Zoë|01', 'a\nb|0é']);
    expect(await rowsOf(fixed(pair, { widths: 'bytes' }), 'Zoë01\n')).toEqual(['Zoë|01']);
    expect(
      await rowsOf(fixed(pair, { widths: 'bytes', encoding: 'shift_jis' }), latin1('\x8e\x52\x93\x6307\n')),
    ).toEqual(['山田|07']);
    expect(await faultOf(fixed(pair, { widths: 'bytes' }), 'Zooë1\n')).toMatchObject({ code: 'invalid-encoding' });
    expect((await readAllWays(fixed(pair), 'Zoë01\n')).warnings).toMatchObject([{ code: 'widths-in-bytes' }]);
  });

  it('loses no text past its end', async () => {
    expect(await faultOf(sized, 'H001  \nD0025\n')).toMatchObject({ code: 'text-past-end', line: 2, value: '5' });
    expect(await rowsOf(fixed(pair, {}, { rest: 'ignore' }), 'abcd01xyz\n')).toEqual(['abcd|01']);
  });

  it('is cut by its size in a file with no line ends', async () => {
    const result = await readAllWays(sized, 'H001D000T003\r\n');
    expect(result).toMatchObject({
      rows: [
        ['H', '1'],
        ['D', '0'],
        ['T', '3'],
      ],
      warnings: [{ code: 'no-line-ends' }],
    });
    expect(await faultOf(sized, 'H001D000T0')).toMatchObject({ code: 'record-cut-short', line: 3 });
  });

  it('has its delimiters verified', async () => {
    expect(await rowsOf(fixed(pair, { delimiter: '|' }), 'abcd|01\n')).toEqual(['abcd|01']);
    expect(await faultOf(fixed(pair, { terminator: '|' }), 'abc|01|\n')).toMatchObject({ code: 'missing-delimiter' });
  });

  it('takes its length from its section or its counts, where nothing else tells', async () => {
    const inner = {
      kind: 'fields',
      repeat: 'N',
      members: [numeric('M', { size: 1 }), field('C', { size: 1, repeat: 'M' })],
    };
    expect(await rowsOf(fixed([numeric('N', { size: 1 }), inner], { newline: 'none' }), '011a22bc1é')).toEqual([
      '0',
      '1|1|a',
      '2|2|b|c|1|é',
    ]);
    const children = [
      section('d', [field('K', { size: 1, identifier: 'D' }), id]),
      section('t', [field('T', { size: 5 })]),
    ];
    const result = await readAllWays({ format: 'fixed', newline: 'none', children }, 'D01D02Total\n', { heldBack: 1 });
    expect(result).toMatchObject({
      rows: [
        ['d', 'D', '01'],
        ['d', 'D', '02'],
        ['t', 'Total'],
      ],
      held: [3],
    });
  });

  it('is held back if it is among the last, filler and blank lines aside', async () => {
    const { held } = await readAllWays(fixed([id], { filler: '9' }), 'aa\nbb\n\ncc\n99\n99 \n\n', { heldBack: 2 });
    expect(held).toEqual([2, 3]);
  });
});
