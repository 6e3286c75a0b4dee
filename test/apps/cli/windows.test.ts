// What a trial under Wine showed, with the platform simulated.
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { inputPaths } from '../../../src/apps/cli/each-input';
import { convertFile } from '../../../src/index';
import { folderWith, ORDERS, ordersTemplate } from '../../node/run/fixtures';

function onWindows() {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
}

test.each([
  ['*.txt', ['B.TXT', 'a (1).txt']],
  ['a (?).*', ['a (1).txt']],
])('the wildcards of %s are expanded', (pattern, names) => {
  const { path } = folderWith({ 'a (1).txt': '', 'B.TXT': '', ctxt: '', 'd.txt/inner': '', '.hidden.txt': '' });
  expect(() => inputPaths([path(pattern)])).toThrow('does not exist');
  onWindows();
  expect(inputPaths([path(pattern)])).toEqual(names.map((name) => path(name)));
  expect(() => inputPaths([path('*.csv')])).toThrow('does not exist');
});

test('NUL takes an output, and makes no file', async () => {
  onWindows();
  const report = await convertFile(ordersTemplate(), folderWith({ in: ORDERS }).path('in'), 'NUL');
  expect([report.files.outputs[0].name, existsSync('NUL')]).toEqual(['NUL', false]);
});
