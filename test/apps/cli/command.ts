import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { folderWith, ORDERS, ordersTemplate } from '../../node/run/fixtures';

export const CLI = resolve(__dirname, '../../../dist/cli.js');

/** A folder with `t.xml`, `in.txt` and these files, and ways to run the built command in it. */
export function workplace(files = {}) {
  const folder = folderWith({ 't.xml': ordersTemplate(), 'in.txt': ORDERS, ...files });
  const options = { cwd: folder.root, env: { ...process.env, NO_COLOR: '1', NODE: process.execPath, CLI } };
  const finished = { ...options, encoding: 'utf8', maxBuffer: 1 << 26 };
  return {
    ...folder,
    /** `line` is split at spaces. */
    run: (line, input = '') =>
      spawnSync(process.execPath, [CLI, ...line.split(' ').filter(Boolean)], { ...finished, input }),
    shell: (script) => spawnSync('bash', ['-c', `flatwright() { "$NODE" "$CLI" "$@"; }; ${script}`], finished),
    start(line) {
      const child = spawn(process.execPath, [CLI, ...line.split(' ')], options);
      child.stdin.on('error', () => undefined);
      return Object.assign(child, { ended: once(child, 'close') });
    },
  };
}
