// A Redis server and workers on loopback, for the tests and the benchmark.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
export const HAS_REDIS = !spawnSync('redis-server', ['--version']).error;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program and waits for its line that says it is ready. Its `lines` emits each line that it prints. */
async function launch(program, values, stream, ready) {
  const child = spawn(program, values);
  const lines = createInterface(child[stream]);
  const ended = once(child, 'close');
  await new Promise((resolve, reject) => {
    lines.on('line', (line) => ready.test(line) && resolve());
    ended.then(() => reject(new Error(`${program} ended before it was ready`)));
  });
  return { lines, ended, stop: (signal) => (child.kill(signal), ended) };
}

export async function startRedis() {
  const port = await freePort();
  const options = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--appendonly', 'no'];
  return { ...(await launch('redis-server', options, 'stdout', /Ready to accept/)), url: `redis://127.0.0.1:${port}` };
}

export function startWorker(url, ...flags) {
  return launch(process.execPath, [CLI, 'worker', '--queue', url, ...flags], 'stderr', /waiting for jobs/);
}
