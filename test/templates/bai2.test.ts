import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readingModel, writingModel } from '../../src/engine/mirror';
import { convert, loadLayout } from '../../src/index';
import { converted } from '../engine/mapping/run';
import { refusal, rows, sample } from './support';

const file = sample('statement.bai');

test('transactions are read past their funds types, with commas in their text', async () => {
  expect(await rows('bai2', file)).toEqual([
    '2026-01-30,10042271,USD,195,credit,300000,2026-01-30,W-5521,INV-2231,"WIRE FROM HARBOUR SUPPLIES, INC."',
    '2026-01-30,10042271,USD,115,credit,25000,,L-17,,LOCKBOX',
    '2026-01-30,10042271,USD,475,debit,45050,,C-1042,1042,',
  ]);
});

test.each([
  ['accountTrailer|ControlTotal', '16,475,45050', '16,475,45051'],
  ['accountTrailer|ControlTotal', '400,45050', '400,45051'],
  ['accountTrailer|RecordCount', '/\n88,', ','],
  ['groupTrailer|ControlTotal', '\n98,', '\n98,1'],
  ['groupTrailer|AccountCount', ',2,10/', ',3,10/'],
  ['groupTrailer|RecordCount', ',2,10/', ',2,9/'],
  ['fileTrailer|ControlTotal', '\n99,', '\n99,1'],
  ['fileTrailer|GroupCount', ',1,12/', ',2,12/'],
  ['fileTrailer|RecordCount', ',1,12/', ',1,11/'],
])('%s catches a change of %j', async (field, from, to) => {
  expect(await refusal('bai2-to-csv', file.replace(from, to))).toMatchObject({ field });
});

test.each([
  [60, []],
  [36, []],
  [24, []],
])('writing keeps to a record length of %i with 88 records, and counts them', async (length, warnings) => {
  const layout = readFileSync(new URL('../../templates/bai2.xml', import.meta.url), 'utf8');
  const read = async (text) => (await converted(layout, text, { transform: readingModel })).text;
  const records = await read(file.replace('0600,1,,', `0600,1,${length},`));
  const { text, outcome } = await converted(layout, records, { transform: writingModel });
  expect(outcome.warnings.map(({ code }) => code)).toEqual(warnings);
  expect(text.split('\n').filter((line) => line.length > length)).toHaveLength(warnings.length);
  const uncounted = (json) => json.replace(/"RecordCount":\s*"?\d+/g, '');
  expect(uncounted(await read(text))).toBe(uncounted(records));
});

const statement = (status, ...lines) =>
  [
    ...['01,A,B,260131,0600,1,,,2/', `02,B,A,${status},260130,2400,USD,2/`, '03,1,,,,,/', ...lines],
    ...[`49,500,${lines.length + 2}/`, `98,500,1,${lines.length + 4}/`, `99,500,1,${lines.length + 6}/`, ''],
  ].join('\n');

test.each([
  [['16,195,500,,R,C,INVOICE 12', '88,345 PAID'], 'INVOICE 12345 PAID'],
  [['16,195,500,,R,C,A,', '88,B, C/', '88,,D'], '"A,B, C,D"'],
  [['16,195,500,V,260130,,R/', '88,C,A', '88,B'], 'AB'],
  [['16,195,500,,R,C/', '88,A', '88', '88,B'], 'AB'],
  [['16,195,500,,R,C,/', '88,A'], 'A'],
])('the text of %j is %s', async (lines, text) => {
  expect((await rows('bai2', statement(1, ...lines)))[0].split(',R,C,')[1]).toBe(text);
});

test('continued text is whole after a sort', async () => {
  const template = `<setting><input layout="bai2"/><output format="delimited" sort="transaction|Amount">
    <section code="row" each="transaction"><field code="Text"/></section></output></setting>`;
  const { text } = await convert(template, statement(1, '16,195,300,,R,C,A', '88,B', '16,195,200,,R,C,C', '88,D'));
  expect(text).toBe('CD\nAB\n');
});

test.each([
  ['919', ''],
  ['920', 'credit'],
  ['959', 'credit'],
  ['960', 'debit'],
  ['999', 'debit'],
])('the code %s has the side %j', async (code, side) => {
  expect((await rows('bai2', statement(1, `16,${code},500,,R,C,X`)))[0].split(',')[4]).toBe(side);
});

test.each([
  [1, /^$/],
  [2, /deletes or corrects/],
  [4, /not real money/],
])('a group of status %i', async (status, said) => {
  const { warnings } = (await convert('bai2-to-csv', statement(status, '16,195,500,,R,C,X'))).report;
  expect(warnings.map(({ message }) => message).join()).toMatch(said);
});

test('a value that no line can hold is written whole, with a warning', async () => {
  const layout = await loadLayout('bai2');
  const data = await layout.parse(
    statement(1, `16,195,500,,${'R'.repeat(40)},C,${'1/'.repeat(20)}9`).replace(',1,,,2/', ',1,30,,2/'),
  );
  const warnings = [];
  const text = await layout.generate(data, {
    onReport: (report) => warnings.push(...report.warnings.map(({ code }) => code)),
  });
  expect([warnings, (await layout.parse(text)).report[0].account[0].transaction]).toEqual([
    ['line-too-long'],
    data.report[0].account[0].transaction,
  ]);
});
