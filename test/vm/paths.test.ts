// Fast paths that span several layers, each held equal to the slow path through whole conversions.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AUTOMATON_ACCEPTS, AUTOMATON_ROW } from '../../src/vm/kernel/shared/read-descriptors';
import { automatonOf } from '../../src/formats/read/fast/plain-automaton';
import { runs } from '../support/property';
import { agreed, CSV } from './both-paths';

const PAIR = [CSV, '<field code="A" type="Numeric"/><field code="B" type="Numeric"/>'];
const textOf = (characters, maxLength) => fc.string({ unit: fc.constantFrom(...characters), maxLength });
const number = fc
  .tuple(fc.oneof(fc.integer({ min: -999, max: 999 }), fc.integer(), fc.maxSafeInteger()), fc.nat(6))
  .map(([units, scale]) => `${units}`.replace(new RegExp(`(?<=\\d)(?=\\d{${scale || 99}}$)`), '.'));

test('a quotient that does not end has 34 digits, and is rounded once', async () => {
  const fields = '<field code="Z" formula="A / B"/><field code="Y" formula="A / B" format="0.00"/>';
  const { text } = await agreed(PAIR, [CSV, fields], ['2,3', '-1,3000', '100,7']);
  expect(text).toBe(
    `0.${'6'.repeat(33)}7,0.67\n-0.000${'3'.repeat(34)},0.00\n14.28571428571428571428571428571429,14.29\n`,
  );
});

test.each(['half-up', 'half-even', 'down', 'up', 'floor', 'ceiling'])('quotients, rounded %s', async (rounding) => {
  const fields = `<field code="X" formula="A / B"/><field code="W" formula="A / B" format="0.##"/><field code="V" formula="A / B" format="#,#0"/>
    <field code="Q" formula="A / B" scale="5"/><field code="U" formula="@Q * 2"/>
    <field code="T" formula="ROUND(IF(B = 0, 0, A / B), 3, '${rounding}')"/>`;
  const rows = fc.array(fc.tuple(number, number), { minLength: 100, maxLength: 100 });
  await fc.assert(
    fc.asyncProperty(
      rows,
      async (pairs) => void (await agreed(PAIR, [`${CSV} rounding="${rounding}"`, fields], pairs)),
    ),
    runs(3),
  );
});

test('every truncation is counted, and the first are shown', async () => {
  const output = ['format="fixed"', '<field code="A" size="3" overflow="truncate"/>'];
  const { text, truncations, warnings } = await agreed([CSV, '<field code="A"/>'], output, Array(25).fill('abcd'));
  expect(text).toBe('abc\n'.repeat(25));
  expect(truncations).toEqual([{ field: 'out|A', count: 25 }]);
  expect(warnings).toMatchObject([{ code: 'truncated', count: 25, place: { line: 1 } }]);
});

test.each([
  'format="fixed"',
  'format="fixed" widths="bytes"',
  'format="fixed" widths="bytes" encoding="windows-1252"',
  'format="fixed" widths="bytes" encoding="shift_jis"',
  `${CSV} spreadsheet="true"`,
  'format="jsonl"',
])('truncation in %s', async (output) => {
  const rows = fc.array(textOf('aaab  =é€😀', 9), { minLength: 80, maxLength: 80 });
  await fc.assert(
    fc.asyncProperty(rows, fc.integer({ min: 1, max: 5 }), async (lines, size) => {
      await agreed([CSV, '<field code="A"/>'], [output, `<field code="A" size="${size}" overflow="truncate"/>`], lines);
    }),
    runs(5),
  );
});

test('text that is trimmed, required, limited or has a default or a pattern', async () => {
  const rule = (...choices) => fc.constantFrom('', ...choices);
  const rules = fc.tuple(
    rule('trim="true"', 'trim="left"', 'trim="right"', 'trim="false"'),
    rule('required="true"', 'default="none"'),
    rule('align="right"', 'align="center"'),
    rule('', 'pattern="a+b?"', 'pattern="[ab ]{2,3}|0"'),
  );
  const input = fc.constantFrom([CSV, ''], [CSV, 'size="3"'], ['format="fixed"', 'size="4"']);
  const rows = fc.array(textOf('aaab0  \t\0\u00a0é', 4), { minLength: 40, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(rules, input, rows, async (chosen, [format, size], lines) => {
      const fields = `<field code="A" ${size} ${chosen.join(' ')}/>`;
      await agreed([format, fields], ['format="jsonl"', '<field code="A"/>'], lines);
    }),
    runs(60),
  );
});

test("a pattern's automaton accepts just what the regular expression does", () => {
  const atom = fc.tuple(
    fc.constantFrom('a', 'b', ':', '\\d', '\\w', '\\|', '\\(', '[ab]', '[0-9a-]'),
    fc.constantFrom('', '', '', '', '*', '+', '?', '{2}', '{0,2}', '{1,}'),
  );
  const row = fc.array(atom, { minLength: 1, maxLength: 3 }).map((atoms) => atoms.flat().join(''));
  const source = fc
    .tuple(fc.constantFrom('X', '^X$', '(X)', '^(?:X)$'), fc.array(row, { minLength: 1, maxLength: 3 }))
    .map(([form, rows]) => form.replace('X', rows.join('|')));
  fc.assert(
    fc.property(source, fc.array(textOf('aab1:|(-', 4), { minLength: 60 }), (pattern, texts) => {
      const table = automatonOf(pattern);
      fc.pre(table !== undefined);
      const stateAfter = (text) => Buffer.from(text).reduce((state, byte) => table[state * AUTOMATON_ROW + byte], 1);
      const accepted = texts.filter((text) => table[stateAfter(text) * AUTOMATON_ROW + AUTOMATON_ACCEPTS]);
      expect(accepted).toEqual(texts.filter((text) => new RegExp(`^(?:${pattern})$`).test(text)));
    }),
    runs(150),
  );
});

test.each([CSV, 'format="fixed"', 'format="fixed" encoding="cp1140"', 'format="jsonl"'])(
  'numbers between literals in %s',
  async (output) => {
    const patterns = ['0.0%', '#.##‰', '$#,#0.00;($#,#0.00)', '0.00 €', '+0;-0', "#'x';#' CR'", '0;(0.0)', '0;0;nil'];
    const fields = patterns.flatMap((format, index) => [
      `<field code="P${index}" formula="A" format="${format.replace('‰', output.includes('cp') ? '%' : '‰')}" size="32"/>`,
      `<field code="Q${index}" formula="A / B" format="${format.replace('‰', '%')}" size="32"/>`,
    ]);
    const rows = fc.array(fc.tuple(number, number), { minLength: 50, maxLength: 50 });
    await fc.assert(
      fc.asyncProperty(rows, async (pairs) => {
        expect((await agreed(PAIR, [output, fields.join('')], pairs)).records.written).toBeGreaterThan(0);
      }),
      runs(2),
    );
  },
);

test.each([
  'delimiter="||"',
  'delimiter="~|~"',
  'delimiter="¦"',
  'delimiter="| "',
  'terminator="~|"',
  'terminator="||" newline="none"',
])('rows with %s', async (input) => {
  const mark = /"(.*?)"/.exec(input)[1];
  const isCounted = input.includes('none');
  const value = fc.oneof(
    textOf('aaab|~ é', 4),
    textOf('a|~\n"', 4).map((text) => `"${text.replaceAll('"', '""')}"`),
  );
  const row = fc.tuple(value, value, value).map((values) => values.join(mark) + (input.includes('term') ? mark : ''));
  const fields = '<field code="A"/><field code="B"/><field code="C"/>';
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 30, maxLength: 30 }), async (lines) => {
      const given = isCounted ? [lines.join('').replace(/[|~](?<!\|\|)(?!\|)/g, 'c')] : lines;
      await agreed([`format="delimited" encoding="utf-8" ${input}`, fields], ['format="jsonl"', fields], given);
    }),
    runs(8),
  );
});

test.each(['float 4', 'float 8', 'ibm-float 4', 'ibm-float 8'])('%s, written and read', async (kind) => {
  const [usage, size] = kind.split(' ');
  const stored = [
    'format="fixed" encoding="cp037" newline="none" widths="bytes"',
    `<field code="A" type="Numeric" usage="${usage}" size="${size}"/>`,
  ];
  const plain = [CSV, '<field code="A" type="Numeric"/>'];
  const short = fc
    .tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.nat(8))
    .map(([units, scale]) => (units / 10 ** scale).toFixed(scale));
  const numbers = fc.array(fc.oneof(short, number, fc.constantFrom('0', '1', '16', '0.0625', '255.999', '0.1')), {
    minLength: 100,
    maxLength: 100,
  });
  await fc.assert(
    fc.asyncProperty(numbers, fc.integer({ min: 1, max: 255 }), async (lines, change) => {
      const written = Buffer.from(
        (await agreed(plain, [`${stored[0]} rounding="half-even"`, stored[1]], lines)).text,
        'latin1',
      );
      const neighbours = written.map((byte, index) => ((index + 1) % size === 0 ? byte + change : byte));
      const { records } = await agreed(stored, plain, Buffer.concat([written, neighbours, Buffer.alloc(8, 0x40)]));
      expect(records.written).toBeGreaterThan(199);
    }),
    runs(2),
  );
});
