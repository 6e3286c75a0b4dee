import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, createReadStream, existsSync, fsyncSync, mkdirSync, openSync, readdirSync } from 'node:fs';
import { readFileSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pieces } from './workloads/index.mjs';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const FLATWRIGHT = [process.execPath, here('../../dist/cli.js')];
export const median = (values) => values.toSorted((first, second) => first - second)[values.length >> 1];
export const isInstalled = (program) => !spawnSync(program, ['--version'], { stdio: 'ignore' }).error;

export function scratch(name) {
  const folder = join(tmpdir(), 'flatwright-bench');
  mkdirSync(folder, { recursive: true });
  return join(folder, name);
}

/** Seconds from start to exit. */
export function timed([program, ...values], outputFile) {
  const stdout = outputFile ? openSync(outputFile, 'w') : 'ignore';
  const start = performance.now();
  const { status, error, stderr } = spawnSync(program, values, { stdio: ['ignore', stdout, 'pipe'] });
  const seconds = (performance.now() - start) / 1000;
  if (outputFile) closeSync(stdout);
  if (status !== 0) throw new Error(`${program} failed: ${error ?? stderr}`);
  return seconds;
}

/** What Node uses when it is run with these arguments. */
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
    megabytes: maxRSS / 1024,
  };
}

export async function digestOf(path) {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest('hex');
}

/** A workload's files, and the digest of its right output. They are kept until the workloads change. */
export function prepared(workload, count) {
  const sources = readdirSync(here('workloads')).map((file) => readFileSync(here(`workloads/${file}`), 'utf8'));
  const [input, template, note] = ['in', 'xml', 'json'].map((end) => scratch(`${workload.name}-${count}.${end}`));
  const version = createHash('sha256').update(sources.join('')).digest('hex');
  const known = existsSync(note) && JSON.parse(readFileSync(note, 'utf8'));
  writeFileSync(template, workload.template);
  if (known.version === version) return { input, template, digest: known.digest };
  const [file, hash] = [openSync(input, 'w'), createHash('sha256')];
  for (const [given, expected] of pieces(workload, count)) {
    writeSync(file, given);
    hash.update(expected);
  }
  // Or writing it back would compete with the first runs for the disk.
  fsyncSync(file);
  closeSync(file);
  const digest = hash.digest('hex');
  writeFileSync(note, JSON.stringify({ version, digest }));
  return { input, template, digest };
}
