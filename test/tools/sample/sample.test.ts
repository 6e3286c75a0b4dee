import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convert } from '../../../src';
import { keepDerived } from '../../../src/tools/sample';
import { workplace } from '../../apps/cli/command';
import { LAYOUTS, SHIPPED } from './layouts';
import { layout, planOf, recordsOf, rows, runOn, sampleOf } from './support';

/** SAMPLE_SEEDS=200 makes this a soak run. */
const SEEDS = Array.from({ length: Number(process.env.SAMPLE_SEEDS ?? 2) }, (_, seed) => `${seed}`);
const shipped = readdirSync(new URL('../../../templates', import.meta.url)).filter((file) => file.endsWith('.xml'));
const column = (records, code) => records.map(({ fields }) => fields[code]);

describe('a sample is valid and has records', { timeout: 600_000 }, () => {
  test.each([...shipped.map((name) => [name, name]), ...Object.entries(LAYOUTS)])('%s', async (_, template) => {
    const plan = planOf(template, keepDerived);
    const input = planOf(template, (model) => ({
      ...model,
      outputs: [],
      parameters: model.parameters.filter((each) => each.default !== undefined),
    }));
    for (const seed of SEEDS) {
      const { outcome } = await runOn(input, await sampleOf(plan, { seed }));
      expect(outcome.records.read).toBeGreaterThanOrEqual(20);
      expect(outcome.warnings).toEqual([]);
    }
  });
});

// The mapping of ghcn-daily asks more than its layout states: no reading on the 31st of a short month.
test.each(SHIPPED.filter((name) => name !== 'ghcn-daily'))('a sample for the mapping of %s converts', async (name) => {
  const plan = planOf(`${name}-to-csv`);
  const { outcome } = await runOn(plan, await sampleOf(plan, { records: 40 }));
  expect(outcome.records.written).toBeGreaterThan(0);
});

test.each(['bai2-to-camt053', 'mt940-to-camt053'])('a sample for %s has currencies that exist', async (name) => {
  const plan = planOf(name);
  const file = await sampleOf(plan, { records: 40, boundaries: false });
  const { text } = await convert(name, file);
  const currencies = [...text.matchAll(/Ccy(?:="|>)([^"<\n]+)/g)].map(([, code]) => code);
  expect(currencies).not.toEqual([]);
  expect(Intl.supportedValuesOf('currency')).toEqual(expect.arrayContaining(currencies));
});

test('a seed gives the same file, and another seed another', async () => {
  const [first, again, other] = await Promise.all(['a', 'a', 'b'].map((seed) => sampleOf(planOf('nacha'), { seed })));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test('every kind of record gets a turn', async () => {
  const plan = planOf('nacha');
  const { outcome } = await runOn(plan, await sampleOf(plan, { records: 300 }));
  expect(outcome.sections.filter(({ read }) => read === 0)).toEqual([]);
});

test('boundary values come in a small sample, unless they are turned off', async () => {
  const template = rows(
    'format="fixed" newline="none" encoding="cp037"',
    `<field code="Name" size="14"/><field code="Amount" type="Numeric" size="4" scale="2" usage="packed"/>
    <field code="Day" type="Date" size="6" format="YYMMDD"/>`,
  );
  const records = await recordsOf(template, await sampleOf(planOf(template), { records: 8 }));
  expect(records).toHaveLength(8);
  expect(column(records, 'Amount')).toEqual(expect.arrayContaining([99999.99, -99999.99, 0, 0.01, -0.01]));
  expect(column(records, 'Day')).toEqual(expect.arrayContaining(['2024-02-29', '2069-12-31', '1970-01-01', null]));
  expect(column(records, 'Name')).toEqual(expect.arrayContaining(['W'.repeat(14), 'X', null]));
  const plain = await recordsOf(template, await sampleOf(planOf(template), { boundaries: false }));
  expect(plain.flatMap(({ fields }) => Object.values(fields))).not.toContain(null);
});

test('a rule that nothing satisfies is named', async () => {
  const impossible = rows('format="fixed"', '<field code="Qty" size="2" type="Numeric" assert="Qty > 100"/>');
  await expect(sampleOf(planOf(impossible))).rejects.toThrow(/row\|Qty: no valid file could be made: .*Qty > 100/);
  const narrow = layout(
    'format="fixed"',
    `<section code="row" isdetail="true"><field code="Kind" identifier="D"/></section>
    <section code="end"><field code="Count" size="1" type="Numeric" control="COUNT(row)"/></section>`,
  );
  await expect(sampleOf(planOf(narrow), { records: 12 })).rejects.toThrow(/end\|Count: .*cannot hold 12/);
});

test('the command writes a file that passes check, and never over its layout', () => {
  const { run, shell } = workplace();
  expect(shell('flatwright sample nacha --seed 7 -o test.ach && flatwright check nacha test.ach').stderr).toMatch(
    /seed 7\n[^]*test.ach: valid/,
  );
  expect(run('sample t.xml -o t.xml')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is both the output and the template'),
  });
});
