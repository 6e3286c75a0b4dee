// The tools, on documents.
import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { execute } from '../../../src/engine/execute/execute';
import { readingModel, writingModel } from '../../../src/engine/mirror';
import { nowhere } from '../../../src/node/output/destination';
import { specificationMarkdown } from '../../../src/tools/doc';
import { explain } from '../../../src/tools/explain/explain';
import { renderExplanation } from '../../../src/tools/explain/render-explanation';
import { writeMasked } from '../../../src/tools/mask';
import {
  collected,
  layout,
  planOf,
  recordsOf,
  runOn,
  sampleOf,
  sourceOf,
  surroundings,
} from '../../tools/sample/support';
import { chunksOf } from '../read/converting';

const digest = (message) => createHmac('sha256', 'key').update(message).digest();
const shipped = (path: string) => readFileSync(new URL(`../../../templates/${path}`, import.meta.url));

describe('mask', () => {
  const masked = (template: string, bytes: Buffer, fields: string[], size = 1e6) => {
    const source = { name: 'input', repeatable: true, open: () => chunksOf(bytes, size) };
    return collected((write) => writeMasked(planOf(template), source, write, { ...surroundings(), fields, digest }));
  };
  const ORDERS = `<section code="head" path="."><field code="Name"/><field code="Total" type="Numeric" control="SUM(line|Price)"/></section>
    <section code="line" path="Line" isdetail="true">
      <field code="Name" path="NAME"/><field code="Price" type="Numeric"/><field code="Note" repeat="*"/>
    </section>`;
  const XML = layout('format="xml" path="r"', ORDERS.replace('NAME', '@name'));
  const JSON_DOCUMENT = layout('format="json"', ORDERS.replace('NAME', 'name'));
  /** A mask keeps the shape of a value. */
  const shapeOf = (bytes: Buffer, encoding) => bytes.toString(encoding).replace(/[\p{L}\d]/gu, 'x');
  const DOCUMENT = `<r><!-- é --><Total> 30.50 </Total>\r\n<Line name="Zoë &amp; Co"><Note>Elm</Note><Other>kept</Other>
    <Note><![CDATA[a<b Road]]></Note><Price>10.25</Price></Line><Line name='O&apos;Hara'><Note/><Price>20.25</Price></Line>
    <Name>Last Holdings</Name></r>`;

  it.each([
    ['XML', XML, DOCUMENT, 'utf8'],
    ['UTF-16', XML, `\ufeff${DOCUMENT}`, 'utf16le'],
    ['Latin-1', XML, `<?xml version="1.0" encoding="iso-8859-1"?>${DOCUMENT}`, 'latin1'],
    [
      'JSON',
      JSON_DOCUMENT,
      '{ "Line": [{"Price": 10.25, "name": "Zoë \\"Z\\"", "Other": "kept", "Note": ["Elm", "Road"]},\n {"name": "Hara", "Price": "20.25"}], "Total": 30.50, "Name": "Last" }',
      'utf8',
    ],
  ])('changes only the chosen values and their total in %s', async (_, template, text, encoding) => {
    const real = Buffer.from(text, encoding);
    const result = await masked(template, real, ['Name', 'Note', 'Price']);
    expect(await masked(template, real, ['Name', 'Note', 'Price'], 1)).toEqual(result);
    const sameTotal = (bytes) => shapeOf(bytes, encoding).replace(/x+\.xx/g, 'total');
    expect(sameTotal(result)).toBe(sameTotal(real));
    expect(result.toString(encoding)).toContain('kept');
    expect(result.toString(encoding)).not.toMatch(/Zoë|Hara|Elm|Road|Last|10\.25|20\.25|30\.50/);
    const [head, ...lines] = (await recordsOf(template, result)).map(({ fields }) => fields);
    expect(head.Total).toBeCloseTo(lines[0].Price + lines[1].Price);
  });

  it.each([
    ['<r><Name>Ada <b>Byron</b></Name></r>', 'mixed-content'],
    ['<r><Line><Price>1</Price><note>Ada</note></Line></r>', 'key-unmatched'],
  ])('warns of what it leaves in %s', async (input, code) => {
    const source = { name: 'input', repeatable: true, open: () => chunksOf(Buffer.from(input), 1e6) };
    const options = { ...surroundings(), fields: ['Name', 'Note'], digest };
    expect((await writeMasked(planOf(XML), source, () => undefined, options)).warnings).toMatchObject([{ code }]);
  });

  it('replaces a text that is in several pieces', async () => {
    const result = await masked(XML, Buffer.from('<r><Name>Ada<!--c--> <![CDATA[Byron]]>&#33;</Name></r>'), ['Name']);
    expect(result.toString()).toMatch(/^<r><Name>(?!Ada)\w{3} (?!Byron)\w{5}!<!--c--><\/Name><\/r>$/);
  });

  it.each([
    ['pain001', 'pain001-to-csv.cases/version-09/input.xml', ['InstructedAmount', 'CreditorName', 'DebtorIban']],
    ['camt053', 'camt053-to-csv.cases/version-08/input.xml', ['Iban', 'Remittance', 'Debtor07']],
  ])('keeps a %s valid', async (name, file, fields) => {
    const [before, after] = [shipped(file), await masked(name, shipped(file), fields)];
    const valuesOf = async (bytes) =>
      (await recordsOf(name, bytes)).flatMap((record) => fields.flatMap((code) => record.fields[code] ?? []));
    const [real, made] = [await valuesOf(before), await valuesOf(after)];
    expect(real.length).toBeGreaterThan(2);
    expect(made.map((value, index) => value === real[index])).toEqual(real.map(() => false));
  });

  it('refuses a namespace', () =>
    expect(masked('pain001', Buffer.alloc(0), ['Namespace'])).rejects.toThrow('it is a namespace'));
});

it('doc gives the paths of groups, sections and fields', () => {
  const text = specificationMarkdown(planOf('camt053'), 'Title');
  expect(text).toContain('Group `entry` at `Ntry`: any number of times');
  expect(text).toContain('Paths start from `Document/BkToCstmrStmt/Stmt/Ntry/NtryDtls/TxDtls`.');
  expect(text).toMatch(/`Remittance` \| `RmtInf\/Ustrd` \| 140 \| Text \| May repeat/);
  expect(text).toContain('`CreditorReference` | `RmtInf/Strd/CdtrRefInf/Ref`');
});

it('explain gives the line and the path of a value that was read', async () => {
  const source = sourceOf(shipped('pain001-to-csv.cases/version-09/input.xml'));
  const run = (plan) => execute(plan, { ...surroundings(), source, openOutput: nowhere });
  const lines = renderExplanation(await explain(planOf('pain001-to-csv'), run, { line: 2, field: 'Amount' }), 'in');
  expect(lines.join('\n')).toContain('(in, line 45, Document/CstmrCdtTrfInitn/PmtInf/CdtTrfTxInf/Amt/InstdAmt)');
});

const LISTS = `<group code="once" path="Once">
  <section code="head" path="."><field code="Total" type="Numeric" required="true" control="SUM(first|N)"/></section>
  <section code="first" isdetail="true"><field code="N" type="Numeric" required="true"/></section>
  <section code="second" isdetail="true"><field code="T" required="true"/></section></group>`;

it.each([
  ['camt053', 'camt053'],
  ['two lists in XML', layout('format="xml" path="r"', LISTS)],
  ['two lists in JSON', layout('format="json"', LISTS)],
])('read and write give back a sample of %s', async (_, template) => {
  const [reading, writing] = [planOf(template, readingModel), planOf(template, writingModel)];
  for (const seed of ['1', '2']) {
    const sample = await sampleOf(planOf(template), { seed });
    const { text } = await runOn(reading, sample);
    expect((await runOn(writing, Buffer.from(text))).text).toBe(sample.toString());
  }
});
