import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadBundle } from '../../../src/apps/cli/code-cache';
import { folderWith } from '../../node/run/fixtures';
import { workplace } from './command';

it('uses a cache only for the bundle that it was made from', () => {
  const { path } = folderWith({ 'bundle.js': '// 1\n() => { throw new Error("one") }' });
  const bundle = loadBundle(path('bundle.js'));
  expect(bundle.run).toThrow('one');
  writeFileSync(path('bundle.js.cache'), bundle.createCache());
  expect(loadBundle(path('bundle.js')).run).toThrow('one');
  writeFileSync(path('bundle.js'), '// 2\n() => { throw new Error("two") }');
  expect(loadBundle(path('bundle.js')).run).toThrow('two');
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
