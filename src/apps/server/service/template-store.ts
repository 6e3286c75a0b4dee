import { Installation } from '../rollout/installation';
import { ifPossible } from '../../../node/failures';
import type { Configuration } from './configuration/configuration';
import type { Threads } from './conversion/threads';
import type { Monitor } from './monitor';

export interface TemplateSet {
  folder: string;
  /** Named in the receipt of every run that uses the set. */
  version?: string;
}

/** Where the service gets its templates: a folder, or bundles. */
export interface TemplateStore {
  /** Asked before each look at the templates. It is quick, and does not throw. */
  current(): TemplateSet;
  /** Looks for a new bundle, and throws if that fails. */
  pull?(): Promise<unknown>;
}

export async function openTemplateStore(
  configuration: Configuration,
  threads: Threads,
  { log }: Monitor,
  stopping: AbortSignal,
): Promise<TemplateStore> {
  if (!configuration.rollout) return { current: () => ({ folder: configuration.folders.templates }) };
  const installation = new Installation(configuration, (examination) => threads.examine(examination), stopping);
  // With no last good bundle to fall back on, a failure ends the start.
  const first = installation.selection().current ?? (await installation.pull()).current!;
  let announced: string | undefined;
  function current(): TemplateSet {
    // A command may have switched it.
    const version = ifPossible(() => installation.selection().current?.version) ?? announced ?? first.version;
    if (version !== announced) log.write('info', 'templates', `the templates are version ${version}`, { version });
    announced = version;
    return { folder: installation.folderOf(version), version };
  }
  return { current, pull: () => installation.pull() };
}
