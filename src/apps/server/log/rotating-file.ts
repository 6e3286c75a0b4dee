import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt, ifPossible } from '../../../node/failures';

export interface Rotation {
  /** Bytes at which FILE becomes FILE.1, that becomes FILE.2, and so on. */
  maxSize: number;
  /** How many such older files are kept. */
  keep: number;
}

export const DEFAULT_ROTATION: Rotation = { maxSize: 10 * 1024 * 1024, keep: 10 };

function rotate(file: string, keep: number): void {
  // Another process that logs here may be rotating too.
  for (let age = keep; age > 0; age--) {
    ifPossible(() => renameSync(age > 1 ? `${file}.${age - 1}` : file, `${file}.${age}`));
  }
}

/** Each line is appended at once, so that a kill loses none, and several processes can share the file. */
export function rotatingFile(file: string, { maxSize, keep }: Rotation): (line: string) => void {
  const append = (line: string): void =>
    attempt(`write the log ${file}`, () => {
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats) mkdirSync(dirname(file), { recursive: true });
      else if (stats.isFile() && stats.size >= maxSize) rotate(file, keep);
      appendFileSync(file, line, { mode: 0o640 });
    });
  append('');
  return append;
}
