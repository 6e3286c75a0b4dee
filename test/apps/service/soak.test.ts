import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

function soak(script, ...sizes) {
  const { stdout, stderr } = spawnSync(process.execPath, [`test/apps/soak/${script}`, ...sizes], { encoding: 'utf8' });
  return stdout + stderr;
}

it('gives each input exactly one output, though it is killed', () => {
  expect(soak('kills.mjs', '40', '4')).toMatch(/: 40 right outputs\n$/);
});

it.skipIf(process.platform !== 'linux')('answers each of many uploads with its own output', () => {
  expect(soak('uploads.mjs', '20', '0.1')).toContain('20 uploads of 0.1 MB at once, all right');
});
