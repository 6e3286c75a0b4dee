import { ifPossible } from '../../../node/failures';
import { Installation } from '../rollout/installation';
import { namesIn } from '../shared/durable';
import { routeSettings, type Configuration } from './configuration/configuration';
import type { TemplateFacts, TemplateTask } from './conversion/task';
import { isCurrent, stampOf, templatePaths } from './conversion/template-cache';
import type { Threads } from './conversion/threads';
import type { Monitor } from './monitor';

export interface CatalogEntry {
  name: string;
  set: TemplateSet;
  /** Either this or `failure`. */
  facts?: TemplateFacts;
  failure?: unknown;
}

/** What a broken template lacks may come in any file, so it is also tried again after this long. */
const RETRY_MILLISECONDS = 3000;

interface TemplateSet {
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

export const isSplitting = (entry?: CatalogEntry): boolean => entry?.facts?.outputs.some(({ split }) => split) ?? false;

/** The templates that the service has now: those in its folder, and shipped ones that a route names. */
export class Catalog {
  private entries = new Map<string, CatalogEntry & { isFresh(): boolean }>();
  private refreshing: Promise<void> | undefined;

  constructor(
    private readonly configuration: Configuration,
    private readonly store: TemplateStore,
    private readonly inspect: (task: TemplateTask) => Promise<TemplateFacts>,
    private readonly monitor: Monitor,
  ) {}

  /** Without the layouts. */
  list(): CatalogEntry[] {
    return [...this.entries.values()].filter(({ facts }) => facts?.converts !== false);
  }

  get(name: string): CatalogEntry | undefined {
    return this.entries.get(name);
  }

  /** The routes of the configuration, and one for each sound template that none of them names. */
  routes(): string[] {
    const named = this.namedTemplates();
    const dropped = this.list().filter(
      ({ name, facts }) => facts && this.configuration.dropIn && !named.includes(name),
    );
    return [...new Set([...this.configuration.routes.keys(), ...dropped.map(({ name }) => name)])];
  }

  refresh(): Promise<void> {
    return (this.refreshing ??= this.look().finally(() => (this.refreshing = undefined)));
  }

  private namedTemplates(): string[] {
    return [...this.configuration.routes.keys()].map((route) => routeSettings(this.configuration, route).template);
  }

  private async look(): Promise<void> {
    const set = this.store.current();
    const present = (await namesIn(set.folder)).flatMap((file) => /^([^.].*)\.xml$/s.exec(file)?.[1] ?? []);
    const entries: typeof this.entries = new Map();
    for (const name of new Set([...present, ...this.namedTemplates()])) {
      const known = this.entries.get(name);
      const same = known?.set.folder === set.folder && known.set.version === set.version && known.isFresh();
      entries.set(name, same ? known : await this.examine(name, set));
    }
    for (const name of this.entries.keys()) if (!entries.has(name)) this.monitor.mended(`template ${name}`);
    this.entries = entries;
  }

  private async examine(name: string, set: TemplateSet): Promise<CatalogEntry & { isFresh(): boolean }> {
    const { limits, plugins } = this.configuration;
    const task = { template: name, templates: set.folder, limits, plugins };
    const stamp = stampOf(templatePaths(task));
    try {
      const facts = await this.inspect(task);
      this.monitor.mended(`template ${name}`);
      return { name, set, facts, isFresh: () => isCurrent(facts) };
    } catch (failure) {
      await this.monitor.heldUp(`template ${name}`, failure);
      const until = Date.now() + RETRY_MILLISECONDS;
      return { name, set, failure, isFresh: () => Date.now() < until && stamp === stampOf(templatePaths(task)) };
    }
  }
}
