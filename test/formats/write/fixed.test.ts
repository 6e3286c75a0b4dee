import { expect, test } from 'vitest';
import { date, layoutOf, number, outcome, write } from './harness';

const FIXED = 'format="fixed"';

test.each([
  ['size="6"', 'Zoë', 'Zoë   '],
  ['size="6" align="right"', '𠮷田', '    𠮷田'],
  ['size="6" align="center" pad="*"', 'x', '**x***'],
  ['size="6" pad="*"', null, '      '],
  ['size="6" null="N/A"', null, 'N/A   '],
  ['size="3"', 'ab    ', 'ab '],
  ['size="3" overflow="extend"', 'abcde  ', 'abcde'],
  ['size="4" trim="left"', '  ab', 'ab  '],
  ['size="6" type="Numeric"', number('-25.0'), ' -25.0'],
  ['size="6" type="Numeric" align="left"', number('34'), '34    '],
  ['size="6" type="Numeric" pad="0"', number('-12'), '-00012'],
  ['size="6" type="Numeric" pad="0" align="left"', number('12'), '000012'],
  ['size="6" type="Numeric" pad="0"', null, '      '],
  ['size="6" type="Numeric" pad="0" null="N/A"', null, '   N/A'],
  ['size="6" type="Numeric" pad="0" scale="2"', number('1.005'), '000101'],
  ['size="6" type="Numeric" pad="0" scale="2"', number('-0.001'), '000000'],
  ['size="6" type="Numeric" pad="0" sign="trailing"', number('-12'), '00012-'],
  ['size="6" type="Numeric" pad="0" sign="overpunch"', number('-120'), '00012}'],
  ['size="6" type="Numeric" pad="0" sign="leading-overpunch"', number('12'), '{00012'],
  ['size="9" type="Numeric" format="#,##0.00" decimal=","', number('1234.565'), ' 1.234,57'],
  ['size="8" type="Date" format="YYYYMMDD"', date('2026-01-31'), '20260131'],
  ['size="8" type="Date" format="YYYYMMDD" pad="0"', null, '00000000'],
  ['size="8" type="Date" format="YYYYMMDD" align="right"', '865289', '  865289'],
  ['size="2" type="Boolean" format="Y/N"', false, 'N '],
])('a field with %s: case %#', (properties, value, expected) => {
  expect(write(FIXED, `<field code="A" ${properties}/>`, [value])).toBe(`${expected}\n`);
});

test.each([
  ['size="5"', 'Chiara', /^overflow: "Chiara" has 6 characters, and the field holds 5 .*truncate/],
  ['size="4" type="Numeric"', number('10000'), /^overflow: "10000" .*never truncated/],
  ['size="4" type="Date"', date('2026-01-31'), /^overflow: "2026-01-31"/],
  ['size="5"', 'a\nb', /^line-end-in-value/],
  ['size="5" required="true"', '  ', /^required-value/],
  ['size="5" pattern="\\d+"', '12a', /^pattern-mismatch: "12a"/],
  ['size="5" values="TX,CA"', 'NY', /^value-not-allowed: "NY"/],
  ['size="5" type="Numeric" sign="none"', number('-1'), /^negative-unsigned/],
])('a field with %s refuses a value', (properties, value, fault) => {
  expect(
    write(`${FIXED}${properties.includes('type') ? ' overflow="truncate"' : ''}`, `<field code="A" ${properties}/>`, [
      value,
    ]),
  ).toMatch(fault);
});

test('truncation is reported each time, and never cuts a character', () => {
  const layout = layoutOf(`${FIXED} widths="bytes" overflow="truncate"`, '<field code="A" size="3"/>');
  const { bytes, warnings } = outcome(layout, [['Zoë'], ['ab'], ['abcd']]);
  expect(bytes.toString()).toBe('Zo \nab \nabc\n');
  expect(warnings).toEqual([expect.stringMatching(/^truncated: "Zoë" has 4 bytes/), expect.stringMatching(/"abcd"/)]);
});

test('gaps and the rest of the section are spaces', () => {
  const layout = layoutOf(
    FIXED,
    '<field code="A" start="3" size="1"/><field code="B" start="30" size="1"/>',
    'size="60"',
  );
  expect(outcome(layout, [['a', 'b']]).bytes.toString()).toBe(`  a${' '.repeat(26)}b${' '.repeat(30)}\n`);
});

test('a record of varying length is padded to its size, and may not outgrow it', () => {
  const layout = layoutOf(FIXED, '<field code="A" size="2" repeat="*"/>', 'size="5"');
  expect(outcome(layout, [[['é']], [['a', 'b']]]).bytes.toString()).toBe('é    \na b  \n');
  expect(outcome(layout, [[['a', 'b', 'c']]]).fault).toMatch(/^record-too-long/);
});

test('a delimiter goes between fields, and a terminator after each', () => {
  const fields = '<field code="A" size="2"/><field code="B" size="2" repeat="*"/>';
  expect(write(`${FIXED} delimiter=";"`, fields, ['a', ['b', 'c']], ['d', []])).toBe('a ;b ;c \nd \n');
  expect(write(`${FIXED} terminator="|" newline="crlf"`, fields, ['a', ['b']])).toBe('a |b |\r\n');
});

test('a line end is data where records are cut by length', () => {
  expect(write(`${FIXED} newline="none"`, '<field code="A" size="4"/>', ['a\nb'], ['c'])).toBe('a\nb c   ');
});

test('remarks and filler are records', () => {
  const layout = layoutOf(`${FIXED} block="10" filler="9"`, '<field code="A" size="4"/>');
  const { bytes } = outcome(layout, [], (writer, code) => [
    writer.emitRemarks(code, 'Totals'),
    writer.emitFiller(code),
  ]);
  expect(bytes.toString()).toBe('Totals\n9999\n');
});

test('a custom type formats its own values, and its refusal is a fault', () => {
  const format = (value) => (value.units > 0n ? `#${value.units.toString(16)}` : expect.fail('not positive'));
  const extensions = { functions: new Map(), types: new Map([['hex', { type: 'Numeric', format, parse: number }]]) };
  const layout = layoutOf(FIXED, '<field code="A" size="4" type="hex"/>', '', extensions);
  expect(outcome(layout, [[number('255')]]).bytes.toString()).toBe(' #ff\n');
  expect(outcome(layout, [[number('0')]]).fault).toBe('invalid-value: "0" cannot be written as hex: not positive');
});
