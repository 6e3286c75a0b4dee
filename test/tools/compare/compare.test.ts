import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TemplateError } from '../../../src/index';
import { openTemplate } from '../../../src/node/load/open-template';
import { renderChanges } from '../../../src/tools/compare/changes';
import { Comparison } from '../../../src/tools/compare/compare-templates';
import {
  BAD_ORDER,
  folderWith,
  ORDERS,
  ordersTemplate,
  output,
  refusal,
  SPLIT,
  TWO_OUTPUTS,
} from '../../node/run/fixtures';
import { sample } from '../../templates/support';

async function compare(old, fresh, input = ORDERS, options = {}) {
  const folder = folderWith({ input });
  const comparison = new Comparison([openTemplate(old), openTemplate(fresh)], {
    now: '2026-01-28T09:00:00',
    ...options,
  });
  const replay = await comparison.replay(folder.path('input'));
  return { ...replay, ...comparison.summary(), lines: renderChanges(comparison.summary(), false) };
}

const withFields = (fields, properties = '') => ordersTemplate(output(properties, fields));
const NACHA = readFileSync(new URL('../../../templates/csv-to-nacha.xml', import.meta.url), 'utf8');
const params = { CompanyName: 'EXAMPLE WORKS', CompanyId: '1990000001', BankRouting: '990000013' };

test('the same output is the same', async () => {
  expect(await compare(ordersTemplate(), ordersTemplate().replace('"row"', '"line"'))).toMatchObject({
    outcome: 'same',
    records: { same: 2 },
  });
});

test('one character that turns credits into debits shows in money', async () => {
  const mixed = NACHA.replace('225, 220', '225, 200');
  const { lines } = await compare(mixed, mixed.replace('32, 22)', '32, 27)'), sample('payroll.csv'), { params });
  expect(lines).toContain('entry|TransactionCode changes in 2 records (with Amount 2802.60), by +10 in all');
  expect(lines).toContain('fileControl|TotalDebit changes in 1 record, by +2802.60 in all: from 0.00 to 2802.60');
  expect(lines).toContain('fileControl|TotalCredit changes in 1 record, by -2802.60 in all: from 4903.35 to 2100.75');
});

test('a batch that is gone leaves the others paired', async () => {
  const fresh = NACHA.replace(/ by="[^"]*"/, `$& when="row|EffectiveDate > '2026-01-31'"`);
  const { lines } = await compare(NACHA, fresh, sample('payroll.csv'), { params });
  expect(lines).toContain('entry: 2 records removed (with Amount 3943.25)');
  expect(lines).toContain('batchHeader|BatchNumber changes in 1 record, by -1 in all');
  expect(lines.join()).not.toMatch(/EffectiveDate|entry\|Amount/);
});

test('a trailer stays paired when its group starts with another record', async () => {
  const fresh = NACHA.replace(/ sort="[^"]*/, '$&, row|Amount DESC');
  const { records, fields } = await compare(NACHA, fresh, sample('payroll.csv'), { params });
  expect(records).toMatchObject({ added: 0, removed: 0 });
  expect(fields.map(({ field }) => field)).toEqual(['entry|Trace', 'addenda|EntrySequence']);
});

test('a record finds its twin though all its fields change, its section is renamed and the order is reversed', async () => {
  const fields =
    '<field code="Id" formula="Id + 7"/><field code="Name" formula="UPPER(Name)"/><field code="Amount" formula="Amount * 2"/>';
  const { lines, records } = await compare(
    ordersTemplate(),
    withFields(fields, 'sort="Id DESC"').replace('"row"', '"line"'),
  );
  expect(records).toEqual({ same: 0, changed: 2, added: 0, removed: 0 });
  expect(lines).toEqual([
    'line|Id changes in 2 records (with Amount 12.75), by +14 in all',
    'line|Name changes in 2 records (with Amount 12.75)',
    'line|Amount changes in 2 records, by +12.75 in all: from 12.75 to 25.50',
  ]);
});

test('amounts count as they are written', async () => {
  const amount = (rounding) => withFields(`<field code="Amount" format="0.0" rounding="${rounding}"/>`);
  expect((await compare(amount('half-up'), amount('half-even'))).lines).toEqual([
    'row|Amount changes in 1 record, by -0.1 in all: from 2.3 to 2.2',
  ]);
});

test('fields that come, go or are written differently', async () => {
  const { fields } = await compare(
    withFields('<field code="Id"/><field code="Name"/>'),
    withFields('<field code="Id" format="000"/><field code="Amount"/>'),
  );
  expect(fields.map(({ field, change }) => `${field} ${change}`).sort()).toEqual([
    'row|Amount added',
    'row|Id format',
    'row|Name removed',
  ]);
  expect(fields.find(({ change }) => change === 'format').examples[0]).toMatchObject({ before: '"1"', after: '"001"' });
});

test.each([
  ['sort="Id DESC"', { moved: 2, reshaped: 0 }, 'sort: not set -> "Id DESC"'],
  ['headings="true"', { moved: 2, reshaped: 0 }, 'headings: not set -> "Id, Name, Amount"'],
  ['newline="crlf"', { moved: 0, reshaped: 2 }, 'newline: not set -> "crlf"'],
  ['delimiter=";"', { moved: 0, reshaped: 2 }, 'delimiter: not set -> ";"'],
])('a change outside the fields is not taken for none: %s', async (properties, counts, change) => {
  expect(await compare(ordersTemplate(), ordersTemplate(output(properties)))).toMatchObject({
    outcome: 'outside-fields',
    ...counts,
    lines: [],
    layout: [`output, ${change}`],
  });
});

test('outputs and parts are kept apart', async () => {
  const shouted = TWO_OUTPUTS.replace(
    '<field code="Name"/></section>',
    '<field code="Name" formula="UPPER(Name)"/></section>',
  );
  expect((await compare(TWO_OUTPUTS, shouted)).lines).toEqual(['names: row|Name changes in 2 records']);
  const moved = await compare(SPLIT, SPLIT.replace('split="order|Name"', `split="IF(Id = 1, 'Eve', Name)"`));
  expect(moved.records).toEqual({ same: 1, changed: 0, added: 1, removed: 1 });
});

test('a file that one version refuses is said to be refused', async () => {
  const lenient = ordersTemplate().replace('scale="2"', '$& invalid="blank"');
  const { outcome, errors } = await compare(lenient, ordersTemplate(), BAD_ORDER);
  expect([outcome, errors[0], errors[1].diagnostics[0].code]).toEqual(['refused', undefined, 'invalid-number']);
  expect((await compare(lenient, ordersTemplate(), ORDERS + BAD_ORDER, { withRejects: true })).lines).toEqual([
    'row: 1 record removed',
  ]);
});

test('a parameter may be new, but not unknown', async () => {
  const fresh = ordersTemplate(
    `<param code="Fee" type="Numeric"/>${output('', '<field code="Amount" formula="Amount - param|Fee"/>')}`,
  );
  const old = withFields('<field code="Amount"/>');
  expect((await compare(old, fresh, ORDERS, { params: { fee: '0.05' } })).fields[0].difference.net).toBe('-0.10');
  await refusal(compare(old, fresh, ORDERS, { params: { Fee: '1', Tax: '1' } }), TemplateError);
});
