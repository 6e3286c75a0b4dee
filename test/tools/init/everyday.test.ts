import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { drafted, fixedOrders, lines, orders, zeros } from './drafting';

const PAID = ['Blue Kiln,2026-01-05,10.00', 'North Mill,2026-01-06,20.00', 'Harbor Ice,2026-01-07,31.00'];
const HEAD = 'Payee,Date,Amount';
const paid = (...more) => [HEAD, ...PAID, ...more];

const ROWS = ['0041  Ada Okafor     1,842.50', '0057  Bo Li             96.10', '0063  Chiara Ng        310.00-'];
const READ = ['No,PayeeName,Amount', '0041,Ada Okafor,1842.50', '0057,Bo Li,96.10', '0063,Chiara Ng,-310.00'];
const [WORDS, RULE] = ['No    Payee name       Amount', '----  ------------  ---------'];
const page = (number) => [`${number > 1 ? '\f' : ''}Open items, 31 March 2026    Page ${number}`, '', WORDS, RULE];
const parted = (delimiter, end = '\n') =>
  paid()
    .map((row) => row.replaceAll(',', delimiter) + end)
    .join('');

// prettier-ignore
test.each([
  ['a payee that starts with Total', paid('Total Plumbing,2026-01-08,5.00'), paid('Total Plumbing,2026-01-08,5.00'), []],
  ['a payee named Total', paid('Total,2026-01-08,5.00'), paid('Total,2026-01-08,5.00'), [/line 5 may hold a total/]],
  ['a total that adds up', paid('Total due,,61.00'), paid(), [/line 5 is left out as the trailer/]],
  ['a total that does not', paid('TOTAL,,99.00'), paid(), [/line 5 is left out as the trailer/]],
  ['a total with no label', paid(',,61.00'), paid(), [/line 5 is left out as the trailer/]],
  ['a last row with only an amount', paid(',,7.00'), paid(',,7.00'), []],
  ['a last row with only a name', paid('Ivo Petrov,,'), paid('Ivo Petrov,,'), []],
  ['the only record above a total', ['Payee,Amount', 'Kiln,10.00', 'Grand Total,10.00'], ['Payee,Amount', 'Kiln,10.00'], [/line 3/]],
  ['subtotals', [HEAD, PAID[0], PAID[1], 'Subtotal,,30.00', PAID[2], 'Subtotal,,31.00', 'Total,,61.00'], paid(), [/lines 4, 6 are left out as a total/, /line 7/]],
  ['totals by name', [HEAD, PAID[0], PAID[1], 'Total for West,,30.00', PAID[2], 'East Total,,31.00'], paid(), [/line 4/, /line 6/]],
  ['subtotals with no label', [HEAD, PAID[0], PAID[1], ',,30.00', PAID[2], ',,31.00', ',,61.00'], paid(), [/lines 4, 6, 7 are left out as a total/]],
  ['lone amounts that do not all add up', [HEAD, PAID[0], PAID[1], ',,30.00', PAID[2], ',,7.00'], [HEAD, PAID[0], PAID[1], ',,30.00', PAID[2], ',,7.00'], []],
  ['comments', ['# saved on Friday', HEAD, PAID[0], '# checked, twice', PAID[1], PAID[2]], paid(), [/lines 1, 4 are left out as a comment/]],
  ['a record that starts like a comment', ['# saved on Friday', ...paid('#1 Garage,2026-01-08,5.00')], paid('#1 Garage,2026-01-08,5.00'), [/line 1 is left out as a title/]],
  ['a first row that may have no figures', ['Ada,n/a,unknown', 'Bo,20,1.5', 'Cy,21,2.5'], ['Ada,n/a,unknown', 'Bo,20,1.5', 'Cy,21,2.5'], [/line 1 is taken for headings/]],
  ['years as headings, and an amount like one', ['Name,2024,2025', 'Al,1,2', 'Bo,2024,3', 'Cy,4,5'], ['Name,2024,2025', 'Al,1,2', 'Bo,2024,3', 'Cy,4,5'], [/line 1 is taken for headings/]],
  ['days as headings', ['Shop,2026-01-01,2026-02-01', 'Al,1,2', 'Bo,3,4'], ['Shop,2026-01-01,2026-02-01', 'Al,1,2', 'Bo,3,4'], [/line 1 is taken for headings/]],
  ['names of months', ['Day,Sum', '05 May 2026,1.5', '06 Jan 2026,2.5'], ['Day,Sum', '2026-05-05,1.5', '2026-01-06,2.5'], []],
  ['notes below', paid('', '"No advice, only facts."', 'Saved on Friday, at noon'), paid(), [/line 6 is left out as a note/, /line 7/]],
  ['a note below a total', paid('Total,,61.00', 'Prices include tax'), paid(), [/line 6 .* a note/, /line 5/]],
  ['a summary below a total', paid('Total,,61.00', 'Count,,3'), paid(), [/line 6 .* a note/, /line 5/]],
  ['a word where dates belong', ['Day,Sum', '2026-01-05,1.5', '2026-01-06,2.5', 'Unaudited'], ['Day,Sum', '2026-01-05,1.5', '2026-01-06,2.5'], [/line 4 .* a note/]],
  ['a sentence with no delimiter', paid('Made by our program on Friday'), paid(), [/line 5 .* a note/]],
  ['words in the last row of a file with no headings', [...PAID, 'Ivo,soon,open'], ['Text1,Text2,Text3', ...PAID, 'Ivo,soon,open'], [/"soon"/, /"open"/]],
  ['years as headings', ['Name,2024,2025', 'Al,1.5,2.5'], ['Name,2024,2025', 'Al,1.5,2.5'], [/line 1 is taken for headings/]],
  ['page numbers at the foot', [WORDS, ROWS[0], '   Page 1 of 2', `\f${WORDS}`, ROWS[1], ROWS[2], '   Page 2 of 2'], READ, [/lines 1, 4/, /lines 3, 7/]],
  ['a wrapped line', [WORDS, RULE, ...ROWS, '      and Son'], [...READ, ',and Son,'], [/line 1/, /line 2/, /line 6 may only continue/]],
  ['a title with a comma', ['Stock, March', 'Item,Sum', 'Bolts,4.5', 'Nuts,2.2'], ['Item,Sum', 'Bolts,4.5', 'Nuts,2.2'], [/line 1 is left out as a title/]],
  ['pairs above the headings', ['Account,4711', 'Owner,Ada', '', 'Item,Sum', 'Bolts,4.5', 'Nuts,2.2', 'Pins,1.1'], ['Item,Sum', 'Bolts,4.5', 'Nuts,2.2', 'Pins,1.1'], [/line 1/, /line 2/]],
  ['a first record with a word for a number', ['Item,Sum', 'Bolts,open', 'Nuts,2.2', 'Pins,1.1', 'Caps,3.0'], ['Item,Sum', 'Bolts,open', 'Nuts,2.2', 'Pins,1.1', 'Caps,3.0'], [/such as "open"/]],
  ['headings that come again', [HEAD, PAID[0], HEAD, PAID[1], PAID[2]], paid(), [/line 3 is left out as headings/]],
  ['underlined headings', [HEAD, '-----,----,------', ...PAID], paid(), [/line 2 is left out as a rule/]],
  ['a table with bars', [' Item  | Sum', '-------+-----', ' Bolts | 4.5', ' Nuts  | 2.2', '(2 rows)'], ['Item,Sum', 'Bolts,4.5', 'Nuts,2.2'], [/line 2/, /line 5/]],
  ['a header and a trailer with tags', ['H,PAY', ...paid('T,3')], paid(), [/line 1 .* header/, /line 6 .* trailer/, /by chance/]],
  ['a first row that stops early', ['Mira,10.5', 'Owen,20,late', 'Lena,30,part', 'Ivo,40,more'], ['Text1,Number,Text2', 'Mira,10.5,', 'Owen,20,late', 'Lena,30,part', 'Ivo,40,more'], [/line 1 lacks/]],
  ['ragged rows', ['Day,Text,Out,In', '1,a,6.5,', ',b', '2,c,1.5', ',d', '3,e,,9.5'], ['Day,Text,Out,In', '1,a,6.5,', ',b,,', '2,c,1.5,', ',d,,', '3,e,,9.5'], [/lines 3, 4, 5 lack/]],
  ['a row with a value too many', paid('Ivo,2026-01-08,5.00,late'), ['Payee,Date,Amount,Text', ...PAID.map((row) => `${row},`), 'Ivo,2026-01-08,5.00,late'], [/line 1/, /more values than headings in line 5/, /lack/]],
  ['rows that end in a comma', [HEAD, ...PAID.map((row) => `${row},`)], paid(), []],
  ['unlike currencies', ['Name,Fee', 'Al,£1.00', 'Bo,€2.00'], ['Name,Fee', 'Al,£1.00', 'Bo,€2.00'], [/mixes £ and €/]],
  ['French amounts', ['Nom;Prix;Taux', 'Al;6\u00a0695,81 €;5,5%', 'Bo;2,50 €;20,0%'], ['Nom,Prix,Taux', 'Al,6695.81,0.055', 'Bo,2.50,0.200'], [/fraction/]],
  ['codes that lost a zero', ['Name,Zip', 'Al,2134', 'Bo,60614'], ['Name,Zip', 'Al,2134', 'Bo,60614'], [/"2134" may have lost leading zeros/]],
  ['unit separators', parted('\x1f'), paid(), []],
  ['another control character', parted('\x02'), paid(), []],
  ['unit and record separators', parted('\x1f', '\x1e'), paid(), []],
  ['a record separator before each line end', parted('\x01', '\x02\n'), paid(), []],
  ['a report', [WORDS, RULE, ...ROWS, '', '(3 rows affected)'], READ, [/line 1/, /line 2/, /line 7 .* a note/]],
  ['a report with no rule', [WORDS, ...ROWS], READ, [/line 1 is left out as headings/]],
  ['a report with one long rule', [WORDS, '='.repeat(30), ...ROWS, '='.repeat(30)], READ, [/line 1/, /lines 2, 6/]],
  ['pages', [...page(1), ROWS[0], ROWS[1], ...page(2), ROWS[2], '', '      Grand total    1,628.60', '*** END OF REPORT ***'], READ, [/lines 1, 7 .* a title/, /lines 3, 9/, /lines 4, 10/, /line 14/, /line 13/]],
  ['captions and their totals', [WORDS, RULE, 'Region: West', ROWS[0], ROWS[1], '      Subtotal       1,938.60', 'Region: East', ROWS[2]], READ, [/line 1/, /line 2/, /line 3 .* caption/, /line 6 .* a total/, /line 7/]],
  ['a printed payee that starts with Total', [WORDS, RULE, ...ROWS, '0070  Total Gas          5.00'], [...READ, '0070,Total Gas,5.00'], [/line 1/, /line 2/]],
  ['a printed row with no amount', [WORDS, RULE, ...ROWS, '0070  Page Ltd'], [...READ, '0070,Page Ltd,'], [/line 1/, /line 2/]],
])('%s', async (_name, sample, rows, said) => {
  const { text, notes } = await drafted(Array.isArray(sample) ? lines(sample) : sample);
  expect([text, notes]).toEqual([lines(rows), said.map((pattern) => expect.stringMatching(pattern))]);
});

test('the draft of a report reads the next one, and verifies its total', async () => {
  const report = (rows, total) =>
    lines([...page(1), rows[0], ...page(2), ...rows.slice(1), `      TOTAL${total.padStart(18)}`]);
  const { xml } = await drafted(report(ROWS, '1,628.60'));
  const next = (total) => report(ROWS.slice(0, 2), total).replaceAll('31 March', '1 May');
  expect((await convert(xml, next('1,938.60'))).text).toBe(lines(READ.slice(0, 3)));
  await expect(convert(xml, next('1,938.61'))).rejects.toThrow(/difference/);
});

test.each(['-10.00', '(10.00)', '10.00-', '"1,010.00"'])(
  'the draft skips a subtotal of %s in the next file',
  async (sum) => {
    const file = (first) => lines([HEAD, PAID[0], PAID[1], `Subtotal,,${first}`, PAID[2], 'Subtotal,,31.00']);
    expect((await convert((await drafted(file('30.00'))).xml, file(sum))).text).toBe(lines(paid()));
  },
);

test('a total and a note at the end of a large file', async () => {
  const rows = Array.from({ length: 12_000 }, (_, index) => `${'x'.repeat(90)},${index % 7},1.50`);
  const { text, leftOut } = await drafted(lines(['Name,Kind,Sum', ...rows, 'Total,,18000.00', '', 'Saved on Friday']));
  expect([text.match(/,1\.50$/gm).length, text.includes('Total'), leftOut]).toEqual([12_000, false, 2]);
});

test('a constant, a short date and a flag among touching fields', async () => {
  const line = (o) =>
    `004400123456${zeros(o.cents, 10)}${o.month}${o.day}26${o.id % 3 ? 'I' : 'V'}${'ABCDEFGHJK'[o.id % 10]}OSS`;
  const { sections } = await drafted(lines(orders(30).map(line)));
  expect(sections[0].members.map(({ start }) => start)).toEqual([1, 13, 23, 29, 30]);
});

test('a shifted line is named, and does not move the boundaries', async () => {
  const { sections, notes } = await drafted(fixedOrders(60).replace('D000031', 'D000031X'));
  expect(sections[1].members.map(({ start }) => start)).toEqual([1, 2, 8, 28, 36]);
  expect(notes).toContainEqual(expect.stringMatching(/line 32 may be damaged/));
});

test('a zero-filled number of the wanted output is one field', async () => {
  const list = orders(8);
  const like = lines(list.map((o) => `D77${zeros(5000 + o.id, 10)}${o.name.padEnd(20)}`));
  const { model, text } = await drafted(lines(['Check No,Payee', ...list.map((o) => `${5000 + o.id},${o.name}`)]), {
    like,
  });
  expect(model.outputs[0].children[0].members).toContainEqual(expect.objectContaining({ start: 4, size: 10 }));
  expect(text).toBe(like);
});
