import { expect, test } from 'vitest';
import { write, written } from './writing';

const LINES = 'format="jsonl"';

test.each([
  ['', 'a"\\\n\u0001é', '"a\\"\\\\\\n\\u0001é"'],
  ['', null, 'null'],
  ['type="Numeric"', '12345678901234567.80', '12345678901234567.80'],
  ['type="Numeric" decimal=","', '1.5', '1.5'],
  ['type="Numeric" format="0.00"', '1.005', '1.01'],
  ['type="Numeric" format="#,##0"', '12', '"12"'],
  ['type="Numeric" format="000"', '7', '"007"'],
  ['type="Numeric"', 'n/a', '"n/a"'],
  ['type="Date"', '2026-01-31T08:00:00', '"2026-01-31T08:00:00"'],
  ['type="Date" format="YYYYMMDD"', '2026-01-31', '"20260131"'],
  ['type="Boolean"', true, 'true'],
  ['type="Boolean" format="Y/N"', true, '"Y"'],
])('a field with %s: case %#', async (properties, value, expected) => {
  expect(await write(LINES, `<field code="A" ${properties}/>`, [value])).toBe(`{"A":${expected}}\n`);
});

test('keys are headings, or codes when tagged, and spacers are left out', async () => {
  const fields = '<field code="A" heading="First"/><field size="1"/>';
  expect(await write(LINES, fields, ['a'])).toBe('{"First":"a"}\n');
  expect(await write(`${LINES} tagged="true"`, fields, ['a'])).toBe('{"section":"row","fields":{"A":"a"}}\n');
});

test('repetitions are arrays, and a block with a condition is flattened', async () => {
  const lists = '<field code="A" repeat="*"/><fields code="B" repeat="*"><field code="C"/><field code="D"/></fields>';
  const fields = `${lists}<fields when="RECORDNO() = 1"><field code="E"/></fields>`;
  const records = [
    {
      A: ['a', ','],
      B: [
        { C: 'c', D: 'd' },
        { C: null, D: 'e' },
      ],
      E: 'f',
    },
    { A: [], B: [] },
  ];
  const { bytes, fault } = await written(LINES, fields, records, { sources: `${lists}<field code="E"/>` });
  expect(fault ?? bytes.toString()).toBe(
    '{"A":["a",","],"B":[{"C":"c","D":"d"},{"C":null,"D":"e"}],"E":"f"}\n{"A":[],"B":[]}\n',
  );
});

test.each([0, 1, 3])('an array of %i records is valid JSON', async (count) => {
  const records = Array(count).fill({ A: 'a' });
  expect(JSON.parse(await write('format="json"', '<field code="A"/>', ...records))).toEqual(records);
});
