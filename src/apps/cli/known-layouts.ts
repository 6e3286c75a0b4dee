// Tells which layout a file of data is in.
import { DEFAULT_LIMITS } from '../../base/diagnostics/limits';
import { rootName } from '../../language/template/xml';
import { resolveLimits } from '../../node/check-options';
import { DiskStorage } from '../../node/disk-storage';
import { ifPossible } from '../../node/failures';
import { filesAtHand } from '../../node/load/at-hand';
import { readWithin } from '../../node/load/disk-files';
import { isFile, searchPath } from '../../node/load/search-path';
import { packagePath } from '../../node/package-files';
import { DraftRunner, type KnownLayout } from '../../tools/init/engine';
import { likeliestLayout } from '../../tools/init/known-layout';
import type { Sample } from '../../tools/init/sample';
import type { LoadFlags } from './options';
import { readSample } from './read-sample';

/** Enough for the comments above a template's first element. */
const HEAD_LENGTH = 64 * 1024;

/** The shipped layouts, and those in folders given with --templates, each as its name will later be found. */
export function knownLayouts({ templates = [] }: LoadFlags): KnownLayout[] {
  const names = new Set(filesAtHand([...templates, packagePath('templates')]).map(({ name }) => name));
  return filesAtHand(searchPath(templates)).flatMap(({ name, path }) => {
    const content = names.has(name) && ifPossible(() => readWithin(path, 'templateSize', DEFAULT_LIMITS));
    return content ? [{ name, content }] : [];
  });
}

/** A sample of the file, unless it is none or holds a template. */
export async function sampleOfData(path: string, flags: LoadFlags): Promise<Sample | undefined> {
  if (!isFile(path)) return undefined;
  const sample = await readSample(path, resolveLimits(flags.limit));
  const root = rootName(new TextDecoder().decode(sample.bytes.subarray(0, HEAD_LENGTH)));
  return root === 'setting' || root === 'layout' ? undefined : sample;
}

export async function layoutOf(sample: Sample, flags: LoadFlags): Promise<string | undefined> {
  const storage = new DiskStorage();
  const runner = new DraftRunner(knownLayouts(flags), resolveLimits(flags.limit), storage);
  return (await likeliestLayout(runner, sample).finally(() => storage.close()))?.name;
}
