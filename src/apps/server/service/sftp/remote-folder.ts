// A folder on a server, through the protocol's own requests. The client library's conveniences take a file's type from
// the text of a listing, call any failure "no such file", and hide the moments at which a file is opened and closed.
import { constants } from 'node:fs';
import { open } from 'node:fs/promises';
import { posix } from 'node:path';
import type { FileEntry, SFTPWrapper, Stats } from 'ssh2';
import { ignore } from './login';

export interface RemoteFile {
  name: string;
  kind: 'file' | 'folder' | 'other';
  /** A server need tell neither. */
  size: number | undefined;
  modified: number | undefined;
  /** Differs whenever the file does. */
  stamp: string;
}

const [NO_SUCH_FILE, FAILURE] = [2, 4];
const BLOCK_SIZE = 256 * 1024;

const statusOf = (error: unknown): unknown => (error as { code?: unknown }).code;

/** The server has answered no. After any other error, nobody knows whether it did what was asked. */
export const isRefusal = (error: unknown): boolean => typeof statusOf(error) === 'number';

/** For a `catch`: it gives false for a refusal, and passes other errors on. */
export function falseIfRefused(error: unknown): false {
  if (isRefusal(error)) return false;
  throw error;
}

function ask<Answer = void>(send: (done: (error?: Error | null, answer?: Answer) => void) => void): Promise<Answer> {
  return new Promise((resolve, reject) => send((error, answer) => (error ? reject(error) : resolve(answer!))));
}

function fileOf(name: string, { mode = 0, size, mtime }: Partial<FileEntry['attrs']>, line = ''): RemoteFile {
  const type = mode & constants.S_IFMT || (/^d[-r][-w]\S{7}\S?\s/.test(line) ? constants.S_IFDIR : constants.S_IFREG);
  const kind = type === constants.S_IFREG ? 'file' : type === constants.S_IFDIR ? 'folder' : 'other';
  const modified = mtime === undefined ? undefined : mtime * 1000;
  return { name, kind, size, modified, stamp: `${size}:${modified ?? NaN}` };
}

export class RemoteFolder {
  constructor(
    private readonly sftp: SFTPWrapper,
    private readonly folder: string,
  ) {}

  /** What a listing says may be incomplete, and may differ from what `stat` does. */
  async list(): Promise<RemoteFile[]> {
    const entries = await ask<FileEntry[]>((done) => this.sftp.readdir(this.folder, done));
    return entries.map(({ filename, attrs, longname }) => fileOf(filename, attrs, longname));
  }

  /** Nothing if the file is not there. Where the server will not say, its listing is asked. */
  async stat(name: string): Promise<RemoteFile | undefined> {
    try {
      return fileOf(name, await ask<Stats>((done) => this.sftp.lstat(this.path(name), done)));
    } catch (error) {
      if (statusOf(error) === NO_SUCH_FILE) return undefined;
      if (!isRefusal(error)) throw error;
      const listed = await this.list().catch(falseIfRefused);
      // Some servers have only the general failure for a file that is missing.
      if (!listed && statusOf(error) !== FAILURE) throw error;
      return listed ? listed.find((file) => file.name === name) : undefined;
    }
  }

  /** The copy is on disk before the file is closed, at which some servers delete it. */
  async download(name: string, path: string): Promise<void> {
    const handle = await ask<Buffer>((done) => this.sftp.open(this.path(name), 'r', done));
    const [copy, block] = [await open(path, 'w'), Buffer.allocUnsafe(BLOCK_SIZE)];
    try {
      for (let position = 0, count = -1; count !== 0; position += count) {
        count = await ask<number>((done) => this.sftp.read(handle, block, 0, block.length, position, done));
        await copy.writeFile(block.subarray(0, count));
      }
      await copy.sync();
    } finally {
      await copy.close();
    }
    await ask((done) => this.sftp.close(handle, done)).catch(falseIfRefused);
  }

  /** `opened` runs before the first byte is sent. A failure leaves the file open, since to close it says it is whole. */
  async upload(path: string, name: string, opened: () => Promise<void>): Promise<void> {
    const [source, block] = [await open(path, 'r'), Buffer.allocUnsafe(BLOCK_SIZE)];
    try {
      const handle = await ask<Buffer>((done) => this.sftp.open(this.path(name), 'w', 0o666, done));
      await opened();
      for (let position = 0, count: number; (count = (await source.read(block)).bytesRead) > 0; position += count) {
        await ask((done) => this.sftp.write(handle, block, 0, count, position, done));
      }
      await ask((done) => this.sftp.close(handle, done));
    } finally {
      await source.close().catch(ignore);
    }
  }

  rename(from: string, to: string): Promise<void> {
    return ask((done) => this.sftp.rename(this.path(from), this.path(to), done));
  }

  /** Renames over a file in one step. False if the server cannot, or will not. */
  replace(from: string, to: string): Promise<boolean> {
    return ask<boolean>((done) => {
      try {
        this.sftp.ext_openssh_rename(this.path(from), this.path(to), (error) => done(error, true));
      } catch {
        // The library throws at once if the server lacks the extension.
        done(undefined, false);
      }
    }).catch(falseIfRefused);
  }

  /** False if it was not there. */
  async remove(name: string): Promise<boolean> {
    try {
      await ask((done) => this.sftp.unlink(this.path(name), done));
      return true;
    } catch (error) {
      if (isRefusal(error) && (statusOf(error) === NO_SUCH_FILE || !(await this.stat(name)))) return false;
      throw error;
    }
  }

  private path(name: string): string {
    return posix.join(this.folder, name);
  }
}
