import { field, fixed, numeric, section } from '../reading';
import { reads, refuses, type Case } from './case';

const members = [field('Name'), numeric('Amount'), field('PayDate', { type: 'Date', format: 'MM/DD/YYYY' })];
const json = fixed(members, { format: 'json' });
const lines = fixed(members, { format: 'jsonl' });
const tagged = { format: 'jsonl', tagged: true, children: [section('top', [field('Id')]), section('row', members)] };

const REFUSED = [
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
];

const block = { kind: 'fields', code: 'Lines', repeat: '*', members: [field('A'), numeric('N', { repeat: '*' })] };

export const JSON_CASES: Case[] = [
  reads(
    'an array of objects, with every digit',
    json,
    '[\n {"Name": "Zo\\u00eb \\"}", "Amount": 12345678901234567.80},\n\n {"pay_date": "2026-03-07", "x": {}, "amount": -1.5e-3}\n]\n',
    ['Zoë "}|12345678901234567.80|', '|-0.0015|2026-03-07'],
    { inside: { lines: [2, 4] } },
  ),
  reads('an empty array', json, ' [ ] ', []),
  reads(
    'arrays as repetitions',
    fixed([block, field('Last')], { format: 'jsonl' }),
    '{"Last":"z","Lines":[{"A":"a","N":[1,2]},{"A":"b"}]}\n{}\n',
    ['a|1|2|b|z', ''],
  ),
  reads('tagged records', tagged, '{"section":"top","fields":{"Id":7}}\n{"fields":{"Name":"Bo"},"section":"ROW"}\n', [
    'top|7',
    'row|Bo||',
  ]),
  ...REFUSED.map(([layout, input, fault]) =>
    refuses(`${fault.code} in ${JSON.stringify(input.slice(0, 40))}`, layout, input, fault),
  ),
];
