import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { csvOrders, drafted, fixedOrders, LAYOUTS, lines, orders, shipped, total, zeros } from './drafting';

const SAME = 'the draft turns the sample into like, byte for byte';
const report = (count) =>
  lines([
    'Surname;Paid;Due',
    ...orders(count).map((o) => `${o.name.split(' ')[1].toUpperCase()};${o.amount};2026-${o.month}-${o.day}`),
  ]).replaceAll('\n', '\r\n');
const withTotal = (count) =>
  lines([...orders(count).map((o) => `${o.name},${o.amount}`), `Total,${(total(orders(count)) / 100).toFixed(2)}`]);
const joined = (count) => lines(orders(count).map((o, index) => `${index + 1}|${zeros(o.id, 4)}-${o.name}`));

test.each([
  ['CSV to fixed, with a header and controls', csvOrders, fixedOrders],
  ['fixed to a report', fixedOrders, report],
  ['CSV to CSV with a total', csvOrders, withTotal],
  ['joined values', csvOrders, joined],
])('%s: the mapping holds for records that it has not seen', async (_name, input, output) => {
  const { xml, text, notes } = await drafted(input(14), { like: output(14) });
  expect([text, notes]).toEqual([output(14), expect.arrayContaining([SAME])]);
  expect((await convert(xml, input(40))).text).toBe(output(40));
});

test('a sample of other records is matched by name, and the draft says so', async () => {
  const { text, xml } = await drafted(csvOrders(3), {
    like: 'Amount,CustomerName,Region\n1.00,Zed,North\n2.50,Yan,South\n',
  });
  expect(text.split('\n')[1]).toBe('43.43,Ada Okafor,');
  expect(xml).toMatch(/matched by name alone[^]*no source was found for values such as "North"/);
});

test('a CSV file is mapped to a shipped layout', async () => {
  const params = { CompanyName: 'ACME', CompanyId: '1234567890', BankRouting: '021000021' };
  const like = (await convert('csv-to-nacha', shipped('payroll.csv'), { params, now: '2026-01-28T09:30' })).text;
  const { xml, text } = await drafted(shipped('payroll.csv'), { like, layouts: LAYOUTS });
  const payments = (file) => file.match(/^6.{77}/gm);
  expect([xml, payments(text)]).toEqual([expect.stringContaining('<output layout="nacha">'), payments(like)]);
});
