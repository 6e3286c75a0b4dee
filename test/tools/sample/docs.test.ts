import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workplace } from '../../apps/cli/command';

test.each(['specification', 'test-data'])('the commands of %s.md run', { timeout: 120_000 }, (page) => {
  const text = readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url), 'utf8');
  const script = /```sh\n([^]*?)```/.exec(text)[1].replace('openssl rand -hex 32', 'echo a-key-for-this-test');
  expect(workplace().shell(`set -e\n${script}`)).toMatchObject({ status: 0, stderr: expect.stringContaining('->') });
});
