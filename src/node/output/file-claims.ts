import { fstatSync, statSync, type BigIntStats } from 'node:fs';
import { ifPossible, wrongCall } from '../failures';
import type { Template } from '../load/template';
import { descriptorOf, realTarget, statOutput } from './file-destination';

const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

/** The same for every name of one regular file, links included. */
function identity(place: string | number): string | undefined {
  const options = { bigint: true, throwIfNoEntry: false } as const;
  const stats = ifPossible((): BigIntStats | undefined =>
    typeof place === 'number' ? fstatSync(place, options) : statSync(place, options),
  );
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Keeps a call from writing over a file that it reads, or from writing one file twice. */
export class FileClaims {
  private readonly reads = new Map<string | undefined, string>();
  private readonly writes = new Map<string, string>();

  /** `-` is standard input. */
  read(path: string, role: string): void {
    const file = identity(path === '-' ? 0 : path);
    if (file !== undefined) this.reads.set(file, role);
  }

  readTemplate({ contents }: Template): void {
    if (contents.path !== undefined) this.read(contents.path, 'the template');
    for (const path of contents.used.keys()) this.read(path, 'a file that the template uses');
  }

  /** All reads must be claimed first. Runs for different inputs may follow one another on standard output. */
  write(path: string, role: string, run = 0): void {
    const descriptor = descriptorOf(path);
    const name = path === '-' ? 'standard output' : path;
    const reader = this.reads.get(identity(descriptor ?? path));
    if (reader) {
      throw wrongCall('output-is-input', `${name} is both ${role} and ${reader}`, 'write to another file');
    }
    if (descriptor === undefined && statOutput(path)?.isCharacterDevice()) return;
    const real = descriptor === undefined ? realTarget(path) : `${descriptor} in run ${run}`;
    const key = IGNORES_CASE ? real.normalize().toLowerCase() : real;
    const writer = this.writes.get(key);
    if (writer) {
      const hint = 'give each its own name; a name may hold {file}, {stem}, {output} and {part}';
      throw wrongCall('outputs-collide', `${name} would be both ${writer} and ${role}`, hint);
    }
    this.writes.set(key, role);
  }
}
