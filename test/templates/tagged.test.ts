// The layouts x12, edifact and mt940, and the tools on them.
import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readingModel, writingModel } from '../../src/engine/mirror';
import { block, convert, defineLayout, field } from '../../src/index';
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
