// Changes to files that survive a kill or a power cut at any moment.
import { lstatSync, mkdirSync, readFileSync } from 'node:fs';
import { copyFile, mkdir, open, readdir, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, ifPossible, serviceFailure } from '../../../node/failures';
import { renameTries } from '../../../node/output/rename';

/** Unlike `existsSync`, it throws when it cannot tell, since what is missing counts as done. */
export const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Of all who claim a path, on any machine, only the first gets true. */
export function claim(path: string): boolean {
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

export async function syncFile(path: string, flags = 'r+'): Promise<void> {
  const file = await open(path, flags);
  await file.sync().finally(() => file.close());
}

/** Some systems cannot sync a folder. */
export const syncFolder = (folder: string): Promise<void> => syncFile(folder, 'r').catch(() => undefined);

/** Tries again for a while if the file is held open. */
export async function rename(from: string, to: string, guard?: () => void): Promise<void> {
  for (const pause of renameTries(from, to, guard)) await sleep(pause);
}

export async function makeFolder(folder: string, mode?: number): Promise<void> {
  if (exists(folder)) return;
  if (dirname(folder) === folder) {
    const hint = 'connect it; a service or a task sees no mapped drives, so write a share as //server/share';
    throw serviceFailure('missing-folder', `the drive or share ${folder} is not there`, hint);
  }
  await makeFolder(dirname(folder));
  await mkdir(folder, { recursive: true, mode });
  await syncFolder(dirname(folder));
}

/** In order. A folder that is missing has none. */
export async function namesIn(folder: string): Promise<string[]> {
  return exists(folder) ? (await readdir(folder)).sort() : [];
}

export async function writeDurably(path: string, content: string | Uint8Array): Promise<void> {
  await makeFolder(dirname(path));
  const file = await open(`${path}.new`, 'w');
  try {
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
  await rename(`${path}.new`, path);
  await syncFolder(dirname(path));
}

export const partName = (key: string): string => `.flatwright-${key}.part`;

/**
 * Moves a file exactly once, however often it is called or interrupted, and whatever becomes of `to` afterwards.
 * The rename that shows the file also removes the only sign that it is still due. Between two file systems, that
 * sign is a hidden copy beside `to`, named by `key`. `guard` runs just before the rename, and may throw.
 */
export async function moveOnce(from: string, to: string, key: string, guard?: () => void): Promise<void> {
  const part = join(dirname(to), partName(key));
  const show = async (path: string): Promise<void> => {
    await rename(path, to, guard);
    await Promise.all([syncFolder(dirname(to)), syncFolder(dirname(path))]);
  };
  if (exists(from)) {
    await makeFolder(dirname(to));
    try {
      return await show(from);
    } catch (error) {
      if (errorCode(error) !== 'EXDEV') throw error;
    }
    if (exists(part)) await unlink(part);
    await copyFile(from, part);
    // Windows syncs only what is open for writing, and elsewhere the copy may be read-only.
    await syncFile(part, process.platform === 'win32' ? 'r+' : 'r');
    await syncFolder(dirname(to));
    await unlink(from);
    await syncFolder(dirname(from));
  }
  if (exists(part)) await show(part);
}

/** Raised when anything in the state folder changes its meaning. */
const FORMAT_VERSION = 1;

export const writeState = (path: string, content: object): Promise<void> =>
  writeDurably(path, JSON.stringify({ formatVersion: FORMAT_VERSION, ...content }));

export function readState<Content>(path: string): Content {
  const text = readFileSync(path, 'utf8');
  const { formatVersion, ...content } = ifPossible(() => JSON.parse(text) as { formatVersion?: unknown }) ?? {};
  if (formatVersion === FORMAT_VERSION) return content as Content;
  if (formatVersion === undefined)
    throw serviceFailure('damaged-state', `${path} is damaged`, 'restore it from a backup');
  const message = `${path} has format ${formatVersion}, but this Flatwright knows only ${FORMAT_VERSION}`;
  throw serviceFailure('unknown-state', message, 'run the version of Flatwright that wrote it');
}

/** Marks a new state folder, and refuses one of another format. */
export async function checkFormat(state: string): Promise<void> {
  const path = join(state, 'state.json');
  if (exists(path)) readState(path);
  else await writeState(path, {});
}
