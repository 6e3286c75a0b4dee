import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { wrongCall } from '../../../../node/failures';
import { isInside } from '../../../../node/load/search-path';
import { routeSettings } from '../configuration/configuration';
import type { ServiceParts } from '../parts';
import { exists } from '../../shared/durable';
import { isUnfinished } from './arrivals';

const SUBJECT = 'inbox ';

async function hasFiles(folder: string): Promise<boolean> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  return entries.some((entry) => entry.isFile() && !isUnfinished(entry.name));
}

/** Tells of files in the inbox that no route will take, as after a misspelt folder, since they would wait unseen. */
export async function reportStrays({ configuration, catalog, monitor }: ServiceParts): Promise<void> {
  const { inbox } = configuration.folders;
  if (!configuration.dropIn || !exists(inbox)) return;
  // A template that has mistakes is told of as such.
  const broken = catalog.list().flatMap(({ name, facts }) => (facts ? [] : name));
  const used = [...catalog.routes(), ...broken].flatMap((name) => {
    const route = routeSettings(configuration, name);
    return [route.inbox, route.outbox];
  });
  const found = new Set<string>();
  for (const name of ['', ...(await readdir(inbox)).filter((each) => !isUnfinished(each))]) {
    const folder = join(inbox, name);
    if (used.some((each) => each === folder || (name && isInside(folder, each))) || !(await hasFiles(folder))) continue;
    const remedy = catalog.get(name) ? `add the route ${name} to the configuration` : `add the template ${name}.xml`;
    const hint = name ? `${remedy}, or move the files` : "move them into their template's folder";
    found.add(SUBJECT + folder);
    await monitor.heldUp(SUBJECT + folder, wrongCall('missing-route', 'no route takes the files here', hint));
  }
  for (const subject of monitor.problems.keys()) {
    if (subject.startsWith(SUBJECT) && !found.has(subject)) monitor.mended(subject);
  }
}
