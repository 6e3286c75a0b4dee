// Waits for a change by looking, which works alike on every system and file system, and with editors that save by renaming.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ifPossible } from '../../node/failures';
import type { StoredCase } from './find-cases';

const PAUSE_MILLISECONDS = 250;

function stampOf(file: string): string {
  const stats = ifPossible(() => statSync(file));
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '';
}

/** The state of each file of the cases, of their templates, and of `others`. */
export function stampsOf(cases: StoredCase[], others: Iterable<string>): Map<string, string> {
  const files = cases.flatMap(({ template, folder }) => [
    template,
    ...(ifPossible(() => readdirSync(folder)) ?? []).map((name) => join(folder, name)),
  ]);
  return new Map([...files, ...others].map((file) => [file, stampOf(file)]));
}

function differ(left: Map<string, string>, right: Map<string, string>): boolean {
  return left.size !== right.size || [...left].some(([file, stamp]) => right.get(file) !== stamp);
}

/** Returns once `look` differs from `known` and has come to rest, so that a file is not read half written. */
export async function nextChange(
  known: Map<string, string>,
  look: () => Map<string, string>,
  signal: AbortSignal,
): Promise<void> {
  for (let previous = known; ;) {
    await sleep(PAUSE_MILLISECONDS, undefined, { signal });
    const current = look();
    if (differ(current, known) && !differ(current, previous)) return;
    previous = current;
  }
}
