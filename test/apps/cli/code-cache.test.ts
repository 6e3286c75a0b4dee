import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { loadBundle } from '../../../src/apps/cli/code-cache';
import { folderWith, ORDERS_CSV } from '../../node/run/fixtures';
import { CLI, workplace } from './command';

it('uses a cache only for the bundle that it was made from', () => {
  const { path } = folderWith({ 'bundle.js': '// 1\n() => { throw new Error("one") }' });
  const bundle = loadBundle(path('bundle.js'));
  expect(bundle.run).toThrow('one');
  writeFileSync(path('bundle.js.cache'), bundle.createCache());
  expect(loadBundle(path('bundle.js')).run).toThrow('one');
  writeFileSync(path('bundle.js'), '// 2\n() => { throw new Error("two") }');
  expect(loadBundle(path('bundle.js')).run).toThrow('two');
});

const rewritten = (change) => (file) => writeFileSync(file, change(readFileSync(file)));
const flipped = (from, to) =>
  rewritten((bytes) =>
    bytes.map((byte, at) => (at > bytes.length * from && at < bytes.length * to && at % 97 === 0 ? ~byte : byte)),
  );

it.each([
  ['changed near its start', flipped(0.001, 0.2)],
  ['changed near its end', flipped(0.6, 0.9)],
  ['cut short', rewritten((bytes) => bytes.subarray(0, bytes.length >> 1))],
  ['without its middle', rewritten((bytes) => Buffer.concat([bytes.subarray(0, 5000), bytes.subarray(9096)]))],
  ['empty', rewritten(() => '')],
  ['unreadable', (file) => (rmSync(file), mkdirSync(file))],
])('converts with a cache that is %s', (_, damage) => {
  const { shell, path } = workplace();
  cpSync(dirname(CLI), path('dist'), { recursive: true });
  damage(path('dist/cli-convert.js.cache'));
  expect(shell('"$NODE" dist/cli.js convert t.xml in.txt')).toMatchObject({ status: 0, stdout: ORDERS_CSV });
});

it('loads no package and no costly module of Node for a plain conversion', () => {
  const { shell, read } = workplace({
    'spy.cjs': `const before = process.moduleLoadList.length;
      process.on('exit', () => require('fs').writeFileSync('loaded', [...process.moduleLoadList.slice(before), ...Object.keys(require.cache)].join('\\n')));`,
  });
  expect(shell('"$NODE" -r ./spy.cjs "$CLI" convert t.xml in.txt -o out').status).toBe(0);
  expect(read('loaded')).toContain('cli.js');
  expect(read('loaded')).not.toMatch(/node_modules|NativeModule (stream|crypto|zlib|tty|net|child_process)$/m);
});
