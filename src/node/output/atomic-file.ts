import {
  accessSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  fchmodSync,
  fdatasync,
  fstatSync,
  fsync,
  copyFileSync,
  existsSync,
  linkSync,
  openSync,
  unlinkSync,
  utimesSync,
  write,
  type NoParamCallback,
  type Stats,
} from 'node:fs';
import { dirname } from 'node:path';
import { writeFully } from '../descriptors';
import { attempt, ifPossible, systemFailure } from '../failures';
import { isGzipName } from '../gzip';
import { temporaryPath } from '../temporary-files';
import type { Destination } from './destination';
import { renameWithRetries } from './rename';

/** The disk works on this much while the run goes on, so that little is left to wait for at the end. */
const SYNC_STEP = 8 * 1024 * 1024;

const BLOCK = 1024 * 1024;

/**
 * Appends to a regular file. Copying into the system's cache takes about a third of a simple conversion, so after the
 * first block, that is done off this thread, while the next block is made.
 */
class WriteBehind {
  /** Set while a block is being written. It never rejects: the error is kept for the next call. */
  pending: Promise<void> | undefined;
  private blocks: [filling: Uint8Array, spare: Uint8Array] | undefined;
  private filled = 0;
  private direct = 0;
  private error: Error | undefined;

  constructor(private readonly descriptor: () => number) {}

  /** If it returns a promise, the bytes must stay as they are, and nothing more be written, until that is settled. */
  write(bytes: Uint8Array): void | Promise<void> {
    if (this.error) throw this.error;
    if (this.filled === BLOCK) throw new Error('a write was not awaited');
    let rest = bytes;
    if (this.direct < BLOCK) {
      const first = rest.subarray(0, BLOCK - this.direct);
      writeFully(this.descriptor(), first);
      this.direct += first.length;
      rest = rest.subarray(first.length);
    }
    while (rest.length > 0) {
      const [filling] = (this.blocks ??= [new Uint8Array(BLOCK), new Uint8Array(BLOCK)]);
      const part = rest.subarray(0, BLOCK - this.filled);
      filling.set(part, this.filled);
      this.filled += part.length;
      rest = rest.subarray(part.length);
      if (this.filled < BLOCK) return;
      if (this.pending) return this.pending.then(() => (this.send(), this.write(rest)));
      this.send();
    }
  }

  async flush(): Promise<void> {
    await this.pending;
    if (this.filled > 0) this.send();
    await this.pending;
    this.blocks = undefined;
    if (this.error) throw this.error;
  }

  private send(): void {
    if (this.error) throw this.error;
    const [full, spare] = this.blocks!;
    const [descriptor, length] = [this.descriptor(), this.filled];
    this.blocks = [spare, full];
    this.filled = 0;
    this.pending = new Promise((resolve) => {
      const writeFrom = (start: number): void =>
        write(descriptor, full, start, length - start, null, (error, count) => {
          if (!error && start + count < length) return writeFrom(start + count);
          this.error = error ?? undefined;
          this.pending = undefined;
          resolve();
        });
      writeFrom(0);
    });
  }
}

/** Written privately beside its target, synced, and then renamed over it. */
export class AtomicFile implements Destination {
  readonly gzip: boolean;
  readonly folder: string;
  readonly temporary: string;
  private readonly action: string;
  private readonly mode: number;
  private readonly behind: WriteBehind | undefined;
  private descriptor: number | undefined;
  private unsynced = 0;
  private syncing: Promise<void> | undefined;
  private syncError: Error | undefined;
  private undo: (() => void) | undefined;
  private backup: string | undefined;

  /**
   * `path` has its symbolic links resolved, and `earlier` describes the file that is there now. With `writesBehind`, a
   * large file is written off this thread, and each `write` must be awaited.
   */
  constructor(
    readonly name: string,
    private readonly path: string,
    private readonly earlier: Stats | undefined,
    writesBehind = false,
  ) {
    if (writesBehind) this.behind = new WriteBehind(() => this.descriptor!);
    this.gzip = isGzipName(name);
    this.folder = dirname(path);
    this.action = `write ${name}`;
    this.temporary = temporaryPath(this.folder);
    if (earlier) accessSync(path, constants.W_OK);
    // A new file learns from the system which mode it should have, and turns private before its first byte.
    const descriptor = openSync(this.temporary, 'wx', earlier ? 0o600 : 0o666);
    this.descriptor = descriptor;
    this.mode = (earlier ?? fstatSync(descriptor)).mode & 0o777;
    ifPossible(() => fchmodSync(descriptor, 0o600));
    this.undo = (): void => unlinkSync(this.temporary);
  }

  write(bytes: Uint8Array): void | Promise<void> {
    const { behind } = this;
    const taken = attempt(this.action, () => (behind ? behind.write(bytes) : writeFully(this.descriptor!, bytes)));
    this.unsynced += bytes.length;
    if (this.unsynced >= SYNC_STEP && !this.syncing) this.startSync(fdatasync);
    return taken?.catch((error) => this.fail(error));
  }

  async end(): Promise<void> {
    await this.behind?.flush().catch((error) => this.fail(error));
    await this.syncing;
    this.startSync(fsync);
    await this.syncing;
    if (this.syncError) this.fail(this.syncError);
    attempt(this.action, () => this.close());
  }

  release(reversible: boolean): void {
    const { earlier, temporary, path } = this;
    // Not every file system has owners or modes.
    if (earlier) ifPossible(() => chownSync(temporary, -1, earlier.gid));
    if (earlier) ifPossible(() => chownSync(temporary, earlier.uid, -1));
    ifPossible(() => chmodSync(temporary, this.mode));
    if (earlier && reversible) attempt(this.action, () => this.keepEarlier(earlier));
    attempt(this.action, () => renameWithRetries(temporary, path));
    this.undo = (): void => {
      if (this.backup) renameWithRetries(this.backup, path);
      else if (!earlier || reversible) unlinkSync(path);
    };
  }

  settle(): void {
    this.undo = undefined;
    if (this.backup !== undefined) ifPossible(() => unlinkSync(this.backup!));
  }

  discard(): void {
    if (this.undo) ifPossible(this.undo);
    this.settle();
    // A descriptor must not be reused while a write or a sync of it is under way.
    const busy = this.behind?.pending ?? this.syncing;
    if (busy) void busy.then(() => this.discard());
    else ifPossible(() => this.close());
  }

  /** Where there are no hard links, as on FAT and some shares, it takes a copy. */
  private keepEarlier({ atime, mtime }: Stats): void {
    if (!existsSync(this.path)) return;
    const backup = (this.backup = temporaryPath(this.folder));
    try {
      linkSync(this.path, backup);
    } catch {
      copyFileSync(this.path, backup, constants.COPYFILE_EXCL);
      ifPossible(() => utimesSync(backup, atime, mtime));
    }
  }

  private fail(error: unknown): never {
    throw systemFailure(error, this.action);
  }

  private startSync(sync: (descriptor: number, done: NoParamCallback) => void): void {
    this.unsynced = 0;
    this.syncing = new Promise((resolve) => {
      sync(this.descriptor!, (error) => {
        // The system reports a failed write only once, so it is kept for the end.
        if (error && error.code !== 'EINVAL' && error.code !== 'ENOTSUP') this.syncError ??= error;
        this.syncing = undefined;
        resolve();
      });
    });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
