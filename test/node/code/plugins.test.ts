import { expect, test } from 'vitest';
import { convert, DataError, loadTemplate, TemplateError } from '../../../src';
import { workplace } from '../../apps/cli/command';
import { refusal } from '../run/fixtures';

const template = (formula, type = 'Char') => `<setting ver="1.0">
  <input format="csv" delimiter=";" decimal="."><section code="row" isdetail="true"><field code="A" type="${type}"/></section></input>
  <output format="csv"><section code="out" isdetail="true"><field code="B" formula="${formula}"/></section></output>
</setting>`;
const functionOf = (returns, evaluate, parameter = 'Char') => ({
  functions: { mine: { parameters: [parameter], returns, evaluate } },
});

test.each([
  ['Numeric', '12345678901234567890.10', '12345678901234567890.10'],
  ['Date', '20260131', '2026-01-31'],
  ['Boolean', 'yes', true],
  ['Char', '""', null],
])('a function is given a %s in its plain form', async (type, text, expected) => {
  const seen = [];
  const echo = (value) => (seen.push(value), value);
  const result = await convert(template("CONCAT('=', MINE(A))", type), `${text}\n`, functionOf(type, echo, type));
  expect([seen, result.text]).toEqual([[expected], `=${expected ?? ''}\n`]);
});

test.each([
  [19.99, '20.99'],
  [1e-7, '1.0000001'],
  [2n ** 64n, '18446744073709551617'],
])('a function may return %s as a number', async (value, sum) => {
  expect(
    (
      await convert(
        template('MINE(A) + 1'),
        'x\n',
        functionOf('Numeric', () => value),
      )
    ).text,
  ).toBe(`${sum}\n`);
});

test.each([
  ['Numeric', 2 ** 60, 'not an exact number'],
  ['Numeric', NaN, 'not an exact number'],
  ['Numeric', 'ten', 'not a number'],
  ['Char', 5, 'Char takes a string'],
  ['Char', Promise.resolve('x'), 'a promise'],
  ['Date', '2026-02-30', '28 days'],
])('a wrong %s result is a fault at its line', async (type, value, message) => {
  const error = await refusal(
    convert(
      template('MINE(A)'),
      'x\n',
      functionOf(type, () => value),
    ),
    DataError,
  );
  expect(error.message).toContain(message);
  expect(error.diagnostics[0].place.line).toBe(1);
});

test.each([
  [{ types: { integer: { parse: String, format: String } } }, 'built-in'],
  [{ types: { hex: { parse: String } } }, 'a parse and a format'],
  [{ functions: { upper: functionOf('Char', String).functions.mine } }, 'built-in'],
  [{ functions: { mine: String } }, 'needs parameters, returns and evaluate'],
  [functionOf('string', String), 'needs parameters, returns and evaluate'],
])('custom code that cannot work is refused (%#)', async (custom, message) => {
  const error = await refusal(loadTemplate(template('A'), custom), TemplateError, 'invalid-extension');
  expect(error.message).toContain(message);
});

test('a template has extensions only if it names one', async () => {
  const custom = functionOf('Char', String);
  expect((await loadTemplate(template('A'), custom)).contents.extensions).toBeUndefined();
  const loaded = await loadTemplate(template('MINE(A)'), custom);
  expect(loaded.contents.extensions).toBeDefined();
  await refusal(convert(loaded, 'x\n', custom), TemplateError, 'invalid-option');
});

test('the command loads plugins of both module systems, and none unasked', () => {
  const { run } = workplace({
    'hex.cjs': `module.exports = { types: { hex: { type: 'Numeric', parse: (text) => parseInt(text, 16), format: (value) => Number(value).toString(16) } } };`,
    'twice.mjs': `await 0; export default { functions: { twice: { parameters: ['Numeric'], returns: 'Numeric', evaluate: (n) => n * 2 } } };`,
    'broken.mjs': 'export const types = {',
    'uses.xml': template('TWICE(A)', 'hex'),
    'layout.xml':
      '<layout format="fixed"><section code="r" isdetail="true"><field code="A" size="2" type="hex"/></section></layout>',
  });
  expect(run('convert uses.xml --plugin hex.cjs --plugin=twice.mjs', 'ff\n')).toMatchObject({
    status: 0,
    stdout: '510\n',
  });
  expect(run('convert uses.xml', 'ff\n')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no type "hex"'),
  });
  const lines = run('read layout.xml --plugin hex.cjs', 'ff\n').stdout;
  expect(lines).toBe('{"section":"r","fields":{"A":255}}\n');
  expect(run('write layout.xml --plugin hex.cjs', lines).stdout).toBe('ff\n');
  expect(run('check uses.xml --plugin broken.mjs')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('SyntaxError'),
  });
  expect(run('convert t.xml in.txt --plugin hex.cjs -o hex.cjs').status).toBe(2);
});

test('a receipt lists the plugins, and a bundle leaves them out', () => {
  const { run, read } = workplace({
    'plugin.mjs': `export const functions = { same: { parameters: ['Char'], returns: 'Char', evaluate: String } };`,
    'templates/uses.xml': template('SAME(A)'),
    'templates/uses.cases/one/input.txt': 'x\n',
    'templates/uses.cases/one/expected.csv': 'x\n',
  });
  run('convert uses --plugin plugin.mjs --report receipt.json', 'x\n');
  expect(JSON.parse(read('receipt.json')).files.used).toMatchObject([{ name: 'plugin.mjs' }]);
  run('templates keygen key');
  const packed = run('templates pack --key key.key --out-dir bundles --plugin plugin.mjs');
  expect(packed).toMatchObject({ status: 0, stderr: expect.stringContaining('3 files, 1 case passed') });
});
