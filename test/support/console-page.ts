import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI } from '../apps/cli/command';

const BLOCK = /^```(\w+)(?: title="(.+)")?\n([^]*?)^```$/gm;

/**
 * Follows a page as a reader would, in `folder`. A block with a title is saved as that file. In a `console` block each
 * line after `$ ` is run, and must print the lines under it. It returns how many commands it ran.
 */
export function followPage(page, folder) {
  const env = { ...process.env, NO_COLOR: '1', NODE: process.execPath, CLI };
  let commands = 0;
  for (const [, language, title, body] of readFileSync(page, 'utf8').matchAll(BLOCK)) {
    if (title) writeFileSync(join(folder, title), body);
    if (language !== 'console') continue;
    for (const [, command, shown] of body.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const script = `exec 2>&1; flatwright() { "$NODE" "$CLI" "$@"; }; ${command.replace(/.*npx /, '')}`;
      expect(spawnSync('bash', ['-c', script], { cwd: folder, env, encoding: 'utf8' }).stdout, command).toBe(shown);
      commands++;
    }
  }
  return commands;
}
