import { expect, test } from 'vitest';
import { write, written } from './writing';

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
  ['size="6" type="Numeric"', '-25.0', ' -25.0'],
  ['size="6" type="Numeric" align="left"', '34', '34    '],
  ['size="6" type="Numeric" pad="0"', '-12', '-00012'],
  ['size="6" type="Numeric" pad="0" align="left"', '12', '000012'],
  ['size="6" type="Numeric" pad="0"', null, '      '],
  ['size="6" type="Numeric" pad="0" null="N/A"', null, '   N/A'],
  ['size="6" type="Numeric" pad="0" scale="2"', '1.005', '000101'],
  ['size="6" type="Numeric" pad="0" scale="2"', '-0.001', '000000'],
  ['size="6" type="Numeric" pad="0" sign="trailing"', '-12', '00012-'],
  ['size="6" type="Numeric" pad="0" sign="overpunch"', '-120', '00012}'],
  ['size="6" type="Numeric" pad="0" sign="leading-overpunch"', '12', '{00012'],
  ['size="9" type="Numeric" format="#,##0.00" decimal=","', '1234.565', ' 1.234,57'],
  ['size="8" type="Date" format="YYYYMMDD"', '2026-01-31', '20260131'],
  ['size="8" type="Date" format="YYYYMMDD" pad="0"', null, '00000000'],
  ['size="8" type="Date" format="YYYYMMDD" align="right"', '865289', '  865289'],
  ['size="2" type="Boolean" format="Y/N"', false, 'N '],
])('a field with %s: case %#', async (properties, value, expected) => {
  expect(await write(FIXED, `<field code="A" ${properties}/>`, [value])).toBe(`${expected}\n`);
});

test.each([
  ['size="5"', 'Chiara', /^overflow: "Chiara" has 6 characters, and the field holds 5 .*truncate/],
  ['size="4" type="Numeric"', '10000', /^overflow: "10000" .*never truncated/],
  ['size="4" type="Date"', '2026-01-31', /^overflow: "2026-01-31"/],
  ['size="5"', 'a\nb', /^line-end-in-value/],
  ['size="5" required="true"', '  ', /^required-value/],
  ['size="5" pattern="\\d+"', '12a', /^pattern-mismatch: "12a"/],
  ['size="5" values="TX,CA"', 'NY', /^value-not-allowed: "NY"/],
  ['size="5" type="Numeric" sign="none"', '-1', /^negative-unsigned/],
])('a field with %s refuses a value', async (properties, value, fault) => {
  expect(
    await write(
      `${FIXED}${properties.includes('type') ? ' overflow="truncate"' : ''}`,
      `<field code="A" ${properties}/>`,
      [value],
    ),
  ).toMatch(fault);
});

test('truncation is reported each time, and never cuts a character', async () => {
  const layout = `${FIXED} widths="bytes" overflow="truncate"`;
  const { bytes, diagnostics } = await written(layout, '<field code="A" size="3"/>', [['Zoë'], ['ab'], ['abcd']]);
  expect(bytes.toString()).toBe('Zo \nab \nabc\n');
  expect(diagnostics).toMatchObject([
    {
      code: 'truncated',
      message: expect.stringMatching(/^"Zoë" has 4 bytes/),
      count: 2,
      examples: [{ value: 'abcd' }],
    },
  ]);
});

test('gaps and the rest of the section are spaces', async () => {
  const fields = '<field code="A" start="3" size="1"/><field code="B" start="30" size="1"/>';
  const { bytes } = await written(FIXED, fields, [['a', 'b']], { section: 'size="60"' });
  expect(bytes.toString()).toBe(`  a${' '.repeat(26)}b${' '.repeat(30)}\n`);
});

test('a record of varying length is padded to its size, and may not outgrow it', async () => {
  const of = (...records) => written(FIXED, '<field code="A" size="2" repeat="*"/>', records, { section: 'size="5"' });
  expect((await of({ A: ['é'] }, { A: ['a', 'b'] })).bytes.toString()).toBe('é    \na b  \n');
  expect((await of({ A: ['a', 'b', 'c'] })).fault).toMatch(/^record-too-long/);
});

test('a delimiter goes between fields, and a terminator after each', async () => {
  const fields = '<field code="A" size="2"/><field code="B" size="2" repeat="*"/>';
  expect(await write(`${FIXED} delimiter=";"`, fields, ['a', ['b', 'c']], ['d', []])).toBe('a ;b ;c \nd \n');
  expect(await write(`${FIXED} terminator="|" newline="crlf"`, fields, ['a', ['b']])).toBe('a |b |\r\n');
});

test('a line end is data where records are cut by length', async () => {
  expect(await write(`${FIXED} newline="none"`, '<field code="A" size="4"/>', ['a\nb'], ['c'])).toBe('a\nb c   ');
});

test('remarks and filler are records', async () => {
  const section = 'remarks="Totals" printremarks="true"';
  const { bytes } = await written(`${FIXED} block="2" filler="9"`, '<field code="A" size="4"/>', [['a']], { section });
  expect(bytes.toString()).toBe('Totals\na   \n9999\n');
});

test('a custom type formats its own values, and its refusal is a fault', async () => {
  const format = (value) => (value > 0 ? `#${Number(value).toString(16)}` : expect.fail('not positive'));
  const types = { hex: { type: 'Numeric', format, parse: String } };
  const of = (value) => written(FIXED, '<field code="A" size="4" type="hex"/>', [[value]], { types });
  expect((await of('255')).bytes.toString()).toBe(' #ff\n');
  expect((await of('0')).fault).toMatch(/^invalid-value: "0" cannot be written as hex: not positive/);
});

test.each([
  ['size="9" type="Numeric" format="0.00"', '10.005', '10.01'],
  ['size="9" type="Numeric" scale="2" rounding="floor"', '-0.001', '-0.01'],
  ['size="4" type="Numeric" usage="packed"', '2.5', '3'],
  ['size="8" type="Date" format="YYYYMMDD"', '2026-01-31T08:00:00', '2026-01-31'],
  ['size="3" trim="true" overflow="truncate"', ' Chiara', 'Chi'],
])('a formula sees a field with %s as it is written', async (properties, value, expected) => {
  const fields = `<field code="A" ${properties}/><field code="B" size="10" type="Char" formula="@A"/>`;
  const sources = `<field code="A" ${/type="\w+"/.exec(properties) ?? ''}/>`;
  const { bytes } = await written(`${FIXED} encoding="iso-8859-1" newline="none"`, fields, [[value]], { sources });
  expect(bytes.subarray(-10).toString()).toBe(expected.padEnd(10));
});
