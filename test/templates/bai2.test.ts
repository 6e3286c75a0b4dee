import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readingModel, writingModel } from '../../src/engine/mirror';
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
  [24, ['line-too-long']],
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
