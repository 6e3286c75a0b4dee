// A temporary file's name says which process on which machine owns it, so that a later run can tell a leftover.
import { lstatSync, readdirSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadOs } from './builtins';
import { errorCode, ifPossible } from './failures';

const NAME = /^\.flatwright-(\w*)-(\d+)-\w+\.tmp$/;
const ABANDONED_MILLISECONDS = 7 * 24 * 60 * 60 * 1000;

const machineName = (): string => loadOs().hostname().replace(/\W/g, '_').slice(0, 64);

/** Open it with `wx`: the name is unlikely to be taken, but no secret. */
export function temporaryPath(folder: string): string {
  return join(folder, `.flatwright-${machineName()}-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

export function hasEnded(processId: number): boolean {
  try {
    process.kill(processId, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** Removes what killed runs left in the folder. Another machine's files are judged by their age alone. */
export function sweepLeftovers(folder: string): void {
  for (const name of ifPossible(() => readdirSync(folder)) ?? []) {
    const [, machine, processId] = NAME.exec(name) ?? [];
    if (machine === undefined) continue;
    const path = join(folder, name);
    ifPossible(() => {
      const ended = machine === machineName() && hasEnded(Number(processId));
      if (ended || Date.now() - lstatSync(path).ctimeMs > ABANDONED_MILLISECONDS) unlinkSync(path);
    });
  }
}
