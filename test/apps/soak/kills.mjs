// Drops files while the service is killed at random, and checks that each gives exactly one right output.
//   node test/apps/soak/kills.mjs [FILES=1000] [KILLS=20]
import { deepEqual } from 'node:assert/strict';
import { randomInt } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { collect, createSite, inputOf, namesIn, outputOf, UNGUARDED } from './site.mjs';

const [files = 1000, kills = 20] = process.argv.slice(2).map(Number);
const RECORDS = 500;
const { path, serve } = createSite({ defaults: UNGUARDED });
const collected = [];
const delivered = () => collect(path('outbox/acme'), collected);
let dropped = 0;

function dropUpTo(count) {
  for (; dropped < count; dropped++) {
    writeFileSync(path('dropping'), inputOf(dropped, RECORDS));
    renameSync(path('dropping'), path(`inbox/acme/${dropped}.txt`));
  }
}

mkdirSync(path('inbox/acme'), { recursive: true });
let midway = 0;
for (let kill = 1; kill <= kills; kill++) {
  const service = serve();
  const before = delivered();
  await service.until(() => service.said.includes('serving'));
  dropUpTo(Math.floor((files * kill) / kills));
  const target = before + 1 + randomInt(Math.max(1, dropped - before - 2));
  await service.until(() => delivered() >= Math.min(target, dropped));
  await sleep(randomInt(15));
  service.child.kill('SIGKILL');
  await service.ended;
  if (namesIn(path('state/jobs')).length > 0) midway++;
}
deepEqual(await serve(['--once']).ended, [0, null]);
delivered();

const numbers = Array.from({ length: files }, (_, number) => number);
deepEqual(collected.map(([name]) => name).sort(), numbers.map((number) => `${number}.csv`).sort());
deepEqual(
  collected.filter(([name, text]) => text !== outputOf(parseInt(name), RECORDS)),
  [],
);
const archived = namesIn(path('archive/acme')).map((run) => {
  const { name } = JSON.parse(readFileSync(path('archive/acme', run, 'receipt.json'))).files.input;
  deepEqual(readFileSync(path('archive/acme', run, name), 'utf8'), inputOf(parseInt(name), RECORDS));
  return parseInt(name);
});
deepEqual(
  archived.sort((left, right) => left - right),
  numbers,
);
deepEqual(
  ['inbox/acme', 'outbox/acme', 'failed', 'state/jobs'].flatMap((name) => namesIn(path(name))),
  [],
);
console.log(`${files} files, ${kills} kills (${midway} with a file under way): ${collected.length} right outputs`);
