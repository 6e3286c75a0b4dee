// What the service keeps of a run, and the way back to the inbox for an input that failed.
import { readdir, readFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { RunRecord } from '../../log/run-record';
import { exists, makeFolder, moveOnce, writeDurably } from '../../shared/durable';
import { routeSettings } from '../configuration/configuration';
import { keptName } from '../folders/filing';
import type { ServiceParts } from '../parts';
import { Refusal } from './guard';

/** The regular files in its folder, and in `sent`. Only these are ever served. */
export async function keptFiles({ folder }: RunRecord): Promise<string[]> {
  const filesIn = async (part: string): Promise<string[]> =>
    (await readdir(join(folder!, part), { withFileTypes: true }).catch(() => []))
      .filter((entry) => entry.isFile())
      .map(({ name }) => part + name);
  return folder === undefined ? [] : [...(await filesIn('')), ...(await filesIn('sent/'))].sort();
}

/** Nothing, if it has been cleared away. */
export async function keptJson<Content>({ folder }: RunRecord, name: string): Promise<Content | undefined> {
  if (folder === undefined) return undefined;
  return readFile(join(folder, name), 'utf8')
    .then((text) => JSON.parse(text) as Content)
    .catch(() => undefined);
}

/** A run that delivered anything is never repeated, and a route that fetches its files has no inbox here. */
export function canRetry(
  { catalog, configuration }: ServiceParts,
  { status, route, folder, file }: RunRecord,
): boolean {
  if (status !== 'failed' || route === undefined || folder === undefined || !catalog.routes().includes(route))
    return false;
  return !routeSettings(configuration, route).pull && exists(join(folder, keptName(file)));
}

/** Moves the input back to its inbox, where it is taken like any other. */
export async function retry(parts: ServiceParts, run: RunRecord): Promise<void> {
  const { id, route, folder, file } = run;
  if (!canRetry(parts, run))
    throw new Refusal(
      409,
      'wrong-request',
      'this run cannot be tried again',
      'only a failed file from a drop folder can, and only once',
    );
  const { inbox, marker } = routeSettings(parts.configuration, route!);
  await makeFolder(inbox);
  await moveOnce(join(folder!, keptName(file)), join(inbox, file), `${id}-retry`, () => {
    if (exists(join(inbox, file)))
      throw new Refusal(
        409,
        'wrong-request',
        'a file of this name is waiting in the inbox',
        'try again when it has been taken',
      );
  });
  const markerName = marker?.replace(/^\{\w+\}/, (part) => (part === '{stem}' ? parse(file).name : file));
  if (markerName) await writeDurably(join(inbox, markerName), '');
  parts.monitor.log.write('info', 'retry', `the input of the run ${id} was put back in its inbox`, { run: id, route });
}
