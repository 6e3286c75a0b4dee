import { Redis } from 'ioredis';
import { mkdirSync, rmSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ORDERS, ORDERS_CSV } from '../../node/run/fixtures';
import { workplace } from '../cli/command';
import { until } from '../service/harness';
import { HAS_REDIS, startRedis, startWorker } from './cluster.mjs';

async function cluster(files) {
  const [redis, place] = [await startRedis(), workplace(files)];
  const client = new Redis(redis.url).on('error', () => undefined);
  onTestFinished(() => (client.disconnect(), redis.stop('SIGKILL')));
  return {
    client,
    place,
    jobs: () => client.lrange('bull:flatwright:wait', 0, -1),
    async worker() {
      const worker = await startWorker(redis.url, '--lock-seconds', '1');
      onTestFinished(() => worker.stop('SIGKILL'));
      return worker;
    },
    async convert(output = 'out') {
      const child = place.start(`convert t.xml in.txt -o ${output} --queue ${redis.url}`);
      let stderr = '';
      child.stderr.on('data', (text) => (stderr += text));
      return { status: (await child.ended)[0], stderr };
    },
  };
}

describe.skipIf(!HAS_REDIS)('the queue', () => {
  test('needs no CLIENT LIST, and tells of a Redis that is full or read-only', async () => {
    const { client, place, worker, convert } = await cluster({ 'in.txt': ORDERS.repeat(20_000) });
    await client.call('ACL', 'SETUSER', 'default', '-client|list');
    const running = await worker();
    const { status } = await convert('out --range-size 200000');
    expect([status, place.read('out') === ORDERS_CSV.repeat(20_000)]).toEqual([0, true]);
    await running.stop('SIGKILL');
    await client.config('SET', 'maxmemory', '1');
    expect(await convert()).toEqual({ status: 4, stderr: expect.stringContaining('Redis is full') });
    await client.config('SET', 'maxmemory', '0');
    await client.replicaof('127.0.0.1', client.options.port);
    expect(await convert()).toEqual({ status: 4, stderr: expect.stringContaining('Redis is read-only') });
  });

  test("does not give a job another's id after Redis has lost its data", async () => {
    const { client, convert, jobs } = await cluster();
    const ids = new Set();
    for (const output of ['a', 'b']) {
      const ended = convert(output);
      await until(async () => expect(await jobs()).toHaveLength(1));
      ids.add((await jobs())[0]);
      await client.flushall();
      expect(await ended).toEqual({ status: 4, stderr: expect.stringContaining('has lost the job') });
    }
    expect(ids.size).toBe(2);
  });

  test('releases nothing from a worker that finds the release claimed', async () => {
    const { place, convert, worker } = await cluster({ 'in.txt': ORDERS.repeat(500_000) });
    const running = await worker();
    const folder = () => place.list().find((name) => name.startsWith('.flatwright-queue'));
    running.lines.once('line', () => mkdirSync(place.path(`${folder()}/release`)));
    expect(await convert()).toEqual({ status: 4, stderr: expect.stringContaining('may have appeared') });
    expect(place.list()).toEqual(['in.txt', 't.xml']);
  });

  test('releases an output once, though a worker wakes after its job went to another', async () => {
    const { place, convert, worker } = await cluster({ 'in.txt': ORDERS.repeat(500_000) });
    const first = await worker();
    const ended = convert();
    const isWriting = () => place.list().some((name) => name.endsWith('.tmp'));
    while (!isWriting()) await new Promise((resolve) => setTimeout(resolve, 1));
    first.stop('SIGSTOP');
    await worker();
    expect((await ended).status).toBe(0);
    rmSync(place.path('out'));
    const said = new Promise((resolve) =>
      first.lines.on('line', (line) => /job .*: file: /.test(line) && resolve(line)),
    );
    first.stop('SIGCONT');
    expect([await said, place.list()]).toEqual([expect.not.stringContaining('done'), ['in.txt', 't.xml']]);
  });
});
