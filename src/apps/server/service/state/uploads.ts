// How far each output of a job has come on its way to a server. A step is recorded before it is begun.
import { basename, join } from 'node:path';
import { wrongCall } from '../../../../node/failures';
import { exists, namesIn, readState, writeState } from '../../shared/durable';

export interface Upload {
  /** At `waiting` the server has nothing of it. At `unknown` only a person can say whether it arrived. */
  step: 'waiting' | 'opening' | 'writing' | 'uploaded' | 'renaming' | 'delivered' | 'unknown';
  /** It is being written under its final name. */
  direct?: boolean;
  /** The stamp of the file that it replaces. */
  replaces?: string;
  /** At `unknown`: the output's name, and what happened. */
  name?: string;
  reason?: string;
}

export const UPLOADS_FOLDER = 'uploads';

export const readUpload = (path: string): Upload | undefined => (exists(path) ? readState<Upload>(path) : undefined);
export const saveUpload = (path: string, upload: Upload): Promise<void> => writeState(path, upload);

/** Records a person's word on a held run, and gives the output's name. It needs no lock: the service only reads a held upload. */
export async function resolveUpload(state: string, run: string, hasArrived: boolean): Promise<string> {
  const folder = join(state, 'jobs', basename(run), UPLOADS_FOLDER);
  for (const file of (await namesIn(folder)).filter((each) => each.endsWith('.json'))) {
    const { step, name } = readState<Upload>(join(folder, file));
    if (step !== 'unknown') continue;
    await saveUpload(join(folder, file), { step: hasArrived ? 'delivered' : 'waiting' });
    return name!;
  }
  const hint = 'give the run that the message delivery-unknown names, and the same --config as the service has';
  throw wrongCall('missing-run', `no run ${run} is waiting to be told whether its output arrived`, hint);
}
