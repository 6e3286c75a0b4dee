import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { afterAll, describe, expect, test } from 'vitest';
import { convert, defineLayout, field, section } from '../../src/index';

const folder = mkdtempSync(`${tmpdir()}/small-`);
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(`${folder}/def.txt`, 'FIELD NAME  FORMAT\nFULL NAME  A(4)\nCOUNT  9(3)\n');
writeFileSync(
  `${folder}/gaps.xml`,
  '<layout ver="1.0" format="fixed"><section code="d" isdetail="true"><field code="Count" start="1" size="2"/><field code="Extra" start="4" size="1"/></section></layout>',
);
const CSV = 'count,Extra,Full name\n42,1,Ada\n7,2,Bo\n';
const run = async (template, input = CSV) =>
  (await convert(template, Buffer.from(input), { templates: [folder] })).text;
const to = (output) => `<setting ver="1.0"><input format="csv" headings="true"/>${output}</setting>`;

// prettier-ignore
test.each([
  ['a definition table alone', 'def.txt', 'Ada  42\nBo    7\n'],
  ['a delimiter beside it', to('<output layout="def.txt" delimiter="|"/>'), 'Ada | 42\nBo  |  7\n'],
  ['a delimiter for which there are gaps', to('<output layout="gaps" delimiter="|"/>'), '42|1\n7 |2\n'],
  ['no last line end', to('<output layout="def.txt" newline="crlf" finalnewline="false"/>'), 'Ada  42\r\nBo    7'],
  ['columns that formulas name', to('<output layout="def.txt" sort="Extra DESC"><section><field code="COUNT" formula="LEN(row|Count)"/></section></output>'), 'Bo    1\nAda   2\n'],
  ['a default for a missing column', to('<output format="csv"><section code="o" each="row"><field code="N" source="Full name"/><field code="Town" default="none"/></section></output>'), 'Ada,none\nBo,none\n'],
])('a CSV file whose columns are not listed: %s', async (_name, template, output) => {
  expect(await run(template)).toBe(output);
});

test('a column that the layout needs is missed', async () => {
  await expect(run('def.txt', 'Count\n1\n')).rejects.toThrow(/no column "FULL NAME"/);
});

test.each([
  ['a,bb,c\n"x\ny",,z\n,1,\n', 'a    bb  c\nx y      z\n     1\n'],
  ['a;;c\nd;;f;g\n', 'a    c\nd    f  g\n'],
  [`${'a,'.repeat(21)}b\n`, `${'a  '.repeat(21)}b\n`],
])('%j as aligned columns', async (input, output) => {
  expect(await run('csv-to-columns', input)).toBe(output);
});

describe('layouts in code', () => {
  const fields = [field.text('a', 5), field.text('b', 2)];
  const inBytes = defineLayout({ widths: 'bytes', fields });

  test.each([
    ['12\n4567\nabcdefg\n', ['12\n45', 'abcde'], ['line-end-in-record']],
    ['é\r\n567\r\nabcdefg', ['é\r\n5', 'abcde'], ['line-end-in-record']],
    [`${'abcdefg\n'.repeat(9000)}12\n4567\n`, [...Array(9000).fill('abcde'), '12\n45'], ['line-end-in-record']],
    ['12\n4567\nabc\n', ['12', '4567', 'abc'], []],
    ['abc\nde\n', ['abc', 'de'], []],
  ])('a record that is measured in bytes may hold a line end: %#', async (text, values, warnings) => {
    let codes;
    const records = await inBytes.parse(text, {
      onReport: (report) => (codes = report.warnings.map(({ code }) => code)),
    });
    expect([records.map(({ a }) => a), codes]).toEqual([values, warnings]);
  });

  test.each([
    ['', '', 'abcde,fg\n12,\n4567,\n', [['line-end-in-record', 2]]],
    ['newline="none"', 'size="8"', 'abcde,fg\n"12\n45",67\n', []],
  ])('a template joins short lines only if it cuts by length: %s', async (layout, size, output, warnings) => {
    const { text, report } = await convert(
      `<setting><input format="fixed" widths="bytes" ${layout}><section code="r" isdetail="true" ${size}>
        <field code="A" size="5"/><field code="B" size="2"/></section></input>
      <output format="csv"><section each="r"><field code="A"/><field code="B"/></section></output></setting>`,
      Buffer.from('abcdefg\n12\n4567\n'),
    );
    expect([text, report.warnings.map(({ code, place }) => [code, place.line])]).toEqual([output, warnings]);
  });

  test('an alias may hold a comma', async () => {
    const layout = defineLayout({
      format: 'delimited',
      headings: true,
      fields: [field.text('a', { aliases: ['Name, first'] })],
    });
    expect(await layout.parse('Name,"Name, first"\nLi,Bo\n')).toEqual([{ a: 'Bo' }]);
  });

  test('a total that a workbook skips gets no warning', async () => {
    const { bytes } = await convert(
      to(
        '<output format="xlsx" headings="true"><section each="row"><field code="Name"/><field code="N" type="Numeric"/></section></output>',
      ),
      Buffer.from('Name,N\nAl,1\nBo,2\nTotal,3\n'),
    );
    const { text, report } = await convert(
      `<setting><input format="xlsx" headings="true" skipwhen="MATCHES(LINE(), '^&quot;Total')"/>
      <output format="csv"><section each="row"><field code="Name"/></section></output></setting>`,
      bytes,
    );
    expect([text, report.warnings]).toEqual(['Al\nBo\n', []]);
  });

  test('a section that occurs once may be an array of one', async () => {
    const layout = defineLayout({
      finalnewline: false,
      sections: [section('top', { fields }), section('rows', { many: true, fields })],
    });
    expect(await layout.generate({ top: [{ a: 'T' }], rows: [{ b: 'xy' }] })).toBe('T      \n     xy');
    await expect(layout.generate({ top: [{}, {}] })).rejects.toThrow(/top\[1\]: there may be at most 1/);
    await expect(layout.generate({ top: [] })).rejects.toThrow(/top is missing/);
    expect(layout.warnings).toEqual([]);
  });

  test('a file that is missing is called the input', async () => {
    await expect(inBytes.parse({ file: `${folder}/none.txt` })).rejects.toThrow(/the input ".*" does not exist/);
  });
});
