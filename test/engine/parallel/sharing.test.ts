// The helpers run in this thread, and take whichever chunks the test chooses, so every hand-over can be reached.
import { chosenPool } from '../../support/chosen-pool';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openTemplate } from '../../../src/node/load/open-template';
import { pieces, WORKLOADS } from '../../bench/workloads/index.mjs';
import { runs } from '../../support/property';
import { resultOf } from './result';

const lines = (count, line) => Buffer.from(Array.from({ length: count }, (_, index) => line(index)).join(''), 'latin1');
const ROW = `<section code="row" isdetail="true"><field code="Key"/><field code="Note"/><field code="Amount" type="Numeric"/></section>`;
const LAST =
  '<section code="last"><field code="Word"/><field code="Rows" type="Numeric" control="COUNT(row)"/></section>';
const BATCHES = `<output format="fixed" block="10" filler="9">
  <group code="batch" by="row|Key">
    <section code="open"><field code="Key" size="4"/><field code="Ahead" size="12" formula="SUM(row|Amount)"/></section>
    <section code="entry" each="row" when="row|Amount &lt;> 7">
      <field code="Note" size="6" formula="REPLACE(row|Note, '&#10;', ' ')" overflow="truncate"/>
      <field code="Place" size="5" formula="SEQ()"/><field code="Through" size="5" formula="FILE(SEQ(entry))"/>
      <field code="Running" size="12" formula="RUNNINGSUM(row|Amount)"/><field code="Amount" size="8"/></section>
    <section code="close"><field code="Total" size="12" type="Numeric" control="SUM(entry|Amount)"/>
      <field code="First" size="4" formula="FIRST(row|Key)"/><field code="Most" size="8" formula="MAX(row|Amount)"/></section>
  </group>
  <section code="end"><field code="Records" size="6" type="Numeric" control="RECORDS()"/></section></output>`;
const key = (index) => `K${Math.floor(index / 23)}`;
const batched = (input, sections = ROW) =>
  `<setting ver="1.0"><input format="delimited" ${input}>${sections}</input>${BATCHES}</setting>`;
const shipped = (name, sample) => ({ name, template: name, input: readFileSync(`templates/samples/${sample}`) });

const JOBS = [
  // One thread writes a document.
  ...WORKLOADS.filter(({ name }) => !['200-fields', 'csv-to-xml'].includes(name)).map((workload) => ({
    ...workload,
    input: [...pieces(workload, workload.name === 'groups' ? 450 : 40)][0][0],
  })),
  {
    name: 'line ends inside qualifiers',
    template: batched('delimiter=","'),
    input: lines(300, (index) => `${key(index)},"a\n""${index}"",\n",${index % 11}\r\n${index % 50 ? '' : '\n'}`),
  },
  {
    name: 'terminated fields with no line ends',
    template: batched('terminator="|" newline="none"'),
    input: lines(300, (index) => `${key(index)}|note ${index}|${index}.5|`),
  },
  {
    name: 'a footer known by its place, and an encoding that is decided late',
    template: batched('delimiter=","', ROW + LAST),
    input: lines(301, (index) =>
      index < 300 ? `${key(index)},${index > 200 ? 'caf\xe9' : 'tea'},${index}\n` : 'END,300\n',
    ),
  },
  shipped('nacha-to-csv', 'mixed.ach'),
  shipped('bai2-to-csv', 'statement.bai'),
  shipped('cnab240-to-csv', 'retorno-240.ret'),
  shipped('ghcn-daily-to-csv', 'station.dly'),
];

const sharing = fc.record({
  size: fc.integer({ min: 7, max: 300 }),
  choices: fc.array(fc.integer({ min: 0, max: 2 }), { maxLength: 6 }).map((choices) => [0, ...choices]),
  rejects: fc.boolean(),
  damage: fc.array(fc.tuple(fc.nat(1e6), fc.constantFrom(...Buffer.from('x9 "\n\xff', 'latin1'))), { maxLength: 2 }),
});

test.each(JOBS)('$name: output, report and errors do not depend on who writes a chunk', async (job) => {
  const { plan } = openTemplate(job.template).contents;
  expect(await resultOf(plan, job.input, {})).toHaveProperty('records');
  let shared = 0;
  await fc.assert(
    fc.asyncProperty(sharing, async ({ size, choices, rejects, damage }) => {
      const input = Buffer.from(job.input);
      for (const [place, byte] of damage) input[place % input.length] = byte;
      const threads = chosenPool(plan, size, choices);
      expect(await resultOf(plan, input, { threads, rejects })).toEqual(await resultOf(plan, input, { rejects }));
      shared += threads.used;
    }),
    runs(8),
  );
  expect(shared).toBeGreaterThan(0);
});

// A thread that has not yet met so wide a row takes it on the slow path, and must stop where the kernel does.
test('a row of very many values before a footer known by its place', async () => {
  const fields = Array.from({ length: 400 }, (_, index) => `<field code="F${index}"/>`).join('');
  const { plan } = openTemplate(`<setting ver="1.0">
    <input format="delimited" delimiter=","><section code="row" isdetail="true">${fields}</section>${LAST}</input>
    <output format="jsonl"><section code="out" each="row"><field code="F0"/></section></output></setting>`).contents;
  const input = lines(13, (index) => (index < 12 ? `${index}${',x'.repeat(399)}\n` : 'END,12\n'));
  const expected = await resultOf(plan, input, {});
  expect(expected.records.written).toBe(12);
  for (const size of [700, 830, 1000, 1300])
    expect(await resultOf(plan, input, { threads: chosenPool(plan, size, [0, 1]) })).toEqual(expected);
});
