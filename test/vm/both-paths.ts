import { expect } from 'vitest';
import { DataError } from '../../src/base/diagnostics/errors';
import { execute } from '../../src/engine/execute/execute';
import { openTemplate } from '../../src/node/load/open-template';
import { createMemoryStorage } from '../../src/base/storage/memory-storage';

async function resultOf(plan, lines, fastPath) {
  let text = '';
  const bytes = Buffer.isBuffer(lines) ? lines : Buffer.from(lines.map((line) => `${line}\n`).join(''));
  const write = (bytes) => void (text += Buffer.from(bytes).toString('latin1'));
  const outcome = await execute(plan, {
    source: { name: 'input', repeatable: true, open: () => [bytes] },
    openOutput: () => ({ write, end() {} }),
    rejects: write,
    storage: createMemoryStorage(),
    now: '2026-01-31T00:00:00',
    fastPath,
  }).catch((error) => (error instanceof DataError ? { diagnostics: error.diagnostics } : Promise.reject(error)));
  return { text, ...outcome };
}

/** What a template makes of some lines, which must be the same with the fast path off. */
export async function agreed([input, reads], [output, writes], lines) {
  const { plan } = openTemplate(`<setting ver="1.0">
    <input ${input}><section code="row" isdetail="true">${reads}</section></input>
    <output ${output}><section code="out" isdetail="true">${writes}</section></output></setting>`).contents;
  const fast = await resultOf(plan, lines, true);
  expect(fast).toEqual(await resultOf(plan, lines, false));
  return fast;
}

export const CSV = 'format="delimited" delimiter=","';
