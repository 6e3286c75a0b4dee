import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openTemplate } from '../../../src/node/load/open-template';
import { pieces, WORKLOADS } from '../../bench/workloads/index.mjs';
import { generate } from '../../model/generator/generate.mjs';
import { inRanges } from '../../support/in-ranges';
import { runs } from '../../support/property';
import { batched, JOBS, lines, ROW } from './jobs';
import { resultOf } from './result';

/** Holds the result in so many ranges to that of one process. */
async function expectSame(plan, input, ranges, options = {}) {
  const counts = {};
  const expected = await resultOf(plan, input, options);
  const perform = inRanges(Math.ceil(input.length / ranges), counts);
  expect(await resultOf(plan, input, { ...options, perform })).toEqual(expected);
  return { ...expected, ...counts };
}

const planOf = (template) => openTemplate(template).contents.plan;

const cutting = fc.record({
  ranges: fc.integer({ min: 2, max: 9 }),
  rejects: fc.boolean(),
  damage: fc.array(fc.tuple(fc.nat(1e6), fc.constantFrom(...Buffer.from('x9 "\n\xff', 'latin1'))), { maxLength: 2 }),
});

test.each(JOBS)('$name: output, report and errors do not depend on the ranges', async (job) => {
  const plan = planOf(job.template);
  await fc.assert(
    fc.asyncProperty(cutting, async ({ ranges, rejects, damage }) => {
      const input = Buffer.from(job.input);
      for (const [place, byte] of damage) input[place % input.length] = byte;
      await expectSame(plan, input, ranges, { rejects });
    }),
    runs(3),
  );
});

test.each([
  ['x12-810-to-csv', 'invoices.x12', (text) => text.replaceAll('*', '|').replaceAll('~\n', '!')],
  ['mt940-to-csv', 'statement.sta', (text) => text],
])('nor for %s, whose records depend on those before them', async (template, sample, vary) => {
  const text = readFileSync(`templates/samples/${sample}`, 'utf8');
  for (const ranges of [3, 8]) await expectSame(planOf(template), Buffer.from((text + vary(text)).repeat(3)), ranges);
});

test('nor do they for generated templates', async () => {
  let split = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const { template, input, options } = generate(seed);
    if (options.inputs || / (sort|split)="/.test(template)) continue;
    const { rounds } = await expectSame(planOf(template), Buffer.from(input), 2 + (seed % 7), options);
    split += rounds > 0;
  }
  expect(split).toBeGreaterThan(10);
});

const workload = (name, count) => {
  const found = WORKLOADS.find((each) => each.name === name);
  return { name, template: found.template, input: Buffer.concat([...pieces(found, count)].map(([bytes]) => bytes)) };
};
const CSV = `<output format="csv"><section code="out" each="row"><field code="Key"/><field code="Note"/></section></output>`;
const csv = (input, sections = ROW, output = CSV) =>
  `<setting ver="1.0"><input format="csv" ${input}>${sections}</input>${output}</setting>`;
const TOTALS = CSV.replace(
  '</output>',
  `<section code="end"><field code="Rows" formula="COUNT(row)"/><field code="Sum" formula="SUM(row|Amount)"/>
    <field code="Least" formula="MIN(row|Amount)"/><field code="Last" formula="MAX(row|Note)"/></section></output>`,
);
const row = (key, amount = 1) => `${key},note,${amount}\n`;

test.each([
  { ...workload('groups', 3000), rounds: 4 },
  { ...workload('header-totals', 1500), rounds: 5 },
  { ...workload('ebcdic-packed', 1500), rounds: 2 },
  {
    name: 'sums, counts and extremes',
    template: csv('', ROW, TOTALS),
    input: lines(3000, (index) => `K,${(index * 7919) % 2003},${((index * 104729) % 9973) - 5000}.25\n`),
    rounds: 2,
  },
  {
    name: 'groups that are longer than a range',
    template: batched('delimiter=","'),
    input: lines(3000, (index) => row(`K${Math.floor(index / 700)}`, index % 13)),
    rounds: 8,
  },
  {
    name: 'rejects in every range',
    template: csv('', ROW, TOTALS),
    input: lines(3000, (index) => row('K', index % 97 ? index : 'x')),
    rejects: true,
    rounds: 5,
  },
])(
  '$name: the starts are found without going through the file in order',
  async ({ template, input, rejects, rounds }) => {
    const result = await expectSame(planOf(template), input, 12, { rejects });
    expect([result.records.read > 1000, result.scannedAlone]).toEqual([true, 0]);
    expect(result.rounds).toBeLessThanOrEqual(rounds);
  },
);

test.each([
  {
    name: 'quoted lines that look like records',
    template: csv('', ROW, TOTALS),
    input: lines(12, (index) => `K,"${row('K', index).repeat(150)}",${index}\n`),
  },
  {
    name: 'records of three lines',
    template: csv(
      '',
      `<group code="all" isdetail="true">${['row', 'second', 'third'].map((code) => ROW.replace('"row" isdetail="true"', `"${code}"`)).join('')}</group>`,
      TOTALS,
    ),
    input: lines(1500, (index) => row(`K${index}`, index)),
  },
])('$name: wrong guesses are found and mended', async ({ template, input }) => {
  const { records, rounds } = await expectSame(planOf(template), input, 17);
  expect([records.read > 0, rounds > 2]).toEqual([true, true]);
});

test.each([
  ['by-value-returns', batched('delimiter=","'), lines(900, (index) => row(`K${Math.floor(index / 40) % 15}`))],
  ['totals-read', csv(''), lines(900, (index) => row(index < 899 ? 'K' : 'Total'))],
  [
    'files-joined',
    csv('headings="true"', ROW.replace(' type="Numeric"', '')),
    lines(40_000, (index) => (index % 15_000 ? row('K') : 'Key,Note,Amount\n')),
  ],
])('%s is given as by one process', async (code, template, input) => {
  const { warnings } = await expectSame(planOf(template), input, 7);
  expect(warnings.filter((warning) => warning.code === code)).toHaveLength(1);
});

test('distinct values are counted over the whole file', async () => {
  const head = '<output format="csv"><section code="head"><field formula="COUNTDISTINCT(row|Key)"/></section>';
  const plan = planOf(csv('', ROW, CSV.replace('<output format="csv">', head)));
  const { files } = await expectSame(
    plan,
    lines(900, (index) => row(`K${index >> 3}`)),
    7,
  );
  expect(files[0]).toMatch(/^113\n/);
});

test('rejects count towards their limit across ranges', async () => {
  const input = lines(900, (index) => row('K', index % 100 === 50 ? 'x' : 1));
  const { diagnostics } = await expectSame(planOf(csv('')), input, 7, { rejects: true, maxRejects: 5 });
  expect(diagnostics.at(-1).code).toBe('too-many-rejects');
});

test('the rejects get the bytes that are skipped at both ends', async () => {
  const input = Buffer.from(`<<${lines(900, (index) => row('K', index === 500 ? 'x' : 1))}>>>`);
  const { files } = await expectSame(planOf(csv('skipstart="2" skipend="3"')), input, 7, { rejects: true });
  expect(files.rejects).toBe('<<K,note,x\n>>>');
});
