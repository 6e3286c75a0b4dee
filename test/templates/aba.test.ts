import { expect, test } from 'vitest';
import { convert } from '../../src/index';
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
