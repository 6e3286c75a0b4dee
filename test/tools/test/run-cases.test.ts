import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { addCase } from '../../../src/tools/test/add-case';
import { formatSettings, inputFileName, parseSettings } from '../../../src/tools/test/case-format';
import { toJunit } from '../../../src/tools/test/junit';
import { openTested } from '../../../src/tools/test/produce';
import { DataError, TemplateError } from '../../../src/index';
import { runCases, testCases } from '../../../src/testing';
import {
  BAD_ORDER,
  folderWith,
  ORDERS,
  ORDERS_CSV,
  ORDERS_LAYOUT,
  ordersTemplate,
  output,
  refusal,
  SPLIT,
  TWO_OUTPUTS,
} from '../../node/run/fixtures';

const GOOD = { 't.xml': ordersTemplate(), 't.cases/good/input.txt': ORDERS, 't.cases/good/expected.csv': ORDERS_CSV };
const outcome = ({ cases }) =>
  cases.map(({ name, status, diagnostics }) => [name, status, diagnostics[0]?.code].join(' ').trim());
const add = (folder, wanted = {}) =>
  addCase(openTested(folder.path('t.xml'), {}), {
    input: folder.path('in.txt'),
    now: '2026-01-31T00:00:00',
    ...wanted,
  });

describe('finding cases', () => {
  test.each(['.', 'deep', 'deep/t.xml', 'deep/t.cases', 'deep/t.cases/good/'])('by %s', async (path) => {
    const files = Object.entries(GOOD).flatMap(([name, text]) => [
      [`deep/${name}`, text],
      [`node_modules/${name}`, text],
    ]);
    const folder = folderWith(Object.fromEntries(files));
    expect(outcome(await runCases([folder.path(path), folder.path('deep')]))).toEqual(['good passed']);
  });

  test('none is a failure, for any one path and for a filter', async () => {
    const folder = folderWith({ ...GOOD, 'other.xml': ordersTemplate() });
    await refusal(runCases([folder.root, folder.path('other.xml')]), TemplateError, 'no-cases');
    await refusal(runCases(folder.root, { filter: 'bad' }), TemplateError, 'no-cases');
    await refusal(runCases(folder.path('nothing.xml')), TemplateError, 'missing-template');
    expect(() => testCases(() => undefined, folder.path('other.xml'))).toThrow('no test cases');
    expect(outcome(await runCases(folder.root, { filter: 'T/GO' }))).toEqual(['good passed']);
  });

  test('a broken case or template fails, and the others still run', async () => {
    const folder = folderWith({
      ...GOOD,
      't.cases/no-expected/input.txt': ORDERS,
      't.cases/no-input/expected.csv': '',
      't.cases/two-inputs/input.txt': '',
      't.cases/two-inputs/input.dat': '',
      't.cases/typo/input.txt': '',
      't.cases/typo/case.json': '{"parms":{}}',
      'u.cases/orphan/input.txt': '',
    });
    const report = await runCases(folder.root);
    expect(outcome(report)).toEqual([
      'good passed',
      'no-expected failed unexpected-output',
      'no-input failed invalid-case',
      'two-inputs failed invalid-case',
      'typo failed invalid-case',
      'orphan failed missing-template',
    ]);
    expect(report.passed).toBe(false);
    expect(report.cases[4].diagnostics[0].hint).toBe('did you mean params?');
  });
});

describe('the settings', () => {
  test('version 1 stays readable', () => {
    const text =
      '{"version":1,"description":"x","params":{"A":"1"},"now":"2026-01-31","error":{"code":"c","line":2,"field":"a|b","message":"m"}}';
    expect(JSON.parse(formatSettings(parseSettings(`\ufeff${text}`)))).toEqual(JSON.parse(text));
  });

  test.each([
    ['{"version":2,"new":1}', 'version 2'],
    ['{"params":{"Rate":1.10}}', 'must be a JSON string'],
    ['{"error":null}', 'must be a JSON object'],
    ['null', 'must be a JSON object'],
    ['{', 'not JSON'],
  ])('%s is refused', (text, message) => expect(() => parseSettings(text)).toThrow(message));

  test('an input keeps its extension', () => {
    expect(['a/b.c/pay', 'x.2026.ach', 'x.csv.gz', 'x.bak'].map(inputFileName)).toEqual([
      'input.txt',
      'input.ach',
      'input.csv.gz',
      'input.txt',
    ]);
  });

  test('parameters and the clock are fixed, even where no clock is given', async () => {
    const fields = '<field code="Day" formula="TODAY()"/><field code="Who" formula="param|Who"/>';
    const folder = folderWith({
      't.xml': ordersTemplate(`<param code="Who" default="nobody"/>${output('', fields)}`),
      't.cases/a/input.txt': '001Ada  01050\n',
      't.cases/a/expected.csv': '2000-01-01,nobody\n',
      't.cases/b/input.txt': '001Ada  01050\n',
      't.cases/b/case.json': Buffer.from('\ufeff{"params":{"who":"me"},"now":"2026-01-31"}', 'utf16le'),
      't.cases/b/expected.csv': '2026-01-31,me\n',
    });
    expect(outcome(await runCases(folder.root))).toEqual(['a passed', 'b passed']);
  });
});

test('an expected error must be that error, and an update never swaps an output for an error or back', async () => {
  const errorCase = (name, input, error) => ({
    [`t.cases/${name}/input.txt`]: input,
    [`t.cases/${name}/case.json`]: JSON.stringify({ error }),
  });
  const folder = folderWith({
    't.xml': ordersTemplate(),
    ...errorCase('a', BAD_ORDER, { code: 'invalid-number', line: 1, field: 'order|amount', message: '0x100' }),
    ...errorCase('b', BAD_ORDER, { line: 2 }),
    ...errorCase('c', ORDERS, {}),
    't.cases/d/input.txt': BAD_ORDER,
    't.cases/d/expected.csv': 'kept',
  });
  const rest = ['c failed no-error', 'd failed invalid-number'];
  expect(outcome(await runCases(folder.root))).toEqual(['a passed', 'b failed other-error', ...rest]);
  expect(outcome(await runCases(folder.root, { update: true }))).toEqual([
    'a passed',
    'b updated other-error',
    ...rest,
  ]);
  expect(outcome(await runCases(folder.root))).toEqual(['a passed', 'b passed', ...rest]);
  expect(folder.read('t.cases/d/expected.csv')).toBe('kept');
});

test('an update writes what changed, and removes parts that are gone', async () => {
  const folder = folderWith({
    't.xml': SPLIT,
    't.cases/a/input.txt': ORDERS,
    't.cases/a/expected-Ada.dat': '9\n',
    't.cases/a/expected-Eve.csv': '3\n',
    't.cases/a/notes.md': '',
  });
  const { cases } = await runCases(folder.root, { update: true });
  expect(cases[0].diagnostics.map(({ code }) => code)).toEqual([
    'field-differs',
    'unexpected-output',
    'missing-output',
  ]);
  expect(folder.list('t.cases/a')).toEqual(['expected-Ada.dat', 'expected-Grace.csv', 'input.txt', 'notes.md']);
  expect(folder.read('t.cases/a/expected-Ada.dat')).toBe('1\n');
  expect(outcome(await runCases(folder.root))).toEqual(['a passed']);
});

describe('adding a case', () => {
  test.each([
    [TWO_OUTPUTS, ORDERS, {}, ['expected-all.csv', 'expected-names.csv', 'input.txt']],
    [SPLIT, '001a.b/c01050\n', {}, ['expected-a%2Eb%2Fc.csv', 'input.txt']],
    [ORDERS_LAYOUT, ORDERS, {}, ['expected.jsonl', 'input.txt']],
    [ordersTemplate(), ORDERS + BAD_ORDER, { withRejects: true }, ['expected.csv', 'input.txt', 'rejects.txt']],
    [ordersTemplate(), BAD_ORDER, { expectError: true }, ['input.txt']],
  ])('it passes at once: %#', async (template, input, wanted, files) => {
    const folder = folderWith({ 't.xml': template, 'in.txt': input });
    await add(folder, wanted);
    expect(folder.list('t.cases/in')).toEqual(['case.json', ...files]);
    expect(outcome(await runCases(folder.root))).toEqual(['in passed']);
  });

  test('other rejects fail it', async () => {
    const folder = folderWith({ 't.xml': ordersTemplate(), 'in.txt': ORDERS + BAD_ORDER });
    await add(folder, { withRejects: true });
    writeFileSync(folder.path('t.cases/in/rejects.txt'), '');
    expect(outcome(await runCases(folder.root))).toEqual(['in failed line-differs']);
  });

  test('a refusal leaves nothing behind', async () => {
    const folder = folderWith({ 't.xml': ordersTemplate(), 'in.txt': BAD_ORDER, 'good.txt': ORDERS });
    await refusal(add(folder), DataError, 'invalid-number');
    await refusal(add(folder, { input: folder.path('good.txt'), expectError: true }), TemplateError, 'no-error');
    await refusal(add(folder, { name: '../out' }), TemplateError, 'invalid-option');
    expect(folder.list()).toEqual(['good.txt', 'in.txt', 't.xml']);
    await add(folder, { expectError: true });
    await refusal(add(folder, { expectError: true }), TemplateError, 'case-exists');
  });
});

test('a test runner gets a test for each case, which fails with the field', async () => {
  const folder = folderWith({
    ...GOOD,
    't.cases/off/input.txt': ORDERS,
    't.cases/off/expected.csv': ORDERS_CSV.replace('2.25', '2.26'),
  });
  const declared = [];
  testCases((title, body) => declared.push({ title, body }), folder.root, { minCoverage: 100 });
  expect(declared.map(({ title }) => title.split('/').slice(-2).join('/'))).toEqual([
    't/good',
    't/off',
    't/(coverage)',
  ]);
  await declared[0].body();
  await expect(declared[1].body()).rejects.toThrow('line 2, row|Amount, columns 9-12: expected 2.26, got 2.25');
  await declared[2].body();
});

test('JUnit XML keeps names and values as text', async () => {
  const folder = folderWith({
    ...GOOD,
    't.cases/a&b/input.txt': ORDERS,
    't.cases/a&b/expected.csv': ORDERS_CSV.replace('Ada', '<\x01]]>'),
  });
  const { SaxesParser } = await import('saxes');
  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
  parser.write(toJunit(await runCases(folder.root, { minCoverage: 50 }), 50)).close();
  expect(tags).toMatchObject([
    { tag: 'testsuites', tests: '3', failures: '1' },
    { tag: 'testsuite', tests: '3', failures: '1' },
    { tag: 'testcase', name: 'a&b' },
    { tag: 'failure', type: 'field-differs', message: expect.stringContaining('expected "<\\u0001]]>"') },
    { tag: 'testcase', name: 'good' },
    { tag: 'testcase', name: '(coverage)' },
  ]);
});

test.each(['t.cases', 't.cases/good/more', 't.cases/march/one', 't.case/one', 't_cases/one', 't.Cases'])(
  'a case in %s is run, with a warning',
  async (place) => {
    const folder = folderWith({ ...GOOD, [`${place}/input.txt`]: ORDERS, [`${place}/expected.csv`]: 'wrong\n' });
    for (const path of [folder.root, folder.path('t.xml')]) {
      const { cases } = await runCases(path);
      const results = cases.map(({ folder, status, diagnostics }) => [folder, status, diagnostics[0]?.code]);
      expect(new Set(results)).toEqual(
        new Set([
          [folder.path('t.cases/good'), 'passed', undefined],
          [folder.path(place), 'failed', 'misplaced-case'],
        ]),
      );
    }
  },
);

test('a damaged expected workbook fails its case, and an update mends it', async () => {
  const folder = folderWith({ 't.xml': ordersTemplate().replace('"csv"', '"xlsx"'), 'in.txt': ORDERS });
  await add(folder);
  const path = folder.path('t.cases/in/expected.xlsx');
  const bytes = readFileSync(path);
  const start = bytes.indexOf('sheet1.xml') + 60;
  writeFileSync(path, bytes.fill(0x55, start, start + 8));
  expect(outcome(await runCases(folder.root))).toEqual(['in failed damaged-workbook']);
  await runCases(folder.root, { update: true });
  expect(outcome(await runCases(folder.root))).toEqual(['in passed']);
});

test('testCases warns of an option that it does not have', async () => {
  const warned = new Promise((resolve) => process.once('warning', resolve));
  testCases(() => undefined, folderWith(GOOD).root, { minCoverge: 100 });
  expect(await warned).toMatchObject({ code: 'unknown-option', detail: expect.stringContaining('minCoverage') });
});
