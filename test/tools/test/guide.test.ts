import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseSettings } from '../../../src/tools/test/case-format';
import { workplace } from '../../apps/cli/command';
import { BAD_ORDER, ORDERS, ORDERS_CSV, ORDERS_LAYOUT, output } from '../../node/run/fixtures';

const ROOT = resolve(__dirname, '../../..');
const GUIDE = readFileSync(resolve(ROOT, 'docs/testing.md'), 'utf8');
const blocks = (language) =>
  [...GUIDE.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);
const CASE = { 't.cases/a/input.txt': ORDERS, 't.cases/a/expected.csv': ORDERS_CSV };

function installed(files) {
  const place = workplace(files);
  mkdirSync(place.path('node_modules'));
  symlinkSync(ROOT, place.path('node_modules/flatwright'));
  return place;
}

test('the guide prints what it shows', () => {
  const session = blocks('console').join('');
  const commands = session.split('\n').filter((line) => line.startsWith('$ '));
  const script = commands.map((line) => `echo '${line.replaceAll("'", "'\\''")}'; ${line.slice(2)}`);
  // A shipped template may gain a line without the guide being wrong.
  const plain = (text) => text.replace(/\.xml:\d+:\d+/g, '.xml');
  expect(commands.length).toBeGreaterThan(10);
  expect(plain(installed().shell(`exec 2>&1\n${script.join('\n')}`).stdout)).toBe(plain(session));
});

test("the guide's settings are valid, and its module runs in a test runner", () => {
  expect(parseSettings(blocks('json')[0]).error.line).toBe(3);
  const place = installed({
    'cases.test.mjs': blocks('js')[0].replace("'vitest'", "'node:test'").replace("'templates'", "'.'"),
    ...CASE,
  });
  const { status, stdout } = spawnSync(process.execPath, ['--test-reporter=tap', 'cases.test.mjs'], {
    cwd: place.root,
    encoding: 'utf8',
  });
  expect([status, stdout.match(/^ok .*/gm)]).toEqual([0, ['ok 1 - t/a', 'ok 2 - t/(coverage)']]);
});

test('exit codes, JSON and JUnit', () => {
  const place = workplace({ ...CASE, 't.cases/b/input.txt': ORDERS, 'l.xml': ORDERS_LAYOUT, 'bad.txt': BAD_ORDER });
  const types = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).type);
  const tested = place.run('test --json --coverage --junit out/junit.xml');
  expect([tested.status, types(tested.stderr)]).toEqual([1, ['case', 'case', 'coverage', 'result']]);
  expect(place.read('out/junit.xml')).toContain('tests="2" failures="1"');
  const differing = place.run('diff l.xml in.txt - --json', ORDERS.slice(0, 14));
  expect([differing.status, types(differing.stdout)]).toEqual([1, ['removed', 'summary']]);
  const calls = [
    'test -u',
    'test --junit t.xml',
    'test l.xml',
    'test --now 2026-01-01',
    'diff l.xml in.txt in.txt',
    'compare t.xml t.xml in.txt',
    'compare t.xml t.xml bad.txt',
    'explain t.xml bad.txt --at 1',
    'explain t.xml in.txt --at 0:1',
  ];
  expect(calls.map((line) => place.run(line).status)).toEqual([0, 2, 2, 2, 0, 0, 1, 1, 2]);
});

test('watching runs again when a layout file changes, and outlives a mistake in it', async () => {
  const place = workplace({
    ...CASE,
    't.xml': `<setting ver="1.0"><input layout="l.xml"/>${output()}</setting>`,
    'l.xml': ORDERS_LAYOUT,
  });
  const child = place.start('test --watch');
  onTestFinished(async () => void (child.kill(), await child.ended));
  let said = '';
  child.stderr.on('data', (chunk) => (said += chunk));
  const nextRun = async (text) => {
    await vi.waitFor(() => expect(said).toMatch(new RegExp(`${text}[^]*Watching`)), { timeout: 30_000 });
    said = '';
  };
  await nextRun('1 passed');
  writeFileSync(place.path('l.xml'), ORDERS_LAYOUT.replace('scale', 'scael'));
  await nextRun('scael');
  writeFileSync(place.path('l.xml'), ORDERS_LAYOUT.replace('scale="2"', 'scale="1"'));
  await nextRun('expected 10.50, got 105.0');
});
