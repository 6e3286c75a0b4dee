import { expect, test } from 'vitest';
import { date, finish, layoutOf, number, outcome, write } from './harness';

const LINES = 'format="jsonl"';

test.each([
  ['', 'a"\\\n\u0001é', '"a\\"\\\\\\n\\u0001é"'],
  ['', null, 'null'],
  ['type="Numeric"', number('12345678901234567.80'), '12345678901234567.80'],
  ['type="Numeric" decimal=","', number('1.5'), '1.5'],
  ['type="Numeric" format="0.00"', number('1.005'), '1.01'],
  ['type="Numeric" format="#,##0"', number('12'), '"12"'],
  ['type="Numeric" format="000"', number('7'), '"007"'],
  ['type="Numeric"', 'n/a', '"n/a"'],
  ['type="Date"', date('2026-01-31T08:00:00'), '"2026-01-31T08:00:00"'],
  ['type="Date" format="YYYYMMDD"', date('2026-01-31'), '"20260131"'],
  ['type="Boolean"', true, 'true'],
  ['type="Boolean" format="Y/N"', true, '"Y"'],
])('a field with %s: case %#', (properties, value, expected) => {
  expect(write(LINES, `<field code="A" ${properties}/>`, [value])).toBe(`{"A":${expected}}\n`);
});

test('keys are headings, or codes when tagged, and spacers are left out', () => {
  const fields = '<field code="A" heading="First"/><field size="1"/>';
  expect(write(LINES, fields, ['a', null])).toBe('{"First":"a"}\n');
  expect(write(`${LINES} tagged="true"`, fields, ['a', null])).toBe('{"section":"row","fields":{"A":"a"}}\n');
});

test('repetitions are arrays, and a block with a condition is flattened', () => {
  const fields = `<field code="A" repeat="*"/><fields code="B" repeat="*"><field code="C"/><field code="D"/></fields>
    <fields when="TRUE"><field code="E"/></fields>`;
  expect(
    write(
      LINES,
      fields,
      [
        ['a', ','],
        [
          ['c', 'd'],
          [null, 'e'],
        ],
        [['f']],
      ],
      [[], [], []],
    ),
  ).toBe('{"A":["a",","],"B":[{"C":"c","D":"d"},{"C":null,"D":"e"}],"E":"f"}\n{"A":[],"B":[]}\n');
});

test.each([0, 1, 3])('an array of %i records is valid JSON, however its bytes are handed on', async (count) => {
  const layout = layoutOf('format="json"', '<field code="A"/>');
  const { bytes } = outcome(layout, Array(count).fill(['a']));
  for (let cut = 0; cut <= bytes.length; cut++) {
    const text = (await finish(layout, bytes.subarray(0, cut), bytes.subarray(cut))).toString();
    expect(JSON.parse(text)).toEqual(Array(count).fill({ A: 'a' }));
  }
});
