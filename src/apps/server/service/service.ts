import { setMaxListeners } from 'node:events';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { systemFailure, wrongCall } from '../../../node/failures';
import { isInside } from '../../../node/load/search-path';
import { PACKAGE_VERSION } from '../../../node/package-files';
import { discloseFailure } from '../log/disclosure';
import { Log, type LogWatcher } from '../log/log';
import type { RunRecord } from '../log/run-record';
import { makeFolder, exists, checkFormat } from '../shared/durable';
import { Lock } from '../shared/lock';
import { Catalog, openTemplateStore } from './catalog';
import { routeSettings, type Configuration } from './configuration/configuration';
import type { Converter } from './conversion/task';
import { limited, Threads } from './conversion/threads';
import { isUnfinished } from './folders/arrivals';
import { RouteRunner } from './folders/route-runner';
import { Monitor, type Problem } from './monitor';
import { pause, type ServiceParts } from './parts';
import { Digests } from './state/digests';
import { Jobs } from './state/jobs';

export interface ServiceOptions extends LogWatcher {
  /** Converts what is there, and ends. */
  once: boolean;
  /** Lets the work under way end, and begins no more. */
  signal: AbortSignal;
  /** The address of a queue whose workers convert. */
  queue?: string;
  onRun(record: RunRecord): void;
}

const ROLLOUT = 'the rollout';
const TICK_SECONDS = 0.5;
const DAY_SECONDS = 24 * 60 * 60;

const SUBJECT = 'inbox ';

async function hasFiles(folder: string): Promise<boolean> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  return entries.some((entry) => entry.isFile() && !isUnfinished(entry.name));
}

/** Tells of files in the inbox that no route will take, as after a misspelt folder, since they would wait unseen. */
async function reportStrays({ configuration, catalog, monitor }: ServiceParts): Promise<void> {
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

/** A route that is gone still ends the jobs that it began. */
function routeNames({ catalog, jobs }: ServiceParts): Set<string> {
  return new Set([...catalog.routes(), ...jobs.all().map(({ route }) => route)]);
}

/** A chore that fails is a problem to report, and no reason to stop. */
async function doChore(
  subject: string,
  { monitor, stopping }: ServiceParts,
  chore: () => Promise<unknown>,
): Promise<void> {
  try {
    await chore();
    monitor.mended(subject);
  } catch (error) {
    if (!stopping.aborted) await monitor.heldUp(subject, systemFailure(error, `read ${subject}`));
  }
}

async function repeat(
  subject: string,
  seconds: number,
  parts: ServiceParts,
  chore: () => Promise<unknown>,
): Promise<void> {
  for (; !parts.stopping.aborted; await pause(seconds, parts.stopping)) await doChore(subject, parts, chore);
}

async function keepRunning(parts: ServiceParts, runner: (name: string) => RouteRunner): Promise<void> {
  const { configuration, store, catalog, monitor, digests, lock, stopping } = parts;
  const running = new Map<string, Promise<unknown>>();
  const startRoutes = async (): Promise<void> => {
    await catalog.refresh();
    await reportStrays(parts);
    for (const name of routeNames(parts)) {
      if (running.has(name)) continue;
      monitor.log.write('info', 'route', `${name}: the route is open`, { route: name });
      running.set(
        name,
        runner(name)
          .watch()
          .finally(() => running.delete(name)),
      );
    }
  };
  const guardLock = async (): Promise<void> => {
    for (; !stopping.aborted; await pause(TICK_SECONDS, stopping)) lock.check();
  };
  await Promise.all([
    guardLock(),
    repeat('the templates', TICK_SECONDS, parts, startRoutes),
    store.pull && repeat(ROLLOUT, configuration.rollout!.pollSeconds, parts, store.pull),
    repeat('the notices', TICK_SECONDS, parts, async () => monitor.webhook?.send(false)),
    repeat('the digests', DAY_SECONDS, parts, () => digests.forgetOlder(configuration.repeatDays)),
  ]);
  await Promise.all(running.values());
}

async function work(parts: ServiceParts, once: boolean): Promise<void> {
  const { configuration, store, catalog, monitor, digests } = parts;
  const forRoutes = { ...parts, convert: limited(parts.convert, configuration.concurrency) };
  const runner = (name: string): RouteRunner => new RouteRunner(routeSettings(configuration, name), forRoutes);
  if (once && store.pull) await doChore(ROLLOUT, parts, store.pull);
  await catalog.refresh();
  if (once) {
    await doChore('the inbox', parts, () => reportStrays(parts));
    await digests.forgetOlder(configuration.repeatDays);
    await Promise.all([...routeNames(parts)].map((name) => runner(name).once()));
  } else {
    const http = configuration.http && (await import('./http/server'));
    const server = await http?.startServer(parts, configuration.http!);
    const text = `Flatwright ${PACKAGE_VERSION} is serving${server ? ` at ${server.url}` : ''}`;
    monitor.log.write('info', 'started', text, { url: server?.url });
    await keepRunning(parts, runner);
    await server?.close();
    monitor.log.write('info', 'stopped', 'stopped');
  }
  await monitor.webhook?.send(true);
}

async function runLocked(configuration: Configuration, options: ServiceOptions, lock: Lock): Promise<Problem[]> {
  const { state } = configuration.folders;
  await checkFormat(state);
  const jobs = await Jobs.load(state);
  const monitor = new Monitor(configuration, new Log(configuration.log, options));
  monitor.listeners.push(options.onRun);
  const { signal: stopping, once } = options;
  const threads = new Threads();
  try {
    const store = await openTemplateStore(configuration, threads, monitor, stopping);
    const catalog = new Catalog(configuration, store, (task) => threads.inspect(task), monitor);
    // The one way to a conversion, for routes and requests alike.
    const convert: Converter = (task, signal) => threads.convert({ ...task, queue: options.queue }, signal);
    const digests = new Digests(state);
    await work({ configuration, store, catalog, convert, monitor, jobs, digests, lock, stopping }, once);
    return [...monitor.problems.values()];
  } catch (error) {
    // Under a scheduler nobody may see standard error.
    const failure = discloseFailure(error, { values: configuration.log.values, split: false });
    monitor.log.write('error', 'failed', `the service cannot go on (${failure.faults[0]!.code})`, failure);
    throw error;
  } finally {
    await threads.close();
  }
}

/** Gives what was held up at the end. If it throws, work may still be under way, and the process must end. */
export async function runService(configuration: Configuration, options: ServiceOptions): Promise<Problem[]> {
  setMaxListeners(0, options.signal);
  try {
    await makeFolder(configuration.folders.state, 0o700);
    const lock = await Lock.take(configuration.folders.state);
    const release = (): void => lock.release();
    process.once('exit', release);
    const problems = await runLocked(configuration, options, lock);
    process.off('exit', release);
    release();
    return problems;
  } catch (error) {
    throw systemFailure(error, `use ${(error as NodeJS.ErrnoException).path ?? configuration.folders.state}`);
  }
}
