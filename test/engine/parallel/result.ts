import { DataError } from '../../../src/base/diagnostics/errors';
import { execute } from '../../../src/engine/execute/execute';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';

/** All that a run gives its caller, in a form that can be compared. */
export async function resultOf(
  plan,
  input,
  { threads, rejects, fastPath, amounts = true, maxRejects, perform = execute },
) {
  const files = {};
  const into = (name) => (bytes) => void (files[name] = (files[name] ?? '') + Buffer.from(bytes).toString('latin1'));
  try {
    const outcome = await perform(plan, {
      source: { name: 'input', repeatable: true, open: () => [input] },
      openOutput: ({ index }) => ({ write: into(index), end() {} }),
      storage: createMemoryStorage(),
      now: '2026-01-31T00:00:00',
      rejects: rejects ? into('rejects') : undefined,
      maxRejects,
      amounts,
      threads,
      fastPath,
    });
    return { ...outcome, threads: undefined, files };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return { diagnostics: error.diagnostics };
  }
}
