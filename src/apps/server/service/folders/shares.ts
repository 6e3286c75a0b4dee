// A share that is not mounted looks like a folder that is missing or empty. To make it anew would put outputs on the
// local disk, where nobody collects them. So the state has a note of each named folder that has once been there.
import { createHash } from 'node:crypto';
import { realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serviceFailure } from '../../../../node/failures';
import { isInside } from '../../../../node/load/search-path';
import { exists, readState, writeState } from '../../shared/durable';
import type { Configuration, RouteSettings } from '../configuration/configuration';

const deviceOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.dev;
const isMountPoint = (path: string): boolean => dirname(path) === path || deviceOf(path) !== deviceOf(dirname(path));
const mountPointOf = (path: string): string => (isMountPoint(path) ? path : mountPointOf(dirname(path)));

async function checkShare(folder: string, state: string): Promise<void> {
  const note = join(state, 'folders', `${createHash('sha256').update(folder).digest('hex').slice(0, 32)}.json`);
  const isThere = deviceOf(folder) !== undefined;
  if (!exists(note)) {
    if (isThere) await writeState(note, { folder, mountPoint: mountPointOf(realpathSync(folder)) });
    return;
  }
  const { mountPoint } = readState<{ mountPoint: string }>(note);
  if (isThere && isMountPoint(mountPoint)) return;
  const message = isThere
    ? `${mountPoint}, which held ${folder}, is no longer mounted`
    : `the folder ${folder} has gone`;
  throw serviceFailure('folder-gone', message, `if it is on a share, mount that; if not, delete ${note}`);
}

/** Throws if a folder of the route that the configuration names has gone, or is no longer on its own file system. */
export async function checkShares({ namedFolders, folders }: Configuration, route: RouteSettings): Promise<void> {
  const used = [
    route.archive,
    route.failed,
    ...(route.pull ? [] : [route.inbox]),
    ...(route.push ? [] : [route.outbox]),
  ];
  for (const folder of namedFolders) {
    if (used.some((each) => each === folder || isInside(folder, each))) await checkShare(folder, folders.state);
  }
}
