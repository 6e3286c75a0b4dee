import { expect, it } from 'vitest';
import { faultOf, readAllWays, rowsOf } from './check';
import { field, fixed, numeric, section } from './harness';

const members = [field('Name'), numeric('Amount'), field('PayDate', { type: 'Date', format: 'MM/DD/YYYY' })];
const json = fixed(members, { format: 'json' });
const lines = fixed(members, { format: 'jsonl' });
const tagged = { format: 'jsonl', tagged: true, children: [section('top', [field('Id')]), section('row', members)] };

it('reads an array of objects, with every digit', async () => {
  const input =
    '[\n {"Name": "Zo\\u00eb \\"}", "Amount": 12345678901234567.80},\n\n {"pay_date": "2026-03-07", "x": {}, "amount": -1.5e-3}\n]\n';
  const result = await readAllWays(json, input);
  expect(result).toMatchObject({
    rows: [
      ['Zoë "}', '12345678901234567.80', ''],
      ['', '-0.0015', '2026-03-07'],
    ],
    lines: [2, 4],
  });
  expect(await rowsOf(json, ' [ ] ')).toEqual([]);
});

it('reads arrays as repetitions', async () => {
  const block = { kind: 'fields', code: 'Lines', repeat: '*', members: [field('A'), numeric('N', { repeat: '*' })] };
  const model = fixed([block, field('Last')], { format: 'jsonl' });
  expect(await rowsOf(model, '{"Last":"z","Lines":[{"A":"a","N":[1,2]},{"A":"b"}]}\n{}\n')).toEqual(['a|1|2|b|z', '']);
});

it('tells tagged records apart', async () => {
  const input = '{"section":"top","fields":{"Id":7}}\n{"fields":{"Name":"Bo"},"section":"ROW"}\n';
  expect(await rowsOf(tagged, input)).toEqual(['top|7', 'row|Bo||']);
});

it.each([
  [json, '[{"Name":"a"},\n{"Name":"b"}', { code: 'invalid-json', line: 2 }],
  [json, '', { code: 'empty-file' }],
  [json, '[{"Name":"a"},]', { code: 'invalid-json' }],
  [lines, '{}\n{"Amount":01}\n', { code: 'invalid-json', line: 2, span: { start: 10, length: 1 } }],
  [lines, '{"Name":"a","name":"b"}', { code: 'duplicate-key' }],
  [lines, '{"Name":["a"]}', { code: 'unexpected-json' }],
  [lines, '{"Amount":1e999999}', { code: 'limit-exceeded' }],
  [lines, `{"x":${'['.repeat(200)}`, { code: 'limit-exceeded' }],
  [tagged, '{"section":"row","fields":{"Amout":1}}', { code: 'unknown-key', hint: 'did you mean Amount?' }],
  [tagged, '{"section":"rwo","fields":{}}', { code: 'unknown-section', hint: 'did you mean row?' }],
])('refuses bad JSON, %#', async (model, input, fault) => {
  expect(await faultOf(model, input)).toMatchObject(fault);
});
