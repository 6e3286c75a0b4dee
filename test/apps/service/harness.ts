import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { loadConfiguration } from '../../../src/apps/server/service/configuration/load';
import { runService } from '../../../src/apps/server/service/service';
import { folderWith, ordersTemplate } from '../../node/run/fixtures';

export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** An order of its own for each number, and its output. */
export const order = (number) => `${String(number).padStart(3, '0')}Ada  01050\n`;
export const orderCsv = (number) => `${number},Ada,10.50\n`;

/** A service's folders with the template `acme`, and ways to run the service in this process. */
export function site(settings = {}, files = {}) {
  const folder = folderWith({ 'templates/acme.xml': ordersTemplate(), ...files });
  const { path, read } = folder;
  const configure = (more) => {
    const defaults = { stableSeconds: 0, pollSeconds: 0.02, retries: 0, retrySeconds: 0.02, ...more.defaults };
    writeFileSync(path('flatwright.json'), JSON.stringify({ formatVersion: 1, ...more, defaults }));
  };
  configure(settings);
  const list = (name) => (existsSync(path(name)) ? folder.list(name) : []);
  const begin = (isOnce) => {
    const [stopper, runs, events] = [new AbortController(), [], []];
    const ended = runService(loadConfiguration(path('flatwright.json')), {
      once: isOnce,
      signal: stopper.signal,
      onRun: (run) => runs.push(run),
      line: (_level, text, data) => events.push({ text, ...data }),
      broken: (error) => events.push({ event: 'broken-log', error }),
    });
    return { runs, events, ended, stop: () => (stopper.abort(), ended) };
  };
  return {
    ...folder,
    list,
    configure,
    /** The file appears whole. */
    drop(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path('dropping'), content);
      renameSync(path('dropping'), path(name));
    },
    /** The files of a route's one run in the archive or among the failed. */
    kept(name, index = 0) {
      const run = `${name}/${list(name)[index]}`;
      return { files: readdirSync(path(run)).sort(), read: (file) => read(`${run}/${file}`) };
    },
    async once() {
      const { runs, events, ended } = begin(true);
      const problems = await ended;
      return { runs, events, problems, codes: problems.map(({ faults }) => faults[0].code) };
    },
    async start() {
      const service = begin(false);
      onTestFinished(() => service.stop().catch(() => undefined));
      const started = () =>
        service.events.find(({ event }) => event === 'started') ?? Promise.reject(new Error('no start'));
      const { url } = await Promise.race([service.ended, until(started)]);
      return { ...service, url };
    },
  };
}

/** An HTTP server on loopback, which goes when the test ends. */
export async function mockServer(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
