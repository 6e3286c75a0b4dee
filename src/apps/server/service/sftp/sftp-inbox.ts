// Some servers delete a file once it is fetched, so whatever has been fetched may be the only copy, and is never
// thrown away unless the server still has the same.
import { createHash } from 'node:crypto';
import { appendFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Fault } from '../../../../base/diagnostics/fault';
import type { SftpSettings } from '../configuration/configuration';
import type { InboxEntry, Inbox } from '../folders/boxes';
import { localName } from '../folders/filing';
import { exists, namesIn, rename, syncFile, syncFolder, writeDurably } from '../../shared/durable';
import type { ServiceJob } from '../state/jobs';
import { Connection } from './connection';
import { isRefusal, type RemoteFile, type RemoteFolder } from './remote-folder';

/** How many files are asked about at once. */
const BATCH_SIZE = 32;

const keyOf = ({ name, stamp }: Pick<InboxEntry, 'name' | 'stamp'>): string =>
  createHash('sha256').update(`${stamp}:${name}`).digest('hex');

function unfitName(name: string): string | undefined {
  return /[/\\\0]/.test(name) || Buffer.byteLength(localName(name)) > 255
    ? 'its name cannot be that of a file here'
    : undefined;
}

function entryOf({ name, kind, modified = 0, stamp }: RemoteFile, unfit?: string): InboxEntry {
  return { name, modified, stamp, unfit: unfit ?? (kind === 'file' ? undefined : 'it is not a regular file') };
}

/** Goes by `stat`, as `take` will. Nothing for a folder, or a file that has gone since it was listed. */
async function describe(folder: RemoteFolder, listed: RemoteFile): Promise<InboxEntry | undefined> {
  const { name } = listed;
  if (unfitName(name)) return entryOf(listed, unfitName(name));
  const file = await folder.stat(name);
  if (file) return file.kind === 'folder' ? undefined : entryOf(file);
  if (!(await folder.list()).some((each) => each.name === name)) return undefined;
  return entryOf(listed, name.includes('\ufffd') ? 'its name is not UTF-8' : 'the server lists it, but cannot find it');
}

/** False if the file changed or went before any of it was asked for. Throws a `Fault` if the copy cannot be trusted. */
async function fetchCopy(folder: RemoteFolder, { file, stamp }: ServiceJob, copy: string): Promise<boolean> {
  let now = await folder.stat(file);
  const wasBegun = exists(copy);
  let isRead = false;
  if (now?.stamp === stamp) {
    // It shows, after a kill, that the server may have given the file away.
    await appendFile(copy, '');
    await folder.download(file, copy).catch(async (error: unknown) => {
      if (isRefusal(error) && !wasBegun && (await stat(copy)).size === 0) await rm(copy);
      throw error;
    });
    isRead = true;
    now = await folder.stat(file);
  } else if (!wasBegun) return false;
  const [size, listedSize] = [(await stat(copy)).size, parseInt(stamp)];
  const isWhole = Number.isNaN(listedSize) ? isRead : size === listedSize;
  if (now && now.stamp !== stamp) {
    const hint = 'what stands there now is taken as a new file; if it is another, ask the sender for this one again';
    throw new Fault('input-changed', 'it changed on the server while it was being fetched', { hint });
  }
  if (isWhole) return true;
  if (now) throw new Error(`${size} of its ${listedSize} bytes came`);
  const message = `the server no longer has it, and the fetch ended after ${size} bytes`;
  throw new Fault('sftp-incomplete', message, { hint: 'ask the sender for it again' });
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

  async list(): Promise<InboxEntry[]> {
    const taken = new Set(await namesIn(this.pulled));
    const entries = await this.connection.use('list the files', async (folder) => {
      const listed = (await folder.list()).filter(({ kind }) => kind !== 'folder');
      const look = async (file: RemoteFile): Promise<InboxEntry | undefined> =>
        taken.has(keyOf(file)) ? entryOf(file) : describe(folder, file);
      const found = new Map<string, InboxEntry>();
      for (let start = 0; start < listed.length; start += BATCH_SIZE) {
        const batch = await Promise.all(listed.slice(start, start + BATCH_SIZE).map(look));
        for (const entry of batch) if (entry) found.set(keyOf(entry), entry);
      }
      return found;
    });
    for (const key of taken) if (!entries.delete(key)) await rm(join(this.pulled, key));
    return [...entries.values()];
  }

  /** The server's file goes only when the copy is safe on disk, and only if it is still the same. */
  async take(job: ServiceJob, path: string): Promise<boolean> {
    const { file, stamp, marker } = job;
    if (!exists(path)) {
      const copy = `${path}.part`;
      if (!(await this.connection.use(`fetch ${file}`, (folder) => fetchCopy(folder, job, copy)))) return false;
      await syncFile(copy);
      await rename(copy, path);
      await syncFolder(dirname(path));
    }
    const remove = async (folder: RemoteFolder): Promise<void> => {
      const now = await folder.stat(file);
      if (now && now.stamp !== stamp) return;
      if (marker) await folder.remove(marker);
      if (now) await folder.remove(file);
    };
    if (this.settings.after === 'keep') await writeDurably(join(this.pulled, keyOf({ name: file, stamp })), file);
    else await this.connection.use(`delete ${file}`, remove, 'if files are to stay there, set after to "keep"');
    return true;
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
