// On Windows and on its shares, a file cannot be renamed while a virus scanner or an indexer has it open.
import { renameSync } from 'node:fs';
import { errorCode } from '../failures';

const HELD = ['EPERM', 'EACCES', 'EBUSY'];
const PAUSES = [10, 20, 40, 80, 150, 300, 600, 800];

/** Renames, and gives the milliseconds to wait before each further try. `guard` runs before each, and may throw. */
export function* renameTries(from: string, to: string, guard?: () => void): Generator<number, void> {
  for (let tries = 0; ; tries++) {
    guard?.();
    try {
      return renameSync(from, to);
    } catch (error) {
      if (tries === PAUSES.length || !HELD.includes(errorCode(error) ?? '')) throw error;
    }
    yield PAUSES[tries]!;
  }
}

/** It blocks the thread while it waits. */
export function renameWithRetries(from: string, to: string): void {
  for (const pause of renameTries(from, to)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
}
