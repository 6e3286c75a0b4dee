import { readlinkSync, realpathSync, statSync, closeSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { quoted } from '../../base/diagnostics/suggest';
import { openPipe, writePipe } from '../descriptors';
import { ifPossible, systemFailure, wrongCall } from '../failures';
import { isGzipName } from '../gzip';
import { AtomicFile } from './atomic-file';
import { nowhere, type Destination } from './destination';

const MOST_LINKS = 40;

const HELD_BACK = 8 * 1024 * 1024;

/** Standard output, a pipe or a device. Its first bytes are held back, so that a small run that fails sends none. */
class PipeDestination implements Destination {
  readonly gzip: boolean;
  leaked = false;
  private held: Uint8Array[] = [];
  private size = 0;

  constructor(
    readonly name: string,
    private readonly descriptor: number,
    private owned: boolean,
  ) {
    this.gzip = isGzipName(name);
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    if (this.size <= HELD_BACK) return void this.held.push(Buffer.from(bytes));
    await this.flush();
    await this.send(bytes);
  }

  end(): void {
    // What is held back waits for the end of the whole run.
  }

  async flush(): Promise<void> {
    if (this.held.length > 0) await this.send(Buffer.concat(this.held.splice(0)));
  }

  settle(): void {
    if (this.owned) ifPossible(() => closeSync(this.descriptor));
    this.owned = false;
  }

  discard(): void {
    this.held = [];
  }

  private async send(bytes: Uint8Array): Promise<void> {
    const before = this.leaked;
    this.leaked = true;
    try {
      await writePipe(this.descriptor, bytes);
    } catch (error) {
      this.leaked = before;
      throw systemFailure(error, `write ${this.name}`);
    }
  }
}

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
  // On Windows, Node would make a file of that name, which then cannot be deleted.
  if (process.platform === 'win32' ? /^nul$/i.test(path) : path === '/dev/null') return { ...nowhere(), name: path };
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
