import { expect, test } from 'vitest';
import { convert, loadTemplate } from '../../src/index';
import { overwrite, refusal, rows, sample, withoutLine } from './support';

const options = {
  now: '2026-01-28T09:00:00',
  params: { CompanyName: 'EXAMPLE WORKS', CompanyId: '1990000001', BankRouting: '990000013' },
};
const payroll = sample('payroll.ach');
const csv = sample('payroll.csv');

test('a payroll becomes a NACHA file, and comes back', async () => {
  expect((await convert('csv-to-nacha', csv, options)).text).toBe(payroll);
  const back = (await convert('nacha-to-csv', payroll)).text;
  expect(back.split('\n').map((row) => row.split(',').slice(0, 8).join(','))).toEqual(csv.split('\n'));
  expect((await convert('csv-to-nacha', back, options)).text).toBe(payroll);
});

test('CTX, IAT, returns and changes give their own account and name', async () => {
  expect(await rows('nacha', sample('mixed.ach'))).toEqual([
    'INV-2231,Harbour Supplies,990000563,55510,checking,12500.00,2026-01-30,RMR*IV*2231**10000.00\\ RMR*IV*2232**2500.00\\,debit,27,CTX,1990000001,1,990000010000001,,',
    'MP-7,Maple Press,990000783,CA00123456789012345678,checking,480.00,2026-01-30,Fourth quarter,credit,22,IAT,1990000001,2,990000010000002,,',
    'E0990,Dev Rao,990000123,10042999,checking,750.00,2026-01-16,,credit,21,PPD,1990000001,3,990000010000003,R03,',
    'E1002,Bruno Costa,990000343,7730018,checking,0.00,,,credit,21,COR,1990000001,4,990000010000004,,C01',
  ]);
});

test.each([
  ['entry|CheckDigit', 3, 12, '0'],
  ['batchControl|TotalCredit', 3, 39, '1'],
  ['batchControl|ServiceClass', 6, 2, '200'],
  ['batchControl|EntryAddendaCount', 6, 10, '2'],
  ['batchControl|EntryHash', 6, 11, '1'],
  ['batchControl|TotalDebit', 6, 32, '1'],
  ['batchControl|OriginatingBank', 6, 80, '1'],
  ['batchControl|BatchNumber', 6, 94, '2'],
  ['fileControl|BatchCount', 10, 7, '3'],
  ['fileControl|BlockCount', 10, 13, '2'],
  ['fileControl|EntryAddendaCount', 10, 21, '3'],
  ['fileControl|EntryHash', 10, 22, '1'],
  ['fileControl|TotalDebit', 10, 43, '1'],
  ['fileControl|TotalCredit', 10, 44, '1'],
])('%s catches a changed digit', async (field, line, position, digits) => {
  expect(await refusal('nacha-to-csv', overwrite(payroll, line, position, digits))).toMatchObject({ field });
});

test.each([
  ['entry|AddendaIndicator', 3, 79, '0'],
  ['entry|CtxAddendaCount', 3, 58, '3'],
  ['entry|IatAddendaCount', 8, 16, '9'],
])('%s must agree with the addenda', async (field, line, position, digit) => {
  const fault = await refusal('nacha-to-csv', overwrite(sample('mixed.ach'), line, position, digit));
  expect(fault).toMatchObject({ field, place: { line } });
});

test('an IAT entry needs all its addenda', async () => {
  expect((await refusal('nacha-to-csv', withoutLine(sample('mixed.ach'), 10))).message).toMatch(/iatOriginator\b/);
});

test.each([
  ['row|Routing', '990000123', '990000132'],
  ['row|Amount', '1842.50', '1842.505'],
  ['row|Amount', '1842.50', '-1842.50'],
  ['row|AccountType', 'savings', 'loan'],
])('a payroll with a wrong %s is refused', async (field, from, to) => {
  expect(await refusal('csv-to-nacha', csv.replace(from, to), options)).toMatchObject({ field });
});

test('a debit does not turn into a payment', async () => {
  const { text } = await convert('nacha-to-csv', sample('mixed.ach'));
  expect(await refusal('csv-to-nacha', text, options)).toMatchObject({ field: 'row|Side' });
});

const payments = (...dates) =>
  [csv.split('\n')[0], ...dates.map((date) => `1,A,990000123,1,checking,1,${date},`), ''].join('\n');
const recordTypes = (text) => text.replace(/^(.).*\n/gm, '$1').replace(/9+$/, '9');

test('a year that the file cannot hold is a fault of its row', async () => {
  const { text, report } = await convert('csv-to-nacha', payments('2026-01-30', '2126-01-30'), {
    ...options,
    rejects: true,
  });
  expect([recordTypes(text), report.records.rejected]).toEqual(['15689', 1]);
});

test('a time of day makes no second batch', async () => {
  const dates = ['2026-01-30T15:00', '2026-01-29', '2026-01-30T09:00', '2026-01-30'];
  const { text } = await convert('csv-to-nacha', payments(...dates), { ...options, strict: true });
  expect(recordTypes(text)).toBe('1568566689');
});

test('no file is written when every row is rejected, and the error says why they were', async () => {
  const error = await convert('csv-to-nacha', payments('soon'), { ...options, rejects: true }).catch(
    (thrown) => thrown,
  );
  expect(error.diagnostics).toMatchObject([
    { code: 'missing-section', hint: expect.stringMatching(/^correct the rejected records/) },
    { field: 'row|EffectiveDate', place: { line: 2 } },
  ]);
});

const toNacha = await loadTemplate('csv-to-nacha');
const withParams = (more) => ({ ...options, params: { ...options.params, ...more } });

test.each([
  ['row|Account', '10042271', '1.23457E+11', /a spreadsheet has cut/],
  ['row|Account', '10042271', 'n/a', /no account number/],
  ['row|Account', '10042271', '0000', /no account number/],
  ['row|Account', '10042271', '10042271.00', /written as an amount/],
  ['row|Account', '10042271', '1.23457E11', /a spreadsheet has cut/],
  ['row|Account', '10042271', '****2271', /is hidden/],
  ['row|Account', '10042271', 'xxxx2271', /is hidden/],
  ['row|Account', '10042271', '$1004', /no account number/],
  ['row|Account', '10042271', '-1004', /no account number/],
  ['row|Account', '10042271', '1/2/2026', /no account number/],
  ['row|Account', '10042271', "'0042271", /quotation mark/],
  ['row|Routing', '990000123', '19900007', /drops a zero/],
  ['row|Routing', '990000123', '000000000', /no bank has/],
  ['row|Routing', '990000123', '99000012X', /no routing number/],
  ['row|Amount', '1842.50', '€1842.50', /in €, not in \$/],
  ['entry|Name', 'Ada Okafor', 'Ada\tOkafor', /a tab/],
])('%s: %s as %j is refused by its cause', async (field, from, to, message) => {
  const fault = await refusal(toNacha, csv.replace(from, to), options);
  expect(fault).toMatchObject({ field, message: expect.stringMatching(message), place: { line: 2 } });
});

test.each([
  ['1842.50', '"$1,842.50"'],
  ['2026-01-30', '1/30/2026'],
  ['2026-01-30', '01/30/26'],
  ['2026-01-30', '1/30/2026 0:00'],
  ['2026-01-30', '30-Jan-26'],
])('%s may be saved as %s', async (from, to) => {
  expect(
    (
      await convert(
        toNacha,
        csv.replace(from, () => to),
        { ...options, strict: true },
      )
    ).text,
  ).toBe(payroll);
});

test.each([
  ['2026-01-27', 'past'],
  ['2026-03-02', 'far'],
  ['2026-02-16', 'banking-day'],
  ['2026-01-31', 'banking-day'],
])('the pay date %s gets the warning %s', async (date, rule) => {
  const { warnings } = (await convert(toNacha, payments(date), options)).report;
  expect(warnings.map(({ message }) => /rule (.*)\)$/.exec(message)[1])).toEqual([rule]);
});

test.each([
  [{ Debits: true }, ['225', '27 1842.50', '37 2100.75', '225', '27 960.10']],
  [{ Prenotes: true, OffsetAccount: '77' }, ['220', '23 0.00', '33 0.00', '220', '23 0.00']],
  [{ Prenotes: true, Debits: true }, ['225', '28 0.00', '38 0.00', '225', '28 0.00']],
  [{ OffsetAccount: '77' }, ['200', '22 1842.50', '32 2100.75', '27 3943.25', '200', '22 960.10', '27 960.10']],
  [
    { OffsetAccount: '77', OffsetSavings: true, Debits: true },
    ['200', '27 1842.50', '37 2100.75', '32 3943.25', '200', '27 960.10', '32 960.10'],
  ],
])('%j gives a file that keeps every rule', async (params, expected) => {
  const { text } = await convert(toNacha, csv, withParams(params));
  await convert('nacha-to-csv', text, { strict: true });
  const brief = (line) =>
    line[0] === '5' ? line.slice(1, 4) : `${line.slice(1, 3)} ${(line.slice(29, 39) / 100).toFixed(2)}`;
  expect(text.match(/^[56].*/gm).map(brief)).toEqual(expected);
  const traces = text.match(/^6.*/gm).map((line) => Number(line.slice(87)));
  expect(traces).toEqual(traces.map((_, index) => index + 1));
});

test.each([
  [{ Capitals: true }, payroll.toUpperCase()],
  [{ Crlf: true }, payroll.replaceAll('\n', '\r\n')],
  [{ FileNumber: 27 }, overwrite(payroll, 1, 34, '0')],
  [{ FileNumber: 99, FileIdModifier: 'C' }, overwrite(payroll, 1, 34, 'C')],
])('%j changes only that', async (params, expected) => {
  expect((await convert(toNacha, csv, withParams(params))).text).toBe(expected);
});

test.each([
  ['12 34-5', []],
  ['12E45', []],
  ['12345.67', ['characters']],
])('the account %s is paid, with the warnings %j', async (account, rules) => {
  const { text, report } = await convert(toNacha, csv.replace('10042271', account), options);
  expect(text).toBe(overwrite(payroll, 3, 13, account.padEnd(17)));
  expect(report.warnings.map(({ message }) => /rule (.*)\)$/.exec(message)[1])).toEqual(rules);
});

test.each([
  [{ OffsetAccount: '0' }, 'offset|Account', /own account/],
  [{ OffsetAccount: '1.2E+11' }, 'offset|Account', /own account/],
  [{ OffsetRouting: '990000123' }, 'batchHeader|ServiceClass', /OffsetAccount/],
  [{ FileNumber: 37 }, 'fileHeader|FileIdModifier', /36 files/],
])('%j is refused', async (params, field, hint) => {
  expect(await refusal(toNacha, csv, withParams(params))).toMatchObject({ field, hint: expect.stringMatching(hint) });
});

test.each([
  ['10042271', '1'.repeat(18)],
  ['1842.50', '100000000'],
  ['Ada', '李'],
])('the hint for %s as %s starts with the data, since the bank fixes the layout', async (from, to) => {
  expect((await refusal(toNacha, csv.replace(from, to), options)).hint).toMatch(/^correct the (value|text)/);
});

test('a side may have capitals', async () => {
  const input = csv.replace('Memo', 'Memo,Side').replace(/^E.*/gm, '$&,Credit');
  expect((await convert(toNacha, input, options)).text).toBe(payroll);
});

test('addenda that are full are joined with nothing between', async () => {
  const file = overwrite(sample('mixed.ach'), 4, 4, 'x'.repeat(80));
  expect((await rows('nacha', file))[0]).toContain(`,${'x'.repeat(80)}RMR*IV*2232`);
});
