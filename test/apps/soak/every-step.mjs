// Kills the service before each of its changes to files in turn, and checks the outcome after a restart.
//   node test/apps/soak/every-step.mjs [FOLDER]
// With a FOLDER on another file system, such as /dev/shm, the inbox and the outbox are put there.
import { deepEqual } from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { collect, createSite, inputOf, namesIn, outputOf, scratch, UNGUARDED } from './site.mjs';

const preload = ['--require', fileURLToPath(new URL('die-at.cjs', import.meta.url))];
process.setMaxListeners(0);

for (let step = 1; ; step++) {
  const boxes = scratch(process.argv[2]);
  const [inbox, outbox] = [join(boxes, 'in'), join(boxes, 'out')];
  const { path, serve } = createSite({ routes: { acme: { ...UNGUARDED, inbox, outbox, marker: '{file}.done' } } });
  mkdirSync(inbox);
  for (const [name, content] of Object.entries({ good: inputOf(1, 1), bad: 'bad\n' })) {
    writeFileSync(join(inbox, name), content);
    writeFileSync(join(inbox, `${name}.done`), '');
  }
  const [, signal] = await serve(['--once'], preload, { DIE_AT: step }).ended;
  const collected = [];
  collect(outbox, collected);
  await serve(['--once']).ended;
  collect(outbox, collected);
  const kept = (folder) => namesIn(path(folder)).map((run) => namesIn(path(folder, run)).sort());
  deepEqual(
    [step, collected, kept('archive/acme'), kept('failed/acme'), [inbox, outbox, path('state/jobs')].flatMap(namesIn)],
    [step, [['good.csv', outputOf(1, 1)]], [['good', 'receipt.json']], [['bad', 'reason.json', 'reason.txt']], []],
  );
  deepEqual(
    [step, JSON.parse(readFileSync(path('state/counters/routes/acme.json'))).counts],
    [step, { run: { all: 1 } }],
  );
  if (signal) continue;
  console.log(`killed at each of ${step - 1} steps: one output, one receipt and one reason every time`);
  break;
}
