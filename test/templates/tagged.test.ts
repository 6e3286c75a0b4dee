// The layouts x12, edifact and mt940, and the tools on them.
import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readingModel, writingModel } from '../../src/engine/mirror';
import { block, convert, defineLayout, field, loadTemplate } from '../../src/index';
import { diffFiles } from '../../src/tools/compare/diff-files';
import { writeMasked } from '../../src/tools/mask';
import { analysisOf } from '../apps/designer/support';
import { converted } from '../engine/mapping/run';
import { collected, planOf, surroundings } from '../tools/sample/support';
import { refusal, rows, sample } from './support';

const [X12, EDIFACT, MT940, REMITTANCE] = ['invoices.x12', 'invoices.edi', 'statement.sta', 'remittance.x12'].map(
  sample,
);
const shipped = (name) => readFileSync(new URL(`../../templates/${name}.xml`, import.meta.url), 'utf8');
const OTHER = X12.replaceAll('*', '|').replaceAll('~', '!');

test.each([
  ['x12-810', X12, 'SE*12', 'SE*11', 'SE|SegmentCount'],
  ['x12-810', X12, 'SE*12*0001', 'SE*12*0002', 'SE|Control'],
  ['x12-810', X12, 'GE*2', 'GE*1', 'GE|SetCount'],
  ['x12-810', X12, 'GE*2*731', 'GE*2*732', 'GE|Control'],
  ['x12-810', X12, 'IEA*1', 'IEA*2', 'IEA|GroupCount'],
  ['x12-810', X12, 'IEA*1*000000731', 'IEA*1*000000732', 'IEA|Control'],
  ['x12-810', X12, 'CTT*2', 'CTT*3', 'CTT|LineCount'],
  ['x12-810', X12, /ST\*810/g, 'ST*850', 'IEA|GroupCount'],
  ['x12-810', X12, 'BIG*', 'BEG*', 'SE|SegmentCount'],
  ['x12-835', REMITTANCE, '*2*15', '*2*16', 'SVC|Adjusted'],
  ['edifact-invoic', EDIFACT, 'UNT+25', 'UNT+24', 'UNT|SegmentCount'],
  ['edifact-invoic', EDIFACT, 'UNT+25+1', 'UNT+25+2', 'UNT|Control'],
  ['edifact-invoic', EDIFACT, 'UNZ+1', 'UNZ+2', 'UNZ|Count'],
  ['edifact-invoic', EDIFACT, 'UNZ+1+731', 'UNZ+1+732', 'UNZ|Control'],
  ['edifact-invoic', EDIFACT, 'UNH+', "UNG+INVOIC++++5'UNH+", 'UNZ|Count'],
  ['edifact-invoic', EDIFACT, 'CNT+2:2', 'CNT+2:3', 'CNT|LineCount'],
  ['mt940', MT940, ':61:260102D', ':61:260132D', 'transaction|ValueDate'],
])('%s catches a change (%#)', async (name, file, from, to, label) => {
  expect(await refusal(`${name}-to-csv`, file.replace(from, to))).toMatchObject({ field: label });
});

test.each([
  ['mt940', MT940.replace(':62F:C260102EUR3730', ':62F:C260102EUR3731'), 'closing|Balance'],
  ['mt940', MT940.replace(':62F:C260102EUR', ':62F:C260102USD'), 'closing|Balance'],
  ['x12-835', REMITTANCE.replace('345.5', '360.5'), 'BPR|Payment'],
  ['x12-835', REMITTANCE.replace('CO*45*30', 'CO*45*31'), 'CLP|Paid'],
])('%s warns of a balance that does not add up (%#)', async (name, file, label) => {
  expect((await convert(`${name}-to-csv`, file)).report.warnings).toMatchObject([
    { code: 'rule-broken', field: label },
  ]);
});

test.each([
  ['x12', X12 + OTHER + REMITTANCE + X12.replaceAll('~', '')],
  ['edifact', EDIFACT + EDIFACT.replace(/^.*\n/, '')],
  [
    'mt940',
    MT940.replace(
      /(3000|450,5)(,|)N/g,
      (_, amount) => `${amount.includes(',') ? `${amount}0` : `${amount},00`}N`,
    ).replace('agreed disc\r\nount', 'agr\r\need discount'),
  ],
])('%s writes back the bytes that it read', async (name, file) => {
  const { text } = await converted(shipped(name), file, { transform: readingModel, size: 97 });
  expect((await converted(shipped(name), text, { transform: writingModel, size: 997 })).text).toBe(file);
});

test.each([
  ['x12-810', X12.replace('ST*810', 'ST*861'), 1],
  [
    'edifact-invoic',
    EDIFACT.replace(/UNH[^]*UNT.*\n/, (message) => message.replace('INVOIC', 'ORDERS') + message).replace(
      'UNZ+1',
      'UNZ+2',
    ),
    2,
  ],
])('%s passes over a document of another kind, with a warning', async (name, file, count) => {
  const { report } = await convert(`${name}-to-csv`, file);
  expect(report.warnings.map(({ message }) => message)).toEqual([expect.stringContaining('is no invoice')]);
  expect(await rows(name, file)).toHaveLength(count);
});

test.each([
  ['edifact-invoic', EDIFACT.replace('CNT+2:2', 'FTX+A'), 'LIN+2', 'LIN:1+2', '"LIN:1" is no tag'],
  ['x12-810', X12.replace('CTT*2', 'ISS*2'), 'IT1*2', 'it1*2', '"it1" is no tag'],
  ['x12-810', X12.replace('CTT*2', 'ISS*2'), 'IT1*2', '*IT1*2', '"" is no tag'],
  [
    'x12-810',
    X12.repeat(300) + X12.replace('CTT*2', 'ISS*2').replace('IT1*2', 'IT1#'),
    'IT1#',
    'IT¹*2',
    '"IT¹" is no tag',
  ],
  ['edifact-invoic', EDIFACT, '20260128:102', '201011:610', 'the format code is not that of a day'],
  ['mt940', MT940, 'D450,5N', 'D450.5N', /^".5NCHK1042" does not start/],
  ['mt940', MT940, 'returned', 'returned\r\n-\r\nmore', /^closing .* is missing before this end/],
])('%s refuses what it would misread (%#)', async (name, file, from, to, says) => {
  expect((await refusal(`${name}-to-csv`, file.replace(from, to))).message).toMatch(says);
});

test.each([
  ['20260128:102', '2010110900:201', { InvoiceDate: '2020-10-11' }],
  ['20260128:102', '202010110900:203', { InvoiceDate: '2020-10-11' }],
  ['20260128:102', '101120:2', { InvoiceDate: '2020-11-10' }],
  ['20260128:102', '101120:3', { InvoiceDate: '2020-10-11' }],
  ['20260128:102', '10112020:4', { InvoiceDate: '2020-11-10' }],
  ['20260128:102', '201011', { InvoiceDate: '2020-10-11' }],
  ["PO-7710'", "PO-7710'RFF+IV:OLD'DTM+3:20250101:102'", { InvoiceDate: '2026-01-28' }],
  ['NAD+BY', "NAD+IV+1++Payer'NAD+BY", { Buyer: "O'Example Stores" }],
  ['PRI+AAA', "PRI+AAB:2000:::100'PRI+AAA", { NetPrice: '18.4', NetPriceBasis: '1', GrossPriceBasis: '100' }],
  ['QTY+47', "QTY+47:300'QTY+47", { Quantity: '300', Unit: '' }],
])('edifact-invoic-to-csv takes each value from its own segment: %s as %s', async (from, to, expected) => {
  const file = EDIFACT.replace(from, to).replace('UNT+25', `UNT+${25 + to.split("'").length - from.split("'").length}`);
  const [names, values] = (await convert('edifact-invoic-to-csv', file)).text
    .split('\n')
    .map((line) => line.split(','));
  expect(Object.fromEntries(names.map((name, index) => [name, values[index]]))).toMatchObject(expected);
});

test.each([
  ['AAA:18,4', 'AAA:x', /\nLIN\+1[^]*?(?=\nLIN)/],
  ['47:2,5', '47:x', /\nLIN\+2[^]*?(?=\nUNS)/],
])('a rejected line takes its skipped segments with it: %s', async (from, to, line) => {
  const bad = EDIFACT.replace(from, to);
  const file = EDIFACT.repeat(10) + bad + EDIFACT + bad;
  const files = { 'edifact-invoic': shipped('edifact-invoic'), edifact: shipped('edifact') };
  const { rejected } = await converted(shipped('edifact-invoic-to-csv'), file, { files, rejects: true, size: 997 });
  expect(rejected).toBe(bad.match(line)[0].repeat(2));
});

test('mt940 writes what stood above the first statement', async () => {
  const { text } = await converted(shipped('mt940'), `EXMPDEFF\r\n${MT940}`, { transform: readingModel });
  expect((await converted(shipped('mt940'), text, { transform: writingModel })).text).toMatch(/^EXMPDEFF\r\n\{1:/);
});

test('each interchange has its own separators', async () => {
  const once = await rows('x12-810', X12);
  expect(await rows('x12-810', OTHER + X12.replaceAll('~', ''))).toEqual([...once, ...once]);
});

test.each([
  [
    'edifact-invoic',
    EDIFACT.replace(/^.*\n/, '').replaceAll('+', '*').replaceAll("'", '~'),
    /^the file has other separators/,
  ],
  ['mt940', X12, /looks like an X12 interchange \(the layout x12\)/],
  ['nacha', X12.replaceAll('\n', ''), /looks like an X12 interchange/],
  ['x12-810', MT940, /looks like an MT940 statement/],
])('%s says what another file is (%#)', async (name, file, says) => {
  expect((await refusal(`${name}-to-csv`, file)).message).toMatch(says);
});

describe('the tools', () => {
  test.each([
    ['edifact-invoic', EDIFACT.replaceAll('\n', ''), ['Name', 'Amount'], ['Example Stores', '220,8']],
    ['mt940', MT940, ['Text', 'BankReference'], ['two per cent', 'W-5521']],
  ])('mask changes the chosen values of %s, and nothing else', async (name, file, fields, secrets) => {
    const source = { name: 'input', repeatable: true, open: () => [Buffer.from(file)] };
    const digest = (message) => createHmac('sha256', 'key').update(message).digest();
    const masked = String(
      await collected((write) =>
        writeMasked(planOf(`${name}.xml`), source, write, { ...surroundings(), fields, digest }),
      ),
    );
    const shapeOf = (text) => text.replace(/[\p{L}\d]/gu, 'x');
    expect(shapeOf(masked)).toBe(shapeOf(file));
    expect(secrets.filter((secret) => masked.includes(secret))).toEqual([]);
  });

  test.each([
    ['x12-810', X12, 'Name', /^what rest="ignore" passes over .* billTo, shipTo/],
    ['mt940', MT940, 'transaction|Amount', /^after masking, .* breaks the rule/],
  ])('mask warns of what it leaves or breaks in %s', async (name, file, chosen, says) => {
    const source = { name: 'input', repeatable: true, open: () => [Buffer.from(file)] };
    const digest = (message) => createHmac('sha256', 'key').update(message).digest();
    const options = { ...surroundings(), fields: [chosen], digest };
    const { warnings } = await writeMasked(planOf(`${name}.xml`), source, () => undefined, options);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(says) }]);
  });

  test('diff says that it passes over segments', async () => {
    const path = fileURLToPath(new URL('../../templates/samples/invoices.edi', import.meta.url));
    const said = [];
    await diffFiles(await loadTemplate('edifact-invoic'), [path, path], {
      onDiagnostics: (found) => said.push(...found),
    });
    expect(said.map(({ message }) => message)).toEqual(Array(2).fill(`4 skipped segments of ${path} not compared`));
  });

  test('the designer has a row for each segment of a file of one line, and knows its fields', async () => {
    const { records, problems } = await analysisOf(
      shipped('x12-835-to-csv'),
      REMITTANCE.replaceAll('\n', '').replace('*160*', '*16O*'),
    );
    expect(records.map(({ text }) => `${text}~\n`).join('')).toBe(REMITTANCE.replace('*160*', '*16O*'));
    const { text, spans } = records[13];
    expect(spans.slice(1, 3).map(({ start, length }) => text.slice(start, start + length))).toEqual(['HC', '99213']);
    expect(problems.filter(({ severity }) => severity === 'error')).toMatchObject([{ row: 18 }]);
  });

  test('layouts in code have components and held sizes', async () => {
    const fields = [field.text('tag'), block({ delimiter: ':', fields: [field.text('name'), field.text('town')] })];
    const parties = defineLayout({ format: 'delimited', delimiter: '+', newline: "'", release: '?', fields });
    expect(await parties.generate(await parties.parse("NAD+O?'Neil:Cork'"))).toBe("NAD+O?'Neil:Cork'");
    const notes = defineLayout({
      fields: [field.integer('n', 1), field.text('a', { size: 'n' }), field.text('b', { size: '*' })],
    });
    expect(await notes.parse('2abc\n')).toEqual([{ n: 2, a: 'ab', b: 'c' }]);
  });
});
