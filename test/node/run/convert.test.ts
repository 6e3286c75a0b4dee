import { expect, it } from 'vitest';
import { convert, DataError, loadTemplate, TemplateError } from '../../../src';
import { BAD_ORDER, ORDERS, ORDERS_CSV, ORDERS_LAYOUT, ordersTemplate, output, refusal, sha256 } from './fixtures';
import { SPLIT, TWO_OUTPUTS, TWO_PASSES } from './fixtures';

it('converts text or bytes, and reports the counts', async () => {
  const { text, bytes, report } = await convert(ordersTemplate(), ORDERS);
  expect([text, Buffer.from(bytes).toString()]).toEqual([ORDERS_CSV, ORDERS_CSV]);
  expect(report.records).toMatchObject({ read: 2, written: 2, rejected: 0 });
  expect(report.files.input).toEqual({ name: 'input', size: ORDERS.length });
  expect((await convert(ordersTemplate(), Buffer.from(ORDERS))).text).toBe(ORDERS_CSV);
});

it('serves conversions at the same time from one loaded template, after a failure too', async () => {
  const template = await loadTemplate(TWO_PASSES);
  await refusal(convert(template, ORDERS + BAD_ORDER), DataError);
  const results = await Promise.all([ORDERS, '009Zed  00100\n', ORDERS].map((input) => convert(template, input)));
  expect(results.map(({ text }) => text)).toEqual(['2.25\n10.50\n', '0.00\n', '2.25\n10.50\n']);
});

it.each(['windows-1252', 'cp037', 'utf-16le'])('takes and gives text when the layouts are in %s', async (name) => {
  const template = ordersTemplate(output(`encoding="${name}"`), `encoding="${name}"`);
  const { text, bytes } = await convert(template, '001Zoë  00100\n');
  expect(text.replace('\ufeff', '')).toBe('1,Zoë,1.00\n');
  expect(Buffer.from(bytes).toString()).not.toBe(text);
});

it('refuses text that the input encoding cannot hold', async () => {
  const template = ordersTemplate(output(), 'encoding="windows-1252"');
  expect((await refusal(convert(template, '001山    00100\n'), DataError)).message).toContain('U+5C71');
});

it('takes parameters and a clock', async () => {
  const fields = '<field code="A" formula="param|Rate * 2"/><field code="B" formula="NOW()" format="YYYYMMDD HH:mm"/>';
  const template = ordersTemplate(`<param code="Rate" type="Numeric"/>${output('', fields)}`);
  for (const now of ['2026-01-31 18:30', '2026-01-31T18:30:00+09:00', new Date('2026-01-31T18:30:00.250Z')]) {
    expect((await convert(template, '001Ada  01050\n', { params: { rate: 4 }, now })).text).toBe('8,20260131 18:30\n');
  }
});

it('gives every output and every part', async () => {
  const shown = async (template) => (await convert(template, ORDERS)).outputs.map((o) => [o.code ?? o.part, o.text]);
  expect(await shown(TWO_OUTPUTS)).toEqual([
    ['all', ORDERS_CSV],
    ['names', 'Ada\nGrace\n'],
  ]);
  expect(await shown(SPLIT)).toEqual([
    ['Ada', '1\n'],
    ['Grace', '2\n'],
  ]);
});

it('sets rejects aside, up to a limit', async () => {
  const { text, rejects, report } = await convert(ordersTemplate(), BAD_ORDER + ORDERS, { rejects: true });
  expect([text, `${rejects}`, report.rejects[0].field]).toEqual([ORDERS_CSV, BAD_ORDER, 'order|Amount']);
  await refusal(convert(ordersTemplate(), BAD_ORDER + ORDERS, { rejects: true, maxRejects: 0 }), DataError);
});

it('holds the input to its digest, size and count', async () => {
  const right = { sha256: sha256(ORDERS).toUpperCase(), expectedSize: ORDERS.length, expectedRecords: 2 };
  expect((await convert(ordersTemplate(), ORDERS, right)).text).toBe(ORDERS_CSV);
  await refusal(convert(ordersTemplate(), BAD_ORDER, { sha256: right.sha256 }), DataError, 'digest-mismatch');
  await refusal(convert(ordersTemplate(), ORDERS, { expectedSize: 5 }), DataError, 'size-mismatch');
  await refusal(convert(ordersTemplate(), ORDERS, { expectedRecords: 3 }), DataError);
});

it.each([
  { threads: 0 },
  { threads: 1.5 },
  { now: '2026-02-30' },
  { now: new Date(NaN) },
  { sha256: 'abc' },
  { maxRejects: 1 },
  { params: { A: new Date(0) } },
  { rejects: 'file' },
  { limits: { digits: -1 } },
])('refuses the option %j', async (options) => {
  await refusal(convert(ordersTemplate(), ORDERS, options), TemplateError, 'invalid-option');
});

it('refuses a layout, which has no output', async () => {
  await refusal(convert(ORDERS_LAYOUT, ORDERS), TemplateError, 'not-a-template');
});
