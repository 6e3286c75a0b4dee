import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pageOf, readCatalogue } from '../../scripts/codes.mjs';

const entries = await readCatalogue();

test('the page of codes is what `node scripts/codes.mjs` writes', () => {
  expect(readFileSync('docs/codes.md', 'utf8')).toBe(pageOf(entries));
});

test('a code has one entry for each severity', () => {
  const keys = entries.map(({ severity, code }) => `${severity} ${code}`);
  expect(keys.filter((key, index) => keys.indexOf(key) !== index)).toEqual([]);
});

test('the catalogue has no code that the source has ceased to give', () => {
  const source = readdirSync('src', { recursive: true })
    .filter((name) => /\.tsx?$/.test(name) && !name.includes('catalogue'))
    .map((name) => readFileSync(join('src', name), 'utf8'))
    .join('\n');
  expect(entries.map(({ code }) => code).filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});
