import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { execute } from '../../../src/engine/execute/execute';
import { convert, TemplateError } from '../../../src/index';
import { memoryInput } from '../../../src/node/input/input';
import { openTemplate } from '../../../src/node/load/open-template';
import { nowhere } from '../../../src/node/output/destination';
import { explain } from '../../../src/tools/explain/explain';
import { renderExplanation } from '../../../src/tools/explain/render-explanation';
import { findCases, readCase } from '../../../src/tools/test/find-cases';
import { trialOf } from '../../../src/tools/test/run-case';
import { folderWith, ORDERS, ordersTemplate, output, refusal, SPLIT, TWO_OUTPUTS } from '../../node/run/fixtures';

function explained(template, input, position, job = {}) {
  const run = (plan) =>
    execute(plan, {
      source: memoryInput(Buffer.from(input)),
      storage: createMemoryStorage(),
      now: '2026-01-31T00:00:00',
      openOutput: nowhere,
      ...job,
    });
  return explain(openTemplate(template).contents.plan, run, position);
}

/** The lines of the derivation. */
async function steps(template, input, position, job) {
  const lines = renderExplanation(await explained(template, input, position, job), 'in');
  return lines.filter((line) => line.includes(' -> ')).map((line) => line.slice(2));
}

const withFields = (fields, properties = '') => ordersTemplate(output(properties, fields));

test('a value is traced through its formula and a lookup file to its columns', async () => {
  const fields = `<field code="Pay" formula="IF(Id > 1, ROUND(Amount * NUMBER(LOOKUP('rates', Name)) / 3, 2), 1 / 0)"/>`;
  const template = ordersTemplate(
    `<lookup code="rates" file="rates.csv" key="Who" value="Rate"/>${output('', fields)}`,
  ).replace('1 / 0', 'Amount');
  const folder = folderWith({ 't.xml': template, 'rates.csv': 'Who,Rate\nAda,1\nGrace,1.1\n' });
  const lines = await steps(folder.path('t.xml'), ORDERS, { line: 2, column: 1 });
  expect(lines.map((line) => line.replace(`${folder.root}/`, ''))).toEqual([
    "IF(Id > 1, ROUND(Amount * NUMBER(LOOKUP('rates', Name)) / 3, 2), Amount) -> 0.83",
    '├─ Id > 1 -> true',
    '│  └─ Id -> 2  (in, line 2, columns 1-3: "002")',
    "└─ ROUND(Amount * NUMBER(LOOKUP('rates', Name)) / 3, 2) -> 0.83",
    "   └─ Amount * NUMBER(LOOKUP('rates', Name)) -> 2.475",
    '      ├─ Amount -> 2.25  (in, line 2, columns 9-13: "00225")',
    "      └─ NUMBER(LOOKUP('rates', Name)) -> 1.1",
    `         └─ LOOKUP('rates', Name) -> "1.1"  (a row of the lookup rates, rates.csv:3)`,
    '            └─ Name -> "Grace"  (in, line 2, columns 4-8)',
  ]);
});

test('a total that is needed ahead shows what it covers, through a sort too', async () => {
  const template = withFields('<field code="Rest" formula="SUM(Amount, Id > 1) - Amount"/>', 'sort="Amount"');
  expect(await steps(template, `${ORDERS}003Eve  00100\n004Bo   00200\n`, { line: 4 })).toEqual([
    'SUM(Amount, Id > 1) - Amount -> -5.25',
    '├─ SUM(Amount, Id > 1) -> 5.25  (over 3 of order read in the file, where its condition holds)',
    '│  ├─ first: Amount -> 1.00  (in, line 3, columns 9-13: "00100")',
    '│  └─ last: Amount -> 2.25  (in, line 2, columns 9-13: "00225")',
    '└─ Amount -> 10.50  (in, line 1, columns 9-13: "01050")',
  ]);
});

test('a control leads to the values as they were written', async () => {
  const template =
    ordersTemplate(`<output format="csv"><section code="row" isdetail="true"><field code="Amount" format="0"/></section>
    <section code="end"><field code="Total" control="SUM(row|Amount)"/></section></output>`);
  const lines = await steps(template, ORDERS, { line: 3, field: 'total' });
  expect(lines[0]).toBe('SUM(row|Amount) -> 13  (over 2 of row written in the file)');
  expect(lines[1]).toMatch(/^├─ first: row\|Amount -> 11 {2}\(as written, /);
  expect(lines[2]).toBe('│  └─ order|Amount -> 10.50  (in, line 1, columns 9-13: "01050")');
});

test('a record that a group lacks is not taken from the group before', async () => {
  const template = `<setting ver="1.0"><input format="csv"><group code="g" isdetail="true">
    <section code="head"><field identifier="H"/></section><section code="memo" min="0"><field identifier="M"/><field code="Text"/></section>
    <section code="item" isdetail="true"><field identifier="I"/></section></group></input>
    <output format="csv"><section code="row" each="item"><field code="Text" source="memo|Text"/><field value="x"/></section></output></setting>`;
  const input = 'H\nM,hello\nI\nH\nI\n';
  expect(await steps(template, input, { line: 1, column: 1 })).toEqual([
    'memo|Text -> "hello"  (in, line 2, columns 3-7)',
  ]);
  expect(await steps(template, input, { line: 2, column: 1 })).toEqual([
    'memo|Text -> empty  (there is no such record here)',
  ]);
});

test('a repetition has its own columns', async () => {
  const template = `<setting ver="1.0">
    <input format="fixed"><section code="a" isdetail="true"><field code="N" type="Numeric" size="1" repeat="3"/></section></input>
    <output format="fixed"><section code="b" isdetail="true"><field code="N" size="2" repeat="3"/><field code="Z" size="2" formula="a|N[2]"/></section></output>
  </setting>`;
  expect((await explained(template, '789\n', { line: 1, column: 5 })).fields).toMatchObject([
    { field: 'b|N[3]', text: ' 9', derivation: { source: { span: { start: 2, length: 1 } } } },
  ]);
  expect(await steps(template, '789\n', { line: 1, column: 7 })).toEqual(['a|N[2] -> 8  (in, line 1, column 2)']);
});

test('lines count the headings, quoted line ends and rejects as the output does', async () => {
  const template = `<setting ver="1.0"><input format="csv"><section code="a" isdetail="true"><field code="T"/><field code="N" type="Numeric"/></section></input>
    <output format="csv" headings="true" newline="crlf"><section code="b" isdetail="true"><field code="T"/><field code="N"/></section></output></setting>`;
  const at = (line, column) =>
    explained(template, '"é\ny",1\nbad,x\nz,2\n', { line, column }, { rejects: () => undefined });
  expect(await at(3, 4)).toMatchObject({ line: 2, fields: [{ field: 'b|N', text: '1' }] });
  expect(await at(4, 1)).toMatchObject({ inputLine: 4, fields: [{ field: 'b|T', text: 'z' }] });
  await expect(at(1, 1)).rejects.toThrow('no record, but headings');
});

test.each([
  ['format="fixed" encoding="cp037" newline="rdw" widths="bytes"', 'usage="packed" scale="2"', 6, '00 00 00 00 22 5C'],
  ['format="fixed" delimiter="|" encoding="utf-16le"', '', 7, '  2.25'],
  ['format="csv" terminator="||"', '', 8, '2.25'],
  ['format="jsonl"', '', 26, '2.25'],
  ['format="xlsx"', '', 2, '2.25'],
])('a position is found in %s', async (properties, amount, column, text) => {
  const template = ordersTemplate(
    `<output ${properties}><section code="row" isdetail="true"><field code="Name" size="5"/><field code="Amount" size="6" ${amount}/></section></output>`,
  );
  expect((await explained(template, ORDERS, { line: 2, column })).fields).toMatchObject([
    { field: 'row|Amount', text, value: '2.25', span: { start: column - 1 } },
  ]);
});

test.each([
  [ordersTemplate(), { line: 9 }, 'its last record is at line 2'],
  [ordersTemplate(), { line: 1, column: 40 }, 'its last field ends at column 11'],
  [ordersTemplate(), { line: 1, field: 'Amuont' }, 'did you mean Amount?'],
  [TWO_OUTPUTS, { line: 1 }, '--output: all, names'],
  [SPLIT, { line: 1 }, '--part: Ada, Grace'],
])('a position that is not there gets a way on: %#', async (template, position, hint) => {
  const error = await refusal(explained(template, ORDERS, position), TemplateError, 'invalid-position');
  expect(error.diagnostics[0].hint).toContain(hint);
});

test('an output and a part can be chosen', async () => {
  expect((await explained(TWO_OUTPUTS, ORDERS, { line: 2, output: 'NAMES' })).record).toBe('Grace');
  expect((await explained(SPLIT, ORDERS, { line: 1, part: 'Grace' })).record).toBe('2');
});

test('a place in a document means the value that stands there', async () => {
  const template = (
    indent,
  ) => `<setting><input format="xml" path="r"><section code="v" isdetail="true"><field code="A"/></section></input>
    <output format="xml" path="o" indent="${indent}"><group code="g" each="v"><section code="s" path="."><field code="A" path="p/A"/>
    <field code="B" formula="UPPER(A)"/></section></group></output></setting>`;
  const input = '<r><v><A>é</A></v>\n<v><A>b</A></v></r>';
  const meant = async (indent, position) =>
    (await explained(template(indent), input, position)).fields.map(({ field, text }) => `${field} ${text}`);
  expect(await explained(template(2), input, { line: 13 })).toMatchObject({
    record: '    <B>B</B>',
    inputLine: 2,
    fields: [{ span: { start: 7, length: 1 } }],
  });
  expect(await meant(0, { line: 2, column: 25 })).toEqual(['s|B É']);
  expect(await meant(0, { line: 2, column: 43 })).toEqual(['s|A b']);
  await expect(meant(2, { line: 3 })).rejects.toThrow(/no value there/);
});

describe('every field of the shipped mappings is traced to text that really stands there', () => {
  const cases = findCases(resolve(__dirname, '../../../templates')).filter(
    ({ name, template }) =>
      ['payroll', 'mixed-classes', 'statement', 'station'].includes(name) && !/pain001|camt053/.test(template),
  );
  const sourcesOf = (step) => [...(step.source ? [step.source] : []), ...step.steps.flatMap(sourcesOf)];
  test.each(cases)('$template $name', async ({ template, folder }) => {
    const { input, settings } = trialOf(openTemplate(template), readCase(folder));
    const text = readFileSync(input, 'utf8');
    const written = (await convert(template, text, settings)).text.trimEnd().split('\n');
    let sources = 0;
    for (let line = 2; line <= written.length; line++) {
      const { record, fields } = await explained(
        template,
        text,
        { line },
        { parameters: settings.params, now: settings.now },
      );
      expect(record.trimEnd()).toBe(written[line - 1].trimEnd());
      for (const field of fields) expect(record.substr(field.span.start, field.span.length)).toBe(field.text);
      for (const source of fields.flatMap(({ derivation }) => sourcesOf(derivation)).filter(({ span }) => span)) {
        expect(text.split('\n')[source.line - 1].substr(source.span.start, source.span.length).trim()).toBe(
          source.text.trim(),
        );
        sources++;
      }
    }
    expect(sources).toBeGreaterThan(written.length);
  });
});

test.each([
  [1, 4, 'o|B', 'aaaaaa', 1],
  [2, 4, 'o|C', 'bbbbbb', 1],
  [3, 4, 'o|D', 'cccccc', 1],
  [4, 4, 'o|B', 'x', 2],
])('line %i of an output that wraps, and has a rule on LINE()', async (line, column, field, text, inputLine) => {
  const rest = '<field code="B"/><field code="C"/><field code="D"/></section>';
  const template = `<setting>
    <input format="csv"><section code="r" isdetail="true"><field code="A"/>${rest}</input>
    <output format="csv" qualifier="none" endmark="/" continuation="88" wrap="12">
      <section code="o" isdetail="true"><field code="A" assert="LEN(LINE()) > 2"/>${rest}</output>
  </setting>`;
  const input = '16,aaaaaa,bbbbbb,cccccc\n16,x,y,z\n';
  expect((await convert(template, input)).text).toBe('16,aaaaaa/\n88,bbbbbb/\n88,cccccc/\n16,x,y,z/\n');
  expect(await explained(template, input, { line, column })).toMatchObject({ inputLine, fields: [{ field, text }] });
});
