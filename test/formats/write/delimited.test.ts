import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { copying } from '../read/converting';
import { hex } from '../../support/outcome';
import { write, written } from './writing';

const CSV = 'format="delimited"';
const PAIR = '<field code="A"/><field code="B"/>';

test.each([
  ['', ['x, y', 'say "hi"'], '"x, y","say ""hi"""\n'],
  ['delimiter=";" newline="crlf"', ['x, y', 'one\ntwo'], 'x, y;"one\ntwo"\r\n'],
  ['quote="always"', ['a', null], '"a",""\n'],
  ['quote="nonempty"', ['a', null], '"a",\n'],
  ['quote="never"', ['5" nail', 'b'], '5" nail,b\n'],
  ['escape="\\\\"', ['a"b\\', 'c\\d'], '"a\\"b\\\\",c\\d\n'],
  ['qualifier="$"', ['a$b', '"'], '$a$$b$,"\n'],
  ['delimiter="||"', ['a|', 'b|c'], '"a|"||b|c\n'],
  ['terminator="|" newline="none" qualifier="none"', ['a\n', null], 'a\n||'],
  ['comment="#"', ['#1', '#2'], '"#1",#2\n'],
  ['spreadsheet="true"', ['=1+1', '@a,b'], `'=1+1,"'@a,b"\n`],
  ['spreadsheet="true"', ['\n=1+1', '＝1'], `"'\n=1+1",'＝1\n`],
  ['endmark="/"', ['a', 'b/c'], 'a,"b/c"/\n'],
  ['headings="true" bom="true"', ['a', 'b'], '\ufeffA,B\na,b\n'],
])('%s', async (properties, values, expected) => {
  expect(await write(`${CSV} ${properties}`, PAIR, values)).toBe(expected);
});

test.each([
  ['quote="never"', 'a,b', /^unquotable-value: "a,b" holds the delimiter ",".*quote="auto"/],
  ['qualifier="none"', 'a\nb', /holds a line end.*give the output a qualifier/],
  ['qualifier="none" delimiter="||"', 'a|', /would run into the delimiter/],
  ['encoding="windows-1252"', 'Łódź', /U\+0141/],
])('%s refuses what would break the record', async (properties, value, fault) => {
  expect(await write(`${CSV} ${properties}`, PAIR, [value, 'b'])).toMatch(fault);
});

test('a lone blank value is quoted, so that its record is not taken for a blank line', async () => {
  expect(await write(CSV, '<field code="A"/>', [null], [' '], [' a'])).toBe('""\n" "\n a\n');
});

test('a number is quoted only when it holds the delimiter, and never gets a spreadsheet guard', async () => {
  const fields = '<field code="N" type="Numeric" format="#,##0"/><field code="M" type="Numeric"/>';
  const records = [
    ['1234', '-5'],
    ['12', null],
  ];
  expect(await write(`${CSV} spreadsheet="true"`, fields, ...records)).toBe('"1,234",-5\n12,\n');
});

test('size is only a maximum', async () => {
  expect(await write(CSV, '<field code="A" size="3"/>', ['a'])).toBe('a\n');
  expect(await write(CSV, '<field code="A" size="3"/>', ['abcd'])).toMatch(/^overflow/);
});

test('headings are heading, name or code, with repetitions numbered', async () => {
  const fields = '<field code="A" heading="a,1" name="x"/><field code="B" name="Bee"/><field code="C" repeat="2"/>';
  expect(await write(`${CSV} headings="true"`, fields)).toBe('"a,1",Bee,C 1,C 2\n');
});

test('a greedy value may hold the delimiter, and takes no end mark', async () => {
  const fields = '<field code="A"/><field code="Text" greedy="true"/>';
  expect(await write(`${CSV} endmark="/"`, fields, ['16', 'a, b/c'], ['16', null])).toBe('16,a, b/c\n16,/\n');
});

test('the buffer grows for long values', async () => {
  const long = 'a"é'.repeat(60_000);
  expect(await write(CSV, PAIR, ['x', long], [long, 'y'])).toBe(
    `x,"${long.replaceAll('"', '""')}"\n"${long.replaceAll('"', '""')}",y\n`,
  );
});

test.each([
  ['windows-1252', '€é', '80E92C620A'],
  ['shift_jis', '日', '93FA2C620A'],
  ['utf-16be" bom="true', '€', 'FEFF20AC002C0062000A'],
])('encoding %s', async (encoding, text, expected) => {
  expect(hex((await written(`${CSV} encoding="${encoding}"`, PAIR, [[text, 'b']])).bytes)).toBe(expected);
});

test.each([
  ['', String.raw`"a\\",b\c,"d\\\\e"`],
  ['quote="never"', String.raw`a\\,b\c,d\\\\e`],
])('an escape that a reader would obey is itself escaped: %s', async (property, expected) => {
  const fields = '<field code="A"/><field code="B"/><field code="C"/>';
  const dialect = String.raw`format="csv" escape="\\"`;
  const row = `${String.raw`a\|b\c|d\\e`}\n`;
  const { text } = await convert(copying('format="csv" delimiter="|"', fields, `${dialect} ${property}`), row);
  expect([text, (await convert(copying(dialect, fields), text)).text]).toEqual([`${expected}\n`, row]);
});
