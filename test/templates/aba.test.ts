import { expect, test } from 'vitest';
import { convert, loadTemplate } from '../../src/index';
import { overwrite, refusal, rows, sample } from './support';

const params = {
  Bank: 'XYZ',
  UserName: 'EXAMPLE WORKS',
  UserId: '12345',
  TraceBsb: '999-000',
  TraceAccount: '445566',
  ProcessingDate: '2026-01-30',
};
const file = sample('payments.aba');

test('payments become an ABA file, and come back', async () => {
  expect((await convert('csv-to-aba', sample('payments.csv'), { params })).text).toBe(file);
  const back = (await convert('aba-to-csv', file)).text;
  expect(back.split('\n')[1]).toBe(
    'Ada Okafor,999-001,10042271,1842.50,PAY JAN,53,,0.00,credit,2026-01-30,EXAMPLE WORKS,999-000,445566',
  );
  expect((await convert('csv-to-aba', back, { params })).text).toBe(file);
});

test('the net total is the difference between credits and debits, without a sign', async () => {
  const csv = 'Name,Bsb,Account,Amount,Reference,TransactionCode\nA,999001,1,1.00,,53\nB,999001,2,3.50,,13\n';
  const { text } = await convert('csv-to-aba', csv, { params });
  expect(text.split('\n')[3].slice(20, 50)).toBe('000000025000000001000000000350');
});

test('several batches and a closing line are read', async () => {
  expect(await rows('aba', `${file}${file}End-Of-File`)).toHaveLength(4);
});

test.each([
  ['detail|Bsb', 2, 5, '0'],
  ['detail|TransactionCode', 2, 19, '22'],
  ['total|NetTotal', 4, 21, '1'],
  ['total|CreditTotal', 4, 31, '1'],
  ['total|DebitTotal', 4, 41, '1'],
  ['total|DetailCount', 4, 80, '3'],
])('%s catches a changed digit', async (field, line, position, digits) => {
  expect(await refusal('aba-to-csv', overwrite(file, line, position, digits))).toMatchObject({ field });
});

const toAba = await loadTemplate('csv-to-aba');
const csv = sample('payments.csv');
const withParams = (more) => ({ now: '2026-01-20', params: { ...params, ...more } });
const ruleOf = ({ message }) => /rule (.*)\)$/.exec(message)?.[1];

test.each([
  ['row|Account', '10042271', 'n/a', /no account number/],
  ['row|Account', '10042271', '1.23E+08', /a spreadsheet has cut/],
  ['row|Account', '10042271', '1.23457E11', /a spreadsheet has cut/],
  ['row|Account', '10042271', '****2271', /is hidden/],
  ['row|Account', '10042271', 'xxxx2271', /is hidden/],
  ['row|Account', '10042271', '$1004', /no account number/],
  ['row|Account', '10042271', '-1004', /no account number/],
  ['row|Account', '10042271', '1/2/2026', /no account number/],
  ['row|Account', '10042271', "'0042271", /quotation mark/],
  ['row|Bsb', /999-?001/, '999999', /no branch/],
  ['row|Bsb', /999-?001/, '62000', /drops a zero/],
  ['row|Bsb', /999-?001/, '999 001', /pattern|match/],
  ['row|Bsb', /999-?001/, '000-000', /no branch/],
  ['row|Amount', '1842.50', '£1842.50', /in £, not in \$/],
  ['detail|AccountName', 'Ada Okafor', 'Ada\x07', /control character 7/],
])('%s: %s as %j is refused by its cause', async (field, from, to, message) => {
  const fault = await refusal(toAba, csv.replace(from, to), withParams());
  expect(fault).toMatchObject({ field, message: expect.stringMatching(message) });
});

test.each([
  ['30/01/2026', []],
  ['30/1/26', []],
  ['19/01/2026', ['past']],
  ['26/01/2026', ['banking-day']],
  ['03/04/2026', ['far', 'banking-day']],
  ['01/05/2026', ['far']],
  ['28/12/2026', ['far', 'banking-day']],
])('the date %s gets the warnings %j', async (ProcessingDate, rules) => {
  const { warnings } = (await convert(toAba, csv, withParams({ ProcessingDate }))).report;
  expect(warnings.filter(({ code }) => code === 'rule-broken').map(ruleOf)).toEqual(rules);
});

test.each([
  [{ Balanced: true }, '1.00,53\nB,999001,2,,3.50,', ['53 100', '53 350', '13 450'], 0],
  [{ Balanced: true, Debits: true }, '1.00,53\nB,999001,2,,3.50,', ['53 100', '13 350', '50 250'], 0],
  [{ Balanced: true }, '1.00,53\nB,999001,2,,1.00,13', ['53 100', '13 100'], 0],
  [{ Debits: true }, '1.00,', ['13 100'], 100],
])('%j gives a file that keeps every rule', async (more, rest, expected, net) => {
  const input = `Name,Bsb,Account,Reference,Amount,TransactionCode\nA,999001,1,,${rest}\n`;
  const { text } = await convert(toAba, input, withParams(more));
  await convert('aba-to-csv', text, { strict: true });
  expect(text.match(/^1.*/gm).map((line) => `${line.slice(18, 20)} ${Number(line.slice(20, 30))}`)).toEqual(expected);
  expect(Number(/^7.{19}(.{10})/m.exec(text)[1])).toBe(net);
});

test.each([
  [{ TraceAccount: '0' }, 'detail|TraceAccount'],
  [{ TraceAccount: '****66' }, 'detail|TraceAccount'],
  [{ TraceBsb: '000-000' }, 'detail|TraceBsb'],
])('%j is refused', async (more, field) => {
  expect(await refusal(toAba, csv, withParams(more))).toMatchObject({ field, code: 'assertion-failed' });
});

test.each([
  [{ Bank: 'n' }, ['letters']],
  [{ Bank: 'nab', Capitals: true }, []],
  [{ UserId: '' }, ['given']],
  [{ UserId: '0' }, []],
  [{ Description: '' }, ['filled']],
])('%j gets the warnings %j', async (more, rules) => {
  expect((await convert(toAba, csv, withParams(more))).report.warnings.map(ruleOf)).toEqual(rules);
});

test('a trace BSB gains its hyphen, and an account loses those that leave it no room', async () => {
  const input = csv.replace('10042271', '10-042-271').replace('7730019', '773-0019');
  const { text } = await convert(toAba, input, withParams({ TraceBsb: '999000' }));
  expect(text).toBe(overwrite(file, 3, 9, ' 773-0019'));
});

test('capitals, and letters outside ASCII', async () => {
  const { text, report } = await convert(toAba, csv.replace('Ada', 'Adá'), withParams({ Capitals: true }));
  expect([text, report.warnings.map(({ code }) => code)]).toEqual([file.toUpperCase(), ['respelt']]);
});

test.each([
  ['digits', 1, 57, 'X'],
  ['not-zeros', 2, 9, '000000000'],
  ['known', 2, 18, 'Q'],
  ['filled', 2, 97, ' '.repeat(16)],
])('a file that breaks the rule %s is read with a warning', async (rule, ...edit) => {
  expect((await convert('aba-to-csv', overwrite(file, ...edit))).report.warnings.map(ruleOf)).toEqual([rule]);
});

test('a file of returns is named', async () => {
  expect((await refusal('aba-to-csv', file.replace(/^1/gm, '2'))).message).toMatch(/file of returned payments/);
});
