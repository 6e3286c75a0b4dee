// The quick share of the comparison. It has a process of its own, since the runner wraps parts of WebAssembly.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const COUNT = 150;

const unreached = (counts) => Object.keys(counts).filter((name) => counts[name] === 0);

test('the engine agrees with the reference model, on cases that reach every feature', async () => {
  const command = [join(import.meta.dirname, 'run.mjs'), '--count', String(COUNT), '--json'];
  const { cases, ways, features } = JSON.parse((await promisify(execFile)(process.execPath, command)).stdout);
  expect(cases.converted).toBeGreaterThan(0.8 * COUNT);
  expect(cases.refused).toBeLessThan(0.03 * COUNT);
  expect(ways.compiled).toBeGreaterThan(0.07 * COUNT);
  expect(unreached({ ...ways, ...features })).toEqual([]);
}, 300_000);
