import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert } from '../../src/index';
import { refusal, rows, sample } from './support';

const params = { DebtorName: 'Example Works', DebtorIban: 'NL91 ABNA 0417 1643 00', ExecutionDate: '2026-01-30' };
const options = { params, now: '2026-01-28T09:00:00' };
const message = sample('transfers.xml');
const statement = readFileSync('templates/camt053-to-csv.cases/version-08/input.xml', 'utf8');

test('payments become pain.001, and come back', async () => {
  expect((await convert('csv-to-pain001', sample('transfers.csv'), options)).text).toBe(message);
  expect((await convert('csv-to-pain001', (await convert('pain001-to-csv', message)).text, options)).text).toBe(
    message,
  );
});

test.each([
  ['Amount', '0', 'assertion-failed'],
  ['Amount', '1.005', 'assertion-failed'],
  ['Name', 'n'.repeat(71), 'overflow'],
  ['Text', 't'.repeat(141), 'overflow'],
  ['Reference', 'a//b', 'pattern-mismatch'],
  ['Bic', 'COBADE', 'pattern-mismatch'],
  ['Currency', 'USD', 'value-not-allowed'],
])('a payment whose %s is %s is refused', async (column, value, code) => {
  const row = { Name: 'A', Iban: 'DE89370400440532013000', Amount: '1', Reference: '', Text: '', [column]: value };
  const csv = `${Object.keys(row)}\n${Object.values(row)}\n`;
  expect(await refusal('csv-to-pain001', csv, options)).toMatchObject({ code, place: { line: 2 } });
});

test("the debtor's IBAN and the version are verified", async () => {
  for (const change of [{ DebtorIban: 'NL92ABNA0417164300' }, { Version: '08' }])
    await refusal('csv-to-pain001', sample('transfers.csv'), { params: { ...params, ...change } });
});

test('a control sum may be left out, but not the count of the message', async () => {
  expect(await rows('pain001', message.replaceAll(/<CtrlSum>.*<\/CtrlSum>/g, ''))).toHaveLength(2);
  expect((await refusal('pain001-to-csv', message.replace(/<NbOfTxs>.*<\/NbOfTxs>/, ''))).field).toBe(
    'groupHeader|NbOfTxs',
  );
});

test('balances that do not follow from the booked entries are a warning', async () => {
  expect((await convert('camt053-to-csv', statement)).report.warnings).toEqual([]);
  const { report } = await convert('camt053-to-csv', statement.replace('>60.00<', '>60.01<'));
  expect(report.warnings).toMatchObject([{ code: 'rule-broken', field: 'totals|ClosingBalance', place: { line: 4 } }]);
});

test.each([
  ['JPY', '<Amt Ccy="JPY">7500<'],
  ['KWD', '<Amt Ccy="KWD">7.500<'],
])('minor units of %s become its own decimals', async (currency, amount) => {
  expect((await convert('bai2-to-camt053', sample('statement.bai').replace('CAD', currency))).text).toContain(amount);
});
