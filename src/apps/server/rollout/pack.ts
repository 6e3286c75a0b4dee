import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isFolder } from '../../../tools/test/find-cases';
import { attempt, ifPossible, systemFailure, wrongCall } from '../../../node/failures';
import { isInside } from '../../../node/load/search-path';
import type { Secret } from '../../../node/secret';
import { writeDurably } from '../shared/durable';
import { checkVersion, claimedCreation, isBundlePath, LARGEST_BUNDLE, sealBundle } from './bundle';
import { bundleName, LATEST } from './channel';
import { examine, type BundleExamination, type BundleFindings } from './examine';
import { readPrivateKey } from './keys';

export interface Packing extends BundleExamination {
  channel: string;
  key: Secret;
  version?: string;
}

const unfit = (path: string, cause: string, hint: string): Error =>
  wrongCall('unfit-for-bundle', `${path} ${cause}`, hint);

/** Hidden files and folders are left out. */
function pathsBelow(root: string, prefix = ''): string[] {
  const entries = readdirSync(join(root, prefix), { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  return entries.flatMap((entry) => {
    const path = prefix + entry.name;
    if (!isBundlePath(path)) throw unfit(join(root, path), 'has a name that Windows cannot store', 'rename it');
    if (entry.isDirectory()) return pathsBelow(root, `${path}/`);
    if (entry.isFile()) return [path];
    throw unfit(join(root, path), 'is not a regular file', 'put a copy in place of a link');
  });
}

function readFiles(folder: string): Map<string, Buffer> {
  const paths = pathsBelow(folder).sort();
  if (paths.reduce((sum, path) => sum + statSync(join(folder, path)).size, 0) > LARGEST_BUNDLE) {
    throw unfit(folder, `holds more than ${LARGEST_BUNDLE} bytes`, 'use smaller files in its cases');
  }
  const files = new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
  for (const [path, content] of files) {
    if (!/^\s*-----BEGIN [A-Z ]*PRIVATE KEY/.test(content.toString('latin1', 0, 100))) continue;
    throw unfit(join(folder, path), 'is a private key, which every machine would get', 'move it out of the folder');
  }
  return files;
}

/** Later than the channel's latest bundle, whatever the clock says, since machines refuse an older one. */
function creationTime(channel: string): string {
  const latest = (): string => readFileSync(join(channel, LATEST), 'utf8').trim();
  const previous = ifPossible(() => claimedCreation(readFileSync(join(channel, bundleName(latest())))));
  return new Date(Math.max(Date.now(), Date.parse(previous ?? '') + 1 || 0)).toISOString();
}

/** Publishes the folder as the channel's latest bundle, if its cases pass. */
export async function pack(
  packing: Packing,
): Promise<BundleFindings & { version: string; file: string; files: number }> {
  const { folder, channel } = packing;
  if (!isFolder(folder)) throw wrongCall('missing-input', `${folder} is not a folder`, 'name the folder of templates');
  if (isInside(resolve(folder), resolve(channel))) {
    throw wrongCall('output-is-input', `${channel} is within the folder that is packed`, 'publish to another');
  }
  const key = readPrivateKey(packing.key);
  const created = creationTime(channel);
  const version = packing.version ?? created.slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  checkVersion(version);
  const file = join(channel, bundleName(version));
  if (existsSync(file)) {
    throw wrongCall('output-exists', `${file} exists, and a version never changes`, 'give another --version');
  }
  const files = attempt(`read ${folder}`, () => readFiles(folder));
  const findings = await examine(packing);
  try {
    await writeDurably(file, sealBundle({ version, created, files }, key));
    await writeDurably(join(channel, LATEST), `${version}\n`);
  } catch (error) {
    throw systemFailure(error, `write ${file}`);
  }
  return { ...findings, version, file, files: files.size };
}
