import { expect, test } from 'vitest';
import { convert } from '../../../src';
import { fileSource, readStart } from '../../../src/apps/designer/worker/file-source';
import { importFor } from '../../../src/apps/designer/worker/specification';
import { analysisOf, outputOf, shipped } from './support';

const XML = `<setting>
  <input format="fixed">
    <section code="sale" isdetail="true">
      <field code="Kind" size="1" identifier="S"/>
      <field code="Day" size="8" type="Date" format="YYYYMMDD"/>
      <field code="Amount" size="3" type="Numeric"/>
    </section>
    <section code="end"><field code="Kind" size="1" identifier="E"/></section>
  </input>
  <output format="delimited">
    <section code="row" each="sale"><field code="Day"/><field code="Share" formula="Amount / SUM(sale|Amount)"/></section>
  </output>
</setting>`;

test.each([
  ['nacha-to-csv', 'mixed.ach'],
  ['aba-to-csv', 'payments.aba'],
  ['bai2-to-csv', 'statement.bai'],
  ['cnab240-to-csv', 'retorno-240.ret'],
  ['ghcn-daily-to-csv', 'station.dly'],
])('the preview of %s is what a conversion writes', async (name, sample) => {
  const data = shipped(`samples/${sample}`);
  expect(await outputOf(shipped(`${name}.xml`).toString(), data)).toBe((await convert(name, data)).text);
});

test('each value knows its field, its sources and its record', async () => {
  const { records, outputs, outline } = await analysisOf(XML, 'S20260105030\n\nS20260106010\nE\n');
  expect(records.map(({ line, section }) => [line, section])).toEqual([
    [1, 0],
    [3, 0],
    [4, 1],
  ]);
  expect(outputs[0][1]).toEqual({ section: 0, pieces: ['2026-01-06,', '0.25\n'], fields: [0, 1], after: 1 });
  expect(outline.outputs[0].sections[0].fields[1].sources).toEqual([
    { key: 'input/s0/f2', isTotal: false },
    { key: 'input/s0/f2', isTotal: true },
  ]);
});

test('a fault points at the record and at the field, and the other records are still shown', async () => {
  const { problems, outputs } = await analysisOf(XML, 'S20260105030\nS20260230010\nS20260107010\nE\n');
  expect(problems).toMatchObject([
    { code: 'invalid-date', row: 1, field: 'sale|Day', at: XML.indexOf('<field code="Day"') },
  ]);
  expect(outputs[0].map(({ after }) => after)).toEqual([0, 2]);
});

test('a mistake in the output leaves the input in view', async () => {
  const { isValid, records, outputs } = await analysisOf(XML.replace('Amount /', 'Amout /'), 'S20260105030\nE\n');
  expect([isValid, outputs, records.map(({ section }) => section)]).toEqual([false, undefined, [0, 1]]);
});

test('the start of a long file is not blamed for lacking its trailer, but a whole file is', async () => {
  const long = await analysisOf(XML, `${'S20260105030\n'.repeat(5000)}E\n`);
  expect([long.isPartial, long.records.length, long.outputs[0].length, long.problems]).toEqual([true, 1000, 1000, []]);
  expect((await analysisOf(XML, 'S20260105030\n')).problems).toMatchObject([{ code: 'missing-section' }]);
});

test('a file is read once through, and of a large one only the start', async () => {
  const bytes = Buffer.from(Array.from({ length: 400_000 }, (_, index) => `${index}\n`).join(''));
  const file = new File([bytes], 'in.txt');
  const chunks = [];
  for await (const chunk of fileSource(file).open()) chunks.push(chunk);
  expect(Buffer.concat(chunks).equals(bytes)).toBe(true);
  const start = await readStart(file, 1000);
  expect([start.complete, start.bytes.length < bytes.length / 2]).toEqual([false, true]);
  expect(await readStart(new File(['ab'], 'in.txt'), 1000)).toMatchObject({ complete: true, bytes: { length: 2 } });
});

test('a parameter with no value, and a field that may be too narrow, are pointed out beside the records', async () => {
  const xml = XML.replace('<setting>', '<setting><param code="Run"/>').replace(
    '<field code="Day"/>',
    '<field code="Amount" size="2"/>',
  );
  const { problems, records } = await analysisOf(xml, 'S20260105030\nE\n');
  expect(problems.map(({ severity, field }) => [severity, field])).toEqual(
    expect.arrayContaining([
      ['error', 'param|Run'],
      ['warning', 'row|Amount'],
    ]),
  );
  expect(records.map(({ section }) => section)).toEqual([0, 1]);
});

test('a copybook takes its encoding and framing from the sample, and says so', async () => {
  const copybook = new File(['       01 PAY.\n          05 AMOUNT PIC 9(3).\n'], 'pay.cpy');
  const bytes = Uint8Array.of(0, 7, 0, 0, 0xf1, 0xf2, 0xf3, 0, 7, 0, 0, 0xf4, 0xf5, 0xf6);
  const { xml, notes } = await importFor(copybook, { name: 'pay.dat', bytes, complete: true });
  expect(xml).toContain('encoding="cp037" newline="rdw"');
  expect(notes[0]).toContain('is a guess');
});

test.each([
  [
    'xml',
    'path="r"',
    (lines) => `<r><Count>5000</Count>${lines.map((n) => `<line><N>${n}</N></line>\n`).join('')}</r>`,
  ],
  ['json', '', (lines) => `{"Count":5000,"line":[${lines.map((n) => `{"N":${n}}`).join(',\n')}]}`],
])('the start of a long %s document is read, although its header has not ended', async (format, root, documentOf) => {
  const nodes = (
    line,
  ) => `<section code="head" path="."><field code="Count" type="Numeric" control="COUNT(line)"/></section>
    <section code="line" ${line}><field code="N" type="Numeric"/></section>`;
  const side = (name, more, line) => `<${name} format="${format}" ${root} ${more}>${nodes(line)}</${name}>`;
  const xml = `<setting>${side('input', '', 'isdetail="true"')}${side('output', 'indent="2"', 'each="line"')}</setting>`;
  const data = documentOf([...Array(5000).keys()]);
  const { problems, records, tree, outputs } = await analysisOf(xml, data);
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(records).toHaveLength(1001);
  expect(tree.at(-1)).toMatchObject({ name: 'N', text: '999', depth: 2, section: 1, field: 0, record: 1000 });
  expect(outputs[0].filter(({ section, isContinued }) => section === 1 && !isContinued)).toHaveLength(1000);
  expect(outputs[0].map(({ pieces }) => pieces.join('').trim())).toContain(format === 'xml' ? '<N>7</N>' : '},');
});
