import { expect, it } from 'vitest';
import { bare, codes, load, mistakes, modelOf } from './load';

const TEMPLATE = '<layout><lookup code="t" file="t.csv" key="State code" value="Name"/></layout>';
const ENTRIES = [
  { key: '01', value: 'Zoë' },
  { key: 'PA', value: 'a, "b";\nc' },
];
const clean = 'State code,Name\n01,Zoë\nPA,"a, ""b"";\nc"\n';
const using = (delimiter) => `Name${delimiter}STATE_CODE\nZoë${delimiter}01\n"a, ""b"";\nc"${delimiter}PA`;

it.each([
  ['a clean file', clean, []],
  ['a mark and CRLF', `\ufeff${clean.replace(/(?<!;)\n/g, '\r\n')}\x1a`, []],
  ['UTF-16 with tabs', Buffer.from(using('\t'), 'utf16le'), []],
  ['windows-1252', Buffer.from(clean, 'latin1'), ['guessed-encoding']],
  ['semicolons', using(';'), []],
  ['a heading on two lines', clean.replace('Name', 'Name,"Long\nnote"'), []],
  ['NUL bytes that fill the last block', `${clean}\0\0\0`, []],
  ['pipes', using('|'), []],
  ['a sep line', `sep=~\n${using('~')}`, []],
  ['a title', `"States, by Name\n\n${clean}`, ['skipped-title']],
  ['blank rows and a repeated row', `\n,\n${clean}\n,,\n01,Zoë,\n`, []],
])('reads a lookup file with %s', (_, content, warnings) => {
  const { model, diagnostics } = load(TEMPLATE, { 't.csv': content });
  expect(bare(model.lookups[0].entries)).toEqual(ENTRIES);
  expect(diagnostics.map(({ code, severity }) => `${severity} ${code}`)).toEqual(
    warnings.map((code) => `warning ${code}`),
  );
});

it.each([
  [`${clean}01,Zoe`, /^t.csv:5 duplicate-key: the key "01" gives "Zoe" here, but "Zoë" at t.csv:2/],
  [`${clean}TX,Austin, Texas`, /^t.csv:5 wrong-field-count: the row has 3 values/],
  [`${clean}TX`, /^t.csv:5 wrong-field-count/],
  [`${clean}TX,"Texas\nOH,Ohio`, /^t.csv:5 unclosed-qualifier/],
  [`${clean}TX,"Texas\nOH,"Ohio"`, /^t.csv:5 unclosed-qualifier/],
  ['State code;Nmae\n', /^t.xml:1:63 missing-column.*did you mean Nmae/],
  ['State code,Name,name\n', /duplicate-column/],
  ['\n', /empty-file/],
  ['PK\x03\x04', /workbook/],
])('refuses the lookup file %j', (content, message) => {
  expect(mistakes(TEMPLATE, { 't.csv': content })).toEqual([expect.stringMatching(message)]);
});

it('reads entries in place', () => {
  const { lookups } = modelOf(
    '<layout><lookup code="t"><entry key="" value="none"/><entry><key>__proto__</key></entry></lookup></layout>',
  );
  expect(lookups).toEqual([
    {
      code: 't',
      entries: [
        { key: '', value: 'none' },
        { key: '__proto__', value: '' },
      ],
    },
  ]);
});

it('reports what a lookup lacks, and a file past the limit', () => {
  expect(codes(TEMPLATE)).toEqual(['missing-file']);
  expect(codes(TEMPLATE, { 't.csv': clean }, { lookupSize: 5 })).toEqual(['limit-exceeded']);
  expect(codes(TEMPLATE.replace(' value="Name"', ''), { 't.csv': clean })).toEqual(['missing-property']);
  expect(codes('<layout><lookup code="t" key="a"><entry value="b"/></lookup></layout>')).toEqual(
    Array(2).fill('missing-property'),
  );
});
