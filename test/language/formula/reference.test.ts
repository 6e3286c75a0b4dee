// `UPDATE_DOCS=1 npx vitest run test/language/formula/reference.test.ts` rewrites the tables from the descriptors.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { signatureOf } from '../../../src/language/formula/functions/descriptor';
import { FUNCTIONS } from '../../../src/language/formula/functions/table';
import { parseFormula } from '../../../src/language/formula/parse';
import { evaluate } from './formulas';

const PAGE = new URL('../../../docs/formulas.md', import.meta.url);
const descriptors = [...FUNCTIONS.values()];

function tableOf(group: string) {
  const rows = descriptors
    .filter((descriptor) => descriptor.group === group)
    .map((descriptor) => {
      const [formula, result] = descriptor.example;
      const example = `\`${formula}\`${result === undefined ? '' : ` gives \`${result}\``}`;
      return `| \`${signatureOf(descriptor)}\` | ${descriptor.summary} | ${example} |\n`;
    });
  return `<!-- functions: ${group} -->\n\n| function | result | example |\n| --- | --- | --- |\n${rows.join('')}`;
}

const unaligned = (text: string) => text.replace(/ +/g, ' ').replace(/-{3,}/g, '---');

it('lists every function in the reference as its descriptor has it', () => {
  if (process.env.UPDATE_DOCS) {
    const tables = /<!-- functions: (\w+) -->\n(\n(\|.*\n)+)?/g;
    writeFileSync(
      PAGE,
      readFileSync(PAGE, 'utf8').replace(tables, (_, group) => tableOf(group)),
    );
  }
  const page = unaligned(readFileSync(PAGE, 'utf8'));
  for (const group of new Set(descriptors.map((descriptor) => descriptor.group))) {
    if (group !== 'operator') expect(page).toContain(unaligned(tableOf(group)));
  }
});

it.each(descriptors.filter(({ scoped }) => !scoped))('has a true example of $name', async ({ example }) => {
  expect(await evaluate(example[0])).toBe(example[1]);
});

it.each(descriptors.filter(({ scoped }) => scoped))('has a well-formed example of $name', ({ name, example }) => {
  const names = JSON.stringify(parseFormula(example[0], DEFAULT_LIMITS), ['name', 'arguments']);
  expect(names).toContain(`"name":"${name}"`);
});
