import { readlinkSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { quoted } from '../../base/diagnostics/suggest';
import { openPipe } from '../descriptors';
import { ifPossible, systemFailure, wrongCall } from '../failures';
import { AtomicFile } from './atomic-file';
import type { Destination } from './destination';
import { PipeDestination } from './pipe-destination';

const MOST_LINKS = 40;

/** Where a write to `path` would land, though the file or its folders may not exist yet. */
export function realTarget(path: string, links = 0): string {
  const real = ifPossible(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = realTarget(dirname(path), links);
  const link = links < MOST_LINKS ? ifPossible(() => readlinkSync(path)) : undefined;
  return link === undefined ? join(folder, basename(path)) : realTarget(resolve(folder, link), links + 1);
}

/** The number of the descriptor that a path such as /dev/stdout stands for. */
export function descriptorOf(path: string): number | undefined {
  if (path === '-' || path === '/dev/stdout') return 1;
  if (path === '/dev/stderr') return 2;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number === undefined ? undefined : Number(number);
}

/** What stands at an output's path now. A folder is refused. */
export function statOutput(path: string): Stats | undefined {
  const stats = ifPossible(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats?.isDirectory() && !/(^|[/\\])$/.test(path)) return stats;
  throw wrongCall('output-is-folder', `${quoted(path)} is not a file's name`, 'name a file, or use --out-dir DIR');
}

/** `-` is standard output. */
export async function fileDestination(path: string): Promise<Destination> {
  const descriptor = descriptorOf(path);
  if (descriptor !== undefined) return new PipeDestination(path === '-' ? 'stdout' : path, descriptor, false);
  try {
    const earlier = statOutput(path);
    if (earlier && !earlier.isFile()) return new PipeDestination(path, await openPipe(path, 'w'), true);
    // Fails now, not at the end of the run, on a name that is too long or a loop of links.
    statSync(path, { throwIfNoEntry: false });
    return new AtomicFile(path, realTarget(path), earlier, true);
  } catch (error) {
    throw systemFailure(error, `write ${path}`);
  }
}
