import { describe, expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { runCases } from '../../../src/testing';
import { folderWith, ORDERS, ordersTemplate, output } from '../../node/run/fixtures';

/** What `test` says once the template `before` has become `after`. */
async function differences(before, after, input = ORDERS) {
  const { bytes } = await convert(before, input);
  return against(after, bytes, input);
}

async function against(template, expected, input = ORDERS) {
  const folder = folderWith({ 't.xml': template, 't.cases/a/input.txt': input, 't.cases/a/expected.out': expected });
  const { cases } = await runCases(folder.root);
  return cases[0].diagnostics.map(({ message }) => message);
}

const layout = (properties, amount = '', more = '') =>
  ordersTemplate(`<output ${properties}><section code="row" isdetail="true" ${more}>
    <field code="Id" size="3"/><field code="Name" size="5"/><field code="Amount" size="6" ${amount}/></section></output>`);
const CENT_MORE = `formula="IF(Id = 2, Amount + 0.01, Amount)"`;

describe('a changed value is named by its field', () => {
  test.each([
    ['format="fixed"', '', 'line 2, row|Amount, columns 9-14'],
    ['format="fixed" newline="none"', 'scale="2"', 'line 2, row|Amount, columns 9-14'],
    [
      'format="fixed" newline="rdw" encoding="cp037" widths="bytes"',
      'scale="2" usage="packed"',
      'line 2, row|Amount, columns 9-14',
    ],
    ['format="fixed" newline="crlf" encoding="utf-16le" bom="true"', '', 'line 2, row|Amount, columns 9-14'],
    ['format="csv"', '', 'line 2, row|Amount, columns 9-12'],
    ['format="csv" headings="true" delimiter=";" decimal=","', '', 'line 3, row|Amount, columns 9-12'],
    ['format="csv" terminator="|" newline="none"', '', 'row|Amount, columns 9-12'],
    ['format="jsonl"', '', 'line 2, row|Amount, columns 33-36'],
    ['format="json"', '', 'line 3, row|Amount'],
    ['format="xlsx" headings="true"', '', 'line 3, row|Amount'],
  ])('%s %s', async (properties, amount, place) => {
    const found = await differences(layout(properties, amount), layout(properties, `${amount} ${CENT_MORE}`));
    expect(found).toHaveLength(1);
    expect(found[0]).toContain(place);
    expect(found[0]).toMatch(/: expected 2.25, got 2.26$/);
    expect(await differences(layout(properties, amount), layout(properties, amount))).toEqual([]);
  });
});

test('sections that no mark tells apart are still known', async () => {
  const template = (total) =>
    ordersTemplate(`<output format="fixed">
      <section code="top"><field code="Title" value="ORDERS" size="8"/></section>
      <section code="row" isdetail="true"><field code="Name" size="5"/><field code="Amount" size="6"/></section>
      <section code="end"><field code="Count" formula="COUNT(order)" size="2"/><field code="Total" formula="${total}" size="7"/></section>
    </output>`);
  expect(await differences(template('SUM(Amount)'), template('MAX(Amount)'))).toEqual([
    'line 4, end|Total, columns 3-9: expected 12.75, got 10.50',
  ]);
});

test('a record more or less is one difference', async () => {
  const input = Array.from({ length: 200 }, (_, index) => `${String(index).padStart(3, '0')}Ada  01050\n`).join('');
  const [all, fewer] = [layout('format="csv"'), layout('format="csv"', '', 'when="Id &lt;> 7"')];
  expect(await differences(all, fewer, input)).toEqual(['line 8, row: expected "7,Ada,10.50", got no such record']);
  expect(await differences(fewer, all, input)).toEqual(['line 8, row: expected no such record, got "7,Ada,10.50"']);
});

test('a long list is cut short, but names every field that differs', async () => {
  const input = Array.from({ length: 50 }, (_, index) => `${String(index).padStart(3, '0')}Ada  01050\n`).join('');
  const fields = `<field code="Id"/><field code="Name" formula="IF(Id = 49, 'Eve', Name)"/><field code="Amount" formula="-Amount"/>`;
  const found = await differences(ordersTemplate(), ordersTemplate(output('', fields)), input);
  expect(found.slice(-2)).toEqual([
    'line 50, row|Name, columns 4-6: expected "Ada", got "Eve"',
    '30 more differences of the same kinds',
  ]);
});

test('a repetition is named', async () => {
  const template = (formula) => `<setting ver="1.0">
    <input format="fixed"><section code="a" isdetail="true"><field code="N" type="Numeric" size="1" repeat="3"/></section></input>
    <output format="fixed"><section code="b" isdetail="true"><field code="N" size="2" repeat="3" formula="${formula}"/></section></output>
  </setting>`;
  expect(await differences(template('N'), template('LEAST(N, 5)'), '129\n')).toEqual([
    'line 1, b|N[3], columns 5-6: expected 9, got 5',
  ]);
});

test.each([
  ['1,Ada ,10.50\n2,Grace,2.25\n', 'line 1, row|Name, columns 3-6: expected "Ada ", got "Ada"'],
  ['1,Ada\u00a0,10.50\n2,Grace,2.25\n', 'expected "Ada<U+00A0>", got "Ada"'],
  ['1,A\u200bda,10.50\n2,Grace,2.25\n', 'expected "A<U+200B>da", got "Ada"'],
  ['1,Ada\t,10.50\n2,Grace,2.25\n', 'expected "Ada\\t", got "Ada"'],
  ['1,Ada,10.5\n2,Grace,2.25\n', 'row|Amount, columns 7-10: expected "10.5", got "10.50"'],
  ['1,Ada,ten\n2,Grace,2.25\n', 'expected "ten", got 10.50'],
  ['1,"Ada",10.50\n2,Grace,2.25\n', '\\"Ada\\"'],
  ['1,Ada,10.50\r\n2,Grace,2.25\r\n', 'only the line ends differ, first at line 1: expected "\\r\\n", got "\\n"'],
  ['1,Ada,10.50\n2,Grace,2.25', 'line 2, column 13: expected "2,Grace,2.25", got "2,Grace,2.25\\n"'],
  ['\ufeff1,Ada,10.50\n2,Grace,2.25\n', 'line 1, column 1: expected "<U+FEFF>1,Ada'],
  ['1,Ada,10.50\n\n2,Grace,2.25\n', 'line 2: expected "\\n", got no such line'],
  ['1,"Ada,10.50\n2,Grace,2.25\n', 'line 1, column 3: expected'],
])('what is hard to see is spelt out: %j', async (expected, message) => {
  const found = await against(ordersTemplate(), expected);
  expect(found).toHaveLength(1);
  expect(found[0]).toContain(message);
});

test('a new column shows in the headings and in each record', async () => {
  const template = (fields) => ordersTemplate(output('headings="true"', fields));
  const found = await differences(template('<field code="Id"/>'), template('<field code="Id"/><field code="Name"/>'));
  expect(found[0]).toBe('line 1, column 3: expected "Id\\n", got "Id,Name\\n"');
  expect(found[1]).toMatch(/^line 2, row\|Name.*: expected empty, got "Ada"$/);
});

test('a workbook that differs only in a heading fails', async () => {
  const template = (heading) =>
    ordersTemplate(
      `<output format="xlsx" headings="true"><section code="row" isdetail="true"><field code="Id" heading="${heading}"/></section></output>`,
    );
  expect(await differences(template('Id'), template('ID'))).toEqual([expect.stringContaining('headings')]);
});
