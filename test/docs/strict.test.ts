// A sound template gets no warning.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadTemplate } from '../../src';
import { runCases } from '../../src/testing';
import { findLosses } from '../../src/tools/losses';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending) && !name.includes('.cases') && !name.startsWith('samples'))
    .map((name) => join(folder, name));

test.each([...filesIn('templates', '.xml'), ...filesIn('examples', '.xml')])(
  '%s passes check --strict',
  async (path) => {
    const template = await loadTemplate(path);
    const losses = findLosses(template.contents.plan).filter(({ severity }) => severity === 'warning');
    expect([...template.warnings, ...losses]).toEqual([]);
  },
);

test.each(['templates', 'examples'])(
  'the cases in %s pass under --strict',
  async (folder) => {
    const report = await runCases(folder, { strict: true });
    expect(report.cases.filter(({ status }) => status !== 'passed')).toEqual([]);
    expect(report.passed).toBe(true);
  },
  60_000,
);

/** Every whole template and layout that a page shows, unless it needs a file of the page's reader. */
const SHOWN = ['README.md', ...filesIn('docs', '.md')].flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```xml.*\n((?:<\?xml.*\n)?<(?:setting|layout)\b[^]*?)^```$/gm)]
    .map(([, xml], index) => [page, index + 1, xml])
    .filter(([, , xml]) => /<\/(setting|layout)>\s*$/.test(xml) && !/(layout|file)="[^"]*\./.test(xml)),
);

test.each(SHOWN)('%s: template %i has no warning', async (_page, _number, xml) => {
  // Some show a mistake on purpose, or need a plugin.
  const found = await loadTemplate(xml).then(
    ({ warnings }) => warnings,
    ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'warning'),
  );
  expect(found).toEqual([]);
});
