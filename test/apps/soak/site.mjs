// What the soak scripts share. They run the built command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
const TEMPLATE = `<setting ver="1.0">
<param code="Run" counter="continuous"/>
<input format="fixed"><section code="order" isdetail="true">
  <field code="Id" type="Numeric" size="8" pad="0"/><field code="Amount" type="Numeric" size="6" scale="2" pad="0"/>
</section></input>
<output format="csv"><section code="row" isdetail="true"><field code="Id"/><field code="Amount"/></section></output>
</setting>`;

/** Each number has an input of its own, and so an output. */
export const inputOf = (number, records) => `${String(number).padStart(8, '0')}001050\n`.repeat(records);
export const outputOf = (number, records) => `${number},10.50\n`.repeat(records);
export const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder) : []);

export function scratch(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'flatwright-soak-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The folders of a service with the template `acme`. */
export function createSite(settings) {
  const root = scratch();
  const path = (...names) => join(root, ...names);
  mkdirSync(path('templates'));
  writeFileSync(path('templates/acme.xml'), TEMPLATE);
  writeFileSync(path('flatwright.json'), JSON.stringify({ formatVersion: 1, ...settings }));
  function serve(flags = [], nodeFlags = [], env = {}) {
    const options = { cwd: root, env: { ...process.env, ...env }, stdio: ['ignore', 'ignore', 'pipe'] };
    const child = spawn(process.execPath, [...nodeFlags, CLI, 'serve', ...flags], options);
    const kill = () => child.kill('SIGKILL');
    process.prependListener('exit', kill);
    const service = { child, said: '', ended: once(child, 'close').finally(() => process.off('exit', kill)) };
    child.stderr.on('data', (text) => (service.said += text));
    service.until = async (condition) => {
      for (const deadline = Date.now() + 120_000; !condition(); await sleep(2)) {
        if (child.exitCode === null && Date.now() < deadline) continue;
        throw new Error(`the service has stalled or ended:\n${service.said.slice(-1000)}`);
      }
    };
    return service;
  }
  return { path, serve };
}

/** Settings under which nothing but the journal stands between a kill and a second output. */
export const UNGUARDED = { stableSeconds: 0, pollSeconds: 0.02, existing: 'overwrite', repeats: 'convert' };

/** Takes outputs away as a consumer does, so that one which is delivered twice is seen twice. */
export function collect(outbox, collected) {
  for (const name of namesIn(outbox).filter((each) => !each.startsWith('.'))) {
    collected.push([name, readFileSync(join(outbox, name), 'utf8')]);
    rmSync(join(outbox, name));
  }
  return collected.length;
}
