import { createHash } from 'node:crypto';
import { rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type SftpClient from 'ssh2-sftp-client';
import type { SftpSettings } from '../configuration/configuration';
import type { Entry, Inbox } from '../folders/boxes';
import { exists, namesIn, syncFile, syncFolder, writeDurably } from '../../shared/durable';
import type { Job } from '../state/jobs';
import { Connection } from './connection';

const stampOf = ({ size, modifyTime }: { size: number; modifyTime: number }): string => `${size}:${modifyTime}`;
const keyOf = (name: string, stamp: string): string => createHash('sha256').update(`${stamp}:${name}`).digest('hex');

function unfit({ name, type }: SftpClient.FileInfo): string | undefined {
  if (/[/\\\0]/.test(name) || Buffer.byteLength(name) > 255) return 'its name cannot be that of a file here';
  return type === '-' ? undefined : 'it is not a regular file';
}

export class SftpInbox implements Inbox {
  readonly place: string;
  private readonly connection: Connection;
  /** Has a note for each file that was taken and stays on the server. */
  private readonly pulled: string;

  constructor(
    private readonly settings: SftpSettings,
    state: string,
    route: string,
  ) {
    this.connection = new Connection(settings);
    this.place = this.connection.place;
    this.pulled = join(state, 'pulled', route);
  }

  async list(): Promise<Entry[]> {
    const files = await this.connection.use('list the files', (client) => client.list(this.settings.folder));
    const entries = new Map<string, Entry>();
    for (const file of files.filter(({ type }) => type !== 'd')) {
      const entry = { name: file.name, modified: file.modifyTime, stamp: stampOf(file), unfit: unfit(file) };
      entries.set(keyOf(entry.name, entry.stamp), entry);
    }
    for (const key of await namesIn(this.pulled)) if (!entries.delete(key)) await rm(join(this.pulled, key));
    return [...entries.values()];
  }

  /** The server's file goes only when the copy is safe on disk, and only if it is still the same. */
  take({ file, stamp, marker }: Job, path: string): Promise<boolean> {
    const remote = this.connection.path(file);
    return this.connection.use(`fetch ${file}`, async (client) => {
      const isSame = async (): Promise<boolean> =>
        !!(await client.exists(remote)) && stampOf(await client.stat(remote)) === stamp;
      if (!exists(path)) {
        if (!(await isSame())) return false;
        await client.get(remote, `${path}.part`);
        if (!(await isSame())) return false;
        if (!stamp.startsWith(`${(await stat(`${path}.part`)).size}:`)) throw new Error('only part of it came');
        await syncFile(`${path}.part`);
        await rename(`${path}.part`, path);
        await syncFolder(dirname(path));
      }
      if (this.settings.after === 'keep') await writeDurably(join(this.pulled, keyOf(file, stamp)), file);
      else if (await isSame()) {
        if (marker) await client.delete(this.connection.path(marker), true);
        await client.delete(remote);
      }
      return true;
    });
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
