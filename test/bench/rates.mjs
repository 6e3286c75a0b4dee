// Bytes per second and peak memory of one run on one thread, as rows of a table.
import { spawnSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { digestOf, FLATWRIGHT, here, prepared, scratch } from './support.mjs';
import { WORKLOADS } from './workloads/index.mjs';

export const output = scratch(`output-${process.pid}`);

export function usageOf(values) {
  const start = performance.now();
  const run = spawnSync(process.execPath, ['--require', here('usage.cjs'), ...values], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  if (run.status !== 0) throw new Error(`it failed: ${run.stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(run.output[3]);
  return {
    seconds: (performance.now() - start) / 1000,
    processor: (userCPUTime + systemCPUTime) / 1e6,
    peak: maxRSS / 1024,
  };
}

export async function convert(name, records) {
  const { input, template, digest } = prepared(
    WORKLOADS.find((workload) => workload.name === name),
    records,
  );
  const usage = usageOf([FLATWRIGHT[1], 'convert', template, input, '-o', output, '--threads', '1']);
  if ((await digestOf(output)) !== digest) throw new Error(`${name} wrote wrong bytes to ${output}`);
  const [read, written] = [input, output].map((path) => statSync(path).size);
  rmSync(output);
  return { ...usage, name, input, bytes: name === 'csv-to-xml' ? written : read };
}

export function show(run, other) {
  const rates = ({ bytes, seconds, processor }) => [bytes / 1e6 / seconds, bytes / 1e6 / processor];
  const ratios = other ? rates(run).map((rate, index) => `${(rate / rates(other)[index]).toFixed(2)}`) : [];
  const cells = [run.name, run.bytes / 1e6, ...rates(run), run.peak].map((cell) => cell.toFixed?.(0) ?? cell);
  console.log(`| ${cells.join(' | ')} | ${other ? `${ratios[0]} (${ratios[1]}) of ${other.name}` : ''} |`);
}

export function showHeadings() {
  console.log(
    '| run | MB | MB/s | MB/s of processor time | peak MB | ratio (of processor time) |\n|---|--:|--:|--:|--:|---|',
  );
}
