import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { binaryOptions, codecOptions } from '../../../src/language/layout/codec-options';
import { block, clean, field, group, record, section } from './support';

const places = (members) => members.map(({ code, offset, size, gap }) => [code, offset, size, gap]);

describe('styles, types and occurrences', () => {
  test('the nearest style wins', () => {
    const inner = section(
      's',
      {},
      block({ pad: '*' }, field('A', { size: 1 })),
      field('B', { size: 1, align: 'left' }),
    );
    const { sections } = clean('output', { align: 'right', pad: '0' }, group('g', { trim: 'true' }, inner));
    expect(sections[0].fields.map(({ style }) => style)).toEqual([
      { align: 'right', pad: '*', trim: 'true' },
      { align: 'left', pad: '0', trim: 'true' },
    ]);
  });

  test.each([
    [{}, {}, [1, 1, false]],
    [{}, { isdetail: true }, [0, Infinity, true]],
    [{}, { each: 'row' }, [0, Infinity, true]],
    [{}, { min: 0 }, [0, 1, false]],
    [{}, { min: 2 }, [2, Infinity, true]],
    [{}, { max: 3 }, [1, 3, true]],
    [{ choice: true }, {}, [1, 1, false]],
    [{ choice: true }, { isdetail: true }, [1, Infinity, true]],
  ])('in a group %j, a section %j occurs %j', (parent, properties, expected) => {
    const [{ min, max, detail }] = clean('output', {}, group('g', parent, section('s', properties))).sections;
    expect([min, max, detail]).toEqual(expected);
  });

  test('types default by side, and a derived field takes no space', () => {
    const fields = [field('A', { size: 2 }), field('D', { formula: 'A' }), field('C', { size: 1, type: 'cents' })];
    const input = record('input', {}, ...fields);
    expect(input.fields.map(({ type, derived, offset }) => [type, derived, offset])).toEqual([
      ['Char', undefined, 0],
      [undefined, 'A', 2],
      ['Numeric', undefined, 2],
    ]);
    expect(input.fields[2].custom).toBeDefined();
    const output = record('output', {}, field('A', { size: 2, formula: '1' }), field('B', { size: 2, scale: 2 }));
    expect(output.fields.map(({ type, derived }) => [type, derived])).toEqual([
      [undefined, undefined],
      ['Numeric', undefined],
    ]);
  });

  test('codec and binary options carry what the field inherits', () => {
    const packed = field('P', { type: 'Numeric', usage: 'packed', size: 3, scale: 2, sign: 'none' });
    const layout = clean('input', { encoding: 'cp037', newline: 'none', rounding: 'down' }, section('s', {}, packed));
    const [resolved] = layout.sections[0].fields;
    expect(binaryOptions(resolved)).toEqual({ usage: 'packed', size: 3, scale: 2, signed: false, rounding: 'down' });
    expect(codecOptions(resolved, layout, DEFAULT_LIMITS)).toMatchObject({
      scale: 2,
      rounding: 'down',
      delimited: false,
    });
  });
});

describe('positions', () => {
  test('an output is ordered by position, with its gaps', () => {
    const fields = [field('B', { start: 6, end: 7 }), field('C', { end: 10 }), field('A', { start: 2, value: 'é𠮷' })];
    const [resolved] = clean('output', {}, section('s', { size: 14 }, ...fields)).sections;
    expect(places(resolved.members)).toEqual([
      ['A', 1, 2, 1],
      ['B', 5, 2, 2],
      ['C', 7, 3, 0],
    ]);
    expect(resolved).toMatchObject({ extent: 14, gap: 4, variable: false });
  });

  test('a delimiter takes positions between fields, and a terminator after the last too', () => {
    const fields = [field('A', { size: 2 }), field('B', { size: 1 }), field('C', { start: 10, size: 1 })];
    const delimited = record('output', { delimiter: '||' }, ...fields);
    expect(places(delimited.members)).toEqual([
      ['A', 0, 2, 0],
      ['B', 4, 1, 0],
      ['C', 9, 1, 2],
    ]);
    expect(delimited.extent).toBe(10);
    expect(record('output', { terminator: '§', widths: 'bytes' }, ...fields).extent).toBe(12);
  });

  test('static repeats keep later offsets static, and start means the first repetition', () => {
    const days = block(
      { code: 'Day', repeat: '3' },
      field('V', { start: 5, size: 2 }),
      field('F', { start: 8, size: 1 }),
    );
    const stored = field('S', { size: 2, repeat: 'N', max: 4, stored: 'all' });
    const count = field('N', { size: 1, type: 'Numeric' });
    const resolved = record('input', {}, count, days, stored, field('Z', { size: 1 }));
    expect(resolved.members.map(({ offset }) => offset)).toEqual([0, 4, 16, 24]);
    expect(resolved.blocks[0].members.map(({ offset }) => offset)).toEqual([0, 3]);
    expect(resolved.blocks[1]).toMatchObject({ single: true, extent: 2, repeat: { max: 4, storedInFull: true } });
    expect(resolved).toMatchObject({ extent: 25, variable: false });
  });

  test('after a variable block, members count from its end', () => {
    const items = block({ code: 'Item', repeat: 'n' }, field('Q', { size: 2 }), field('X', { size: 5, when: 'Q = 1' }));
    const resolved = record('input', {}, field('N', { size: 1, type: 'Numeric' }), items, field('Z', { size: 3 }));
    expect(resolved.members.map(({ offset }) => offset)).toEqual([0, 1, 0]);
    expect(resolved.blocks.map(({ variable, extent }) => [variable, extent])).toEqual([
      [true, 0],
      [true, 5],
    ]);
    expect(resolved.blocks[0].repeat.field).toBe(resolved.fields[0]);
    expect(resolved).toMatchObject({ extent: 3, variable: true });
  });

  test('a plain block is dissolved, and keeps its start', () => {
    const resolved = record('input', {}, block({ start: 4 }, field('A', { size: 2 }), field('B', { size: 1 })));
    expect(resolved.members.map(({ kind, offset }) => [kind, offset])).toEqual([
      ['field', 3],
      ['field', 5],
    ]);
  });

  test('input fields that share positions are marked', () => {
    const parts = block({ start: 1, repeat: '2' }, field('Part', { size: 2 }));
    const resolved = record('input', {}, field('Whole', { size: 4 }), parts, field('Own', { size: 1 }));
    expect(resolved.fields.map(({ overlaps }) => overlaps)).toEqual([true, true, false]);
  });

  test('other formats count values', () => {
    const pairs = block({ repeat: '2' }, field('B'), field('C'));
    const resolved = record('input', { format: 'delimited' }, field('A', { size: 9 }), pairs, field('D'));
    expect(resolved.members.map(({ offset }) => offset)).toEqual([0, 1, 5]);
    expect(resolved.extent).toBe(6);
  });

  test('JSON input counts its arrays in hidden fields, and needs no conditions', () => {
    const resolved = record('input', { format: 'jsonl' }, field('A', { repeat: '*' }), field('B', { when: '1 = 1' }));
    const [count, array, plain] = resolved.members;
    expect(count).toMatchObject({ hidden: true, type: 'Numeric', offset: 0 });
    expect(array).toMatchObject({ variable: true, offset: 1, repeat: { kind: 'field', field: count } });
    expect(plain).toMatchObject({ kind: 'field', block: undefined, offset: 0 });
  });
});
