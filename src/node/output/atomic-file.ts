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
import { WriteBehind } from './write-behind';

/** The disk works on this much while the run goes on, so that little is left to wait for at the end. */
const SYNC_STEP = 8 * 1024 * 1024;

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
    this.gzip = isGzipName(name);
    this.folder = dirname(path);
    this.action = `write ${name}`;
    this.temporary = temporaryPath(this.folder);
    if (writesBehind) this.behind = new WriteBehind(this.temporary, () => this.descriptor!);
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
    this.behind?.close();
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
