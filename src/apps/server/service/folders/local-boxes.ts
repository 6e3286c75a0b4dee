import { constants, lstatSync, renameSync, type Stats } from 'node:fs';
import { access, lstat, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { serviceFailure } from '../../../../node/failures';
import { exists, makeFolder, moveOnce } from '../../shared/durable';
import type { ServiceJob } from '../state/jobs';
import type { InboxEntry, Inbox, Outbox, OutgoingFile } from './boxes';

const stampOf = (stats: Stats | undefined): string => `${stats?.ino}:${stats?.size}:${stats?.mtimeMs}`;

/** For a name that was free when the outputs were decided. */
export function nameTaken(name: string, place: string): Error {
  return serviceFailure('output-exists', `${name} has appeared in ${place}`, 'the output follows when it is gone');
}

export class LocalInbox implements Inbox {
  constructor(readonly place: string) {}

  async list(): Promise<InboxEntry[]> {
    await makeFolder(this.place);
    const entries: InboxEntry[] = [];
    for (const name of await readdir(this.place)) {
      const stats = await lstat(join(this.place, name)).catch(() => undefined);
      if (stats?.isDirectory() || (!stats && !name.includes('\ufffd'))) continue;
      entries.push({
        name,
        modified: stats?.mtimeMs ?? 0,
        stamp: stampOf(stats),
        unfit: await this.unfit(name, stats),
      });
    }
    return entries;
  }

  /** Renames within the inbox first, so that a new delivery under the same name is never touched. */
  async take({ id, inbox, file, stamp, marker }: ServiceJob, path: string): Promise<boolean> {
    const [claimed, claimedMarker] = [join(inbox, `.flatwright-${id}.input`), join(inbox, `.flatwright-${id}.marker`)];
    // It also completes a move that a kill cut short.
    const fetch = (): Promise<void> => moveOnce(claimed, path, id);
    await fetch();
    if (!exists(path) && stampOf(lstatSync(join(inbox, file), { throwIfNoEntry: false })) === stamp) {
      // The marker goes first: one left behind would vouch for the next file of this name.
      if (marker && exists(join(inbox, marker))) renameSync(join(inbox, marker), claimedMarker);
      if (!marker || exists(claimedMarker)) renameSync(join(inbox, file), claimed);
      await fetch();
    }
    await rm(claimedMarker, { force: true });
    return exists(path);
  }

  private async unfit(name: string, stats: Stats | undefined): Promise<string | undefined> {
    if (!stats) return 'its name is not UTF-8';
    // A link would let a sender read any file that the service can.
    if (!stats.isFile()) return 'it is not a regular file';
    return access(join(this.place, name), constants.R_OK).then(
      () => undefined,
      () => 'it cannot be read',
    );
  }
}

export class LocalOutbox implements Outbox {
  constructor(readonly place: string) {}

  async has(name: string): Promise<boolean> {
    return exists(join(this.place, name));
  }

  async stage(): Promise<void> {
    await makeFolder(this.place);
    await access(this.place, constants.W_OK);
  }

  publish({ path, name, key }: OutgoingFile, overwrite: boolean): Promise<void> {
    return moveOnce(path, join(this.place, name), key, () => {
      if (!overwrite && exists(join(this.place, name))) throw nameTaken(name, this.place);
    });
  }
}
