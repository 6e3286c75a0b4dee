import { readdirSync, readFileSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { casesFolderOf } from '../../../src/tools/test/case-format';
import { testCases } from '../../../src/testing';

const [templates, examples] = ['templates', 'examples'].map((name) => resolve(__dirname, '../../..', name));

testCases(test, templates, { minCoverage: 100 });
testCases(test, examples);

test('every shipped mapping and example has cases', () => {
  const mappings = [templates, examples]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.xml') && readFileSync(path, 'utf8').includes('<setting'));
  expect(mappings.length).toBeGreaterThan(10);
  expect(mappings.filter((path) => !existsSync(casesFolderOf(path)))).toEqual([]);
});
