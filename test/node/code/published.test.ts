// The built package as a user has it: its types, and the examples in its docs. One compilation serves them all.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from './project';

const read = (path) => readFileSync(resolve(ROOT, path), 'utf8');
const tidy = (text) => text.replace(/ +$/gm, '').trim();
const BREAK = '-- next example --';

function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, code]) => ({ language, code }));
}

test('types are inferred and written, and the guide and the example compile and run', () => {
  const blocks = blocksOf('docs/layouts-in-code.md');
  const examples = blocks.flatMap(({ language, code }, index) =>
    language === 'ts' ? { code, output: blocks[index + 1]?.language === 'text' ? blocks[index + 1].code : '' } : [],
  );
  const folder = project({
    'guide.ts': examples.map(({ code }) => code).join(`console.log('${BREAK}');\n`),
    'payments.mjs': read('examples/in-code/payments.mjs'),
    'inferred.ts': read('test/node/code/types/inferred.ts'),
    'written.ts': read('test/node/code/types/written.ts'),
    'odd names.xml': read('test/node/code/types/odd-names.xml'),
  });
  for (const { language, code } of blocks) if (language === 'sh') folder.shell(code);
  folder.shell("flatwright types 'odd names.xml' -o odd.ts; flatwright types bai2 --name Bai > bai.ts");

  expect(folder.compile(['guide.ts', 'payments.mjs', 'inferred.ts', 'written.ts'])).toBe('');
  expect(examples.length).toBeGreaterThan(8);
  const outputs = folder.shell('"$NODE" out/guide.js').split(BREAK);
  expect(outputs.map(tidy)).toEqual(examples.map(({ output }) => tidy(output)));
  expect(folder.shell('"$NODE" payments.mjs')).toBe(read('examples/in-code/expected.txt'));
}, 180_000);

test('the plugin in the library page converts', () => {
  const folder = project({});
  const blocks = blocksOf('docs/library.md');
  for (const { code } of blocks) {
    const name = /^(?:\/\/|<!--) (\S+\.(?:mjs|xml))\b/.exec(code)?.[1];
    if (name) writeFileSync(folder.path(name), code);
  }
  const index = blocks.findIndex(({ code }) => code.includes('--plugin'));
  expect(folder.shell(blocks[index].code)).toBe(blocks[index + 1].code);
});
