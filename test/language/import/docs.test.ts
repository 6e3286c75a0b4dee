// The examples in docs/import.md and docs/mainframe.md, and the example folders that they go with.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { convert } from '../../../src/index';
import { fieldsOf, hex, imported, read, write } from './support';

const path = (name) => new URL(`../../../${name}`, import.meta.url).pathname;
const [importPage, mainframePage] = ['import', 'mainframe'].map((name) =>
  readFileSync(path(`docs/${name}.md`), 'utf8'),
);

/** The cells of the table whose first heading is `heading`, without their backticks. */
function table(page, heading) {
  const lines = page
    .slice(page.search(new RegExp(`^\\| ${heading} `, 'm')))
    .split('\n\n')[0]
    .split('\n')
    .slice(2);
  expect(lines.length).toBeGreaterThan(2);
  return lines.map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('`', '')),
  );
}

it('imports each example as shown', async () => {
  const pairs = [...importPage.matchAll(/```(?:cobol|text)\n([^`]+)```\n\n```xml\n([^`]+)```/g)];
  expect(pairs).toHaveLength(3);
  for (const [, source, xml] of pairs) expect((await imported(source)).xml).toContain(xml.replace(/^(?=.)/gm, '  '));
});

it.each(table(importPage, 'Clauses'))('%s is %s', async (clauses, properties) => {
  const [field] = fieldsOf(await imported(`01 R. 05 F ${clauses}.`));
  for (const [, name, value] of properties.matchAll(/(\w+)="([^"]*)"/g)) expect(String(field[name])).toBe(value);
});

const layout = (properties, field) =>
  `<layout format="fixed" encoding="cp037" ${properties}><section code="r" isdetail="true"><field code="F" ${field}/></section></layout>`;

async function expectBothWays(xml, bytes, values) {
  const records = values.map((F) => ({ section: 'r', fields: { F } }));
  expect(await read(xml, hex(bytes))).toEqual(records);
  expect(await write(xml, records)).toEqual(hex(bytes));
}

it.each(table(mainframePage, 'Stored as'))('stores a number: %s', (_, field, bytes, value) =>
  expectBothWays(layout('newline="none"', `type="Numeric" ${field}`), bytes, [value]),
);

it.each(table(mainframePage, 'Record format'))('frames records: %s', (_, properties, bytes) =>
  expectBothWays(layout(properties, 'size="1"'), bytes, ['A', 'B']),
);

it('shows a bad byte as the page does', async () => {
  const bytes = readFileSync(path('examples/mainframe/accounts.dat'));
  bytes[bytes.indexOf(hex('04210D'))] = 0xa4;
  const message = /^accounts\.dat(:.*)$/m.exec(mainframePage)[1];
  await expect(convert(path('examples/mainframe/accounts.xml'), bytes)).rejects.toThrow(message);
});

it.each([
  ['mainframe/accounts', 'dat', 'csv'],
  ['definition-table/members', 'csv', 'txt'],
])('converts the example %s', async (name, input, output) => {
  const { text, report } = await convert(path(`examples/${name}.xml`), readFileSync(path(`examples/${name}.${input}`)));
  expect(text).toBe(readFileSync(path(`examples/${name}.cases/basic/expected.${output}`), 'utf8'));
  expect(report.warnings).toEqual([]);
});
