// What a second thread gains on a large file, beside what the machine gives two separate commands.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { digestOf, FLATWRIGHT, median, prepared, scratch } from './support.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const RECORDS = Number(process.argv[2] ?? 10_000_000);
const ROUNDS = 7;
const files = [0, 1].map((index) => scratch(`output-${process.pid}-${index}`));

/** Seconds for each file, of one command for each output, all started at once. */
async function timedTogether({ template, input }, threads, outputs) {
  const [node, command] = FLATWRIGHT;
  const start = performance.now();
  const runs = outputs.map((output) =>
    spawn(node, [command, 'convert', template, input, '-o', output, '--threads', threads, '--quiet'], {
      stdio: 'inherit',
    }),
  );
  const ends = await Promise.all(runs.map((run) => once(run, 'exit')));
  if (ends.some(([status]) => status !== 0)) throw new Error(`the conversion of ${input} failed`);
  return (performance.now() - start) / 1000 / outputs.length;
}

async function measure(job, outputs) {
  const contenders = [
    ['1', outputs.slice(0, 1)],
    ['2', outputs.slice(0, 1)],
    ['1', outputs],
  ];
  const times = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, [threads, chosen]] of contenders.entries()) {
      times[index].push(await timedTogether(job, threads, chosen));
      if (round === 0 && outputs === files && (await digestOf(files[0])) !== job.digest)
        throw new Error(`wrong bytes in ${files[0]}`);
      for (const file of files) rmSync(file, { force: true });
    }
  }
  return times.map(median);
}

console.log('| workload | output | one thread | two threads | gain | gain of two commands |');
console.log('|---|---|--:|--:|--:|--:|');
for (const workload of WORKLOADS.filter(({ name }) => ['fixed-to-csv', 'csv-to-fixed'].includes(name))) {
  const job = prepared(workload, RECORDS);
  const label = `${workload.name}, ${(statSync(job.input).size / 1e9).toFixed(1)} GB`;
  for (const [kind, outputs] of Object.entries({ 'a file': files, discarded: [devNull, devNull] })) {
    const [one, two, apart] = await measure(job, outputs);
    const gains = [two, apart].map((seconds) => `${(one / seconds).toFixed(2)}x`);
    console.log(`| ${[label, kind, `${one.toFixed(2)} s`, `${two.toFixed(2)} s`, ...gains].join(' | ')} |`);
  }
}
