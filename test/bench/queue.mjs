// What the queue costs: a small file and a large one, in one process and through one worker, with the time of each step.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { startRedis, startWorker } from '../apps/queue/cluster.mjs';
import { digestOf, FLATWRIGHT, median, prepared, scratch } from './support.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const redis = await startRedis();
const worker = await startWorker(redis.url);
const output = scratch(`output-${process.pid}`);
let steps, stepStart;
worker.lines.on('line', (line) => {
  const [, step, event] = /: (file|bytes|merge).*: (\w+)$/.exec(line) ?? [];
  if (event === 'started') stepStart = performance.now();
  else if (step) steps[step] += (performance.now() - stepStart) / 1000;
});

async function convert({ template, input, digest }, flags) {
  const [node, cli] = FLATWRIGHT;
  steps = { file: 0, bytes: 0, merge: 0 };
  const start = performance.now();
  await once(spawn(node, [cli, 'convert', template, input, '-o', output, '--threads', '1', ...flags]), 'close');
  const total = (performance.now() - start) / 1000;
  if ((await digestOf(output)) !== digest) throw new Error('the output is wrong');
  rmSync(output);
  return { total, ...steps };
}

try {
  for (const count of [10, 10_000_000]) {
    const files = prepared(WORKLOADS[0], count);
    const [alone, queued] = [[], []];
    for (let round = 0; round < 3; round++) {
      alone.push(await convert(files, []));
      queued.push(await convert(files, ['--queue', redis.url]));
    }
    const seconds = (runs, key) => `${median(runs.map((run) => run[key])).toFixed(2)} s`;
    console.log(
      `${statSync(files.input).size} bytes: ${seconds(alone, 'total')} alone, ${seconds(queued, 'total')} queued`,
    );
    if (count > 10)
      console.log(
        `  split ${seconds(queued, 'file')}, ranges ${seconds(queued, 'bytes')}, merge ${seconds(queued, 'merge')}`,
      );
  }
} finally {
  await worker.stop();
  await redis.stop();
}
