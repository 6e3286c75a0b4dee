// What the queue costs, and how much of that only one worker can do. With one worker, the time of each step is its own.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { startRedis, startWorker } from '../apps/queue/cluster.mjs';
import { digestOf, FLATWRIGHT, median, prepared, scratch } from './support.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const RECORDS = Number(process.argv[2] ?? 10_000_000);
const NAMES = process.argv.length > 3 ? process.argv.slice(3) : ['groups'];
const RANGES = 8;
const ROUNDS = 3;

const redis = await startRedis();
const worker = await startWorker(redis.url);
const output = scratch(`output-${process.pid}`);
let steps, stepStart;
worker.lines.on('line', (line) => {
  const [, step, event] = /: (file|scan|write)\b.*: (\w+)$/.exec(line) ?? [];
  if (event === 'started') stepStart = performance.now();
  else if (step) steps[step] += (performance.now() - stepStart) / 1000;
});

function digestOfParts() {
  const hash = createHash('sha256');
  for (const { name } of JSON.parse(readFileSync(join(output, 'manifest.json'), 'utf8')).parts)
    hash.update(readFileSync(join(output, name)));
  return hash.digest('hex');
}

async function convert({ template, input, digest }, flags) {
  const [node, cli] = FLATWRIGHT;
  steps = { file: 0, scan: 0, write: 0 };
  const start = performance.now();
  await once(spawn(node, [cli, 'convert', template, input, '-o', output, '--threads', '1', ...flags]), 'close');
  const total = (performance.now() - start) / 1000;
  if ((flags.includes('--parts') ? digestOfParts() : await digestOf(output)) !== digest)
    throw new Error('the output is wrong');
  rmSync(output, { recursive: true });
  return { total, ...steps, share: steps.file / (steps.file + steps.scan + steps.write) };
}

async function measure(label, files, flags) {
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) runs.push(await convert(files, flags));
  const of = (key) => median(runs.map((run) => run[key]));
  const cells = ['total', 'scan', 'write', 'file'].map((key) => (of(key) ? `${of(key).toFixed(2)} s` : ''));
  console.log(`| ${label} | ${cells.join(' | ')} | ${of('scan') ? `${(100 * of('share')).toFixed(1)}%` : ''} |`);
}

try {
  console.log('| run | in all | scans | writing | serial steps | serial share |\n|---|--:|--:|--:|--:|--:|');
  await measure('ten records, queued', prepared(WORKLOADS[0], 10), ['--queue', redis.url]);
  for (const workload of WORKLOADS.filter(({ name }) => NAMES.includes(name))) {
    const files = prepared(workload, RECORDS);
    const { size } = statSync(files.input);
    const label = `${workload.name}, ${(size / 1e9).toFixed(1)} GB`;
    const queued = ['--queue', redis.url, '--range-size', String(Math.ceil(size / RANGES))];
    await measure(`${label}, one process`, files, []);
    await measure(`${label}, queued`, files, queued);
    await measure(`${label}, queued with --parts`, files, [...queued, '--parts']);
  }
} finally {
  await worker.stop();
  await redis.stop();
}
