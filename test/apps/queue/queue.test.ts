import { Redis } from 'ioredis';
import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pieces, WORKLOADS } from '../../bench/workloads/index.mjs';
import { workplace } from '../cli/command';
import { BAD_ORDER, ORDERS, ORDERS_CSV, ordersTemplate, output, sha256, TWO_PASSES } from '../../node/run/fixtures';
import { freePort, HAS_REDIS, startRedis, startWorker } from './cluster.mjs';

async function finished(child) {
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const [status] = await child.ended;
  return { status, stderr };
}

test('a queue that cannot be reached is a failure of the system, and its password is not shown', async () => {
  const place = workplace();
  const { status, stderr } = place.run(
    `convert t.xml in.txt -o out --queue redis://:hush@127.0.0.1:${await freePort()}`,
  );
  expect([status, place.list()]).toEqual([4, ['in.txt', 't.xml']]);
  expect(stderr).toContain('cannot reach the queue at 127.0.0.1');
  expect(stderr).not.toContain('hush');
});

test('a stream cannot be queued', async () => {
  const { status, stderr } = workplace().run(`convert t.xml in.txt --queue redis://127.0.0.1:${await freePort()}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('cannot read or write a stream')]);
});

if (!HAS_REDIS) console.warn('redis-server is not installed, so the tests of the queue are skipped');

describe.skipIf(!HAS_REDIS)('with three workers', () => {
  let redis, workers;
  const started = [];
  beforeAll(async () => {
    redis = await startRedis();
    workers = await Promise.all([0, 1, 2].map(() => startWorker(redis.url, '--lock-seconds', '2')));
    for (const { lines } of workers) lines.on('line', (line) => line.endsWith('started') && started.push(line));
  });
  afterAll(async () => {
    await Promise.all(workers.map((worker) => worker.stop('SIGKILL')));
    await redis.stop();
  });

  /** Converts in one process and through the queue, and holds all that the two leave equal. */
  async function expectSame(files, flags = '') {
    const [alone, queued] = [workplace(files), workplace(files)];
    const line = `convert t.xml in.txt -o out --report report --now 2026-01-31 ${flags}`.trim();
    started.length = 0;
    const results = await Promise.all(
      [line, `${line} --queue ${redis.url} --range-size 200000`].map(async (command, side) => {
        const place = [alone, queued][side];
        const { status, stderr } = await finished(place.start(`${command} --threads 1`));
        const plain = (text) => text.replaceAll(`${place.root}/`, '');
        const contents = place
          .list()
          .map((name) => [name, name === 'report' ? plain(place.read(name)) : sha256(readFileSync(place.path(name)))]);
        return { status, stderr: plain(stderr), contents };
      }),
    );
    expect(results[1]).toEqual(results[0]);
    return { ...results[0], ranges: started.filter((each) => each.includes('write bytes')).length };
  }

  const many = (copies) => ORDERS.repeat(copies);

  test('a small file is one job', async () => {
    expect(await expectSame({})).toMatchObject({ status: 0, ranges: 0 });
  });

  test('a sorted file is one job, whatever its size', async () => {
    const files = { 't.xml': ordersTemplate(output('sort="Name"')), 'in.txt': many(9000) };
    expect(await expectSame(files)).toMatchObject({ status: 0, ranges: 0 });
  });

  test('ranges carry totals from ahead, and rejects come back in order', async () => {
    const files = { 't.xml': TWO_PASSES, 'in.txt': (many(9000) + BAD_ORDER).repeat(4) };
    const { status, ranges } = await expectSame(files, '--rejects bad');
    expect([status, ranges > 2]).toEqual([3, true]);
  });

  test('a long record may lie across ranges, and an output is finished once', async () => {
    const rows = Array.from({ length: 40 }, (_, index) => `${index},"${'x\n'.repeat(index % 7 ? 10 : 90_000)}"\n`);
    const section = '<section code="row" isdetail="true"><field code="Id"/><field code="Note"/></section>';
    const template = `<setting ver="1.0"><input format="csv" headings="true">${section}</input><output format="json">${section}</output></setting>`;
    const { status, ranges } = await expectSame({ 't.xml': template, 'in.txt': `\ufeffId,Note\n${rows.join('')}` });
    expect([status, ranges > 2]).toEqual([0, true]);
  });

  test('the first fault is reported, nothing is left, and no value reaches the queue', async () => {
    const files = { 'in.txt': many(20_000) + BAD_ORDER + many(20_000) + '?\n' };
    const { status, stderr, contents } = await expectSame(files);
    expect([status, stderr, contents.length]).toEqual([1, expect.stringContaining('in.txt:40001:9'), 2]);
    const client = new Redis(redis.url);
    const jobs = await Promise.all(
      (await client.keys('bull:flatwright:[0-9]*')).map((key) => client.hgetall(key).catch(() => '')),
    );
    client.disconnect();
    expect(JSON.stringify(jobs)).toMatch(/range/);
    expect(JSON.stringify(jobs)).not.toMatch(/Alan|Grace/);
  });

  test.each([
    ['in ranges', ordersTemplate(), 2],
    ['whole', ordersTemplate(output('sort="Name"')), 0],
    ['joined, to be finished', ordersTemplate(output('finalnewline="false"')), 0],
  ])('--parts leaves a folder whose parts make the output: %s', async (_, template, fewest) => {
    const place = workplace({ 't.xml': template, 'in.txt': many(9000) + BAD_ORDER + many(9000) });
    const line = `convert t.xml in.txt -o out --rejects bad --report report --queue ${redis.url} --range-size 200000 --parts`;
    expect(place.run('convert t.xml in.txt -o whole --rejects bad').status).toBe(3);
    expect(await finished(place.start(line))).toMatchObject({ status: 3 });
    const { size, parts } = JSON.parse(place.read('out/manifest.json'));
    const contents = parts.map(({ name }) => readFileSync(place.path(`out/${name}`)));
    const whole = readFileSync(place.path('whole'));
    expect([sha256(Buffer.concat(contents)), size, place.read('bad')]).toEqual([
      sha256(whole),
      whole.length,
      BAD_ORDER,
    ]);
    expect(parts).toMatchObject(contents.map((bytes) => ({ size: bytes.length, sha256: sha256(bytes) })));
    expect(parts.length).toBeGreaterThan(fewest);
    expect(JSON.parse(place.read('report')).files.outputs).toMatchObject([
      { name: place.path('out/manifest.json'), sha256: sha256(place.read('out/manifest.json')) },
    ]);
  });

  test('--parts leaves nothing after a fault, and writes over nothing', async () => {
    const place = workplace({ 'in.txt': many(9000) + BAD_ORDER });
    const convert = (flags) => finished(place.start(`convert t.xml in.txt --parts ${flags}`));
    expect(await convert(`-o out --queue ${redis.url} --range-size 200000`)).toMatchObject({ status: 1 });
    expect(place.list()).toEqual(['in.txt', 't.xml']);
    writeFileSync(place.path('out'), '');
    for (const [flags, cause] of [
      [`-o out --queue ${redis.url}`, 'writes only a new folder'],
      [`-o out.gz --queue ${redis.url}`, 'cannot be left in parts'],
      ['-o out', 'needs --queue'],
    ])
      expect(await convert(flags)).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
  });

  test('serve hands its conversions over', async () => {
    const configuration = JSON.stringify({ formatVersion: 1, defaults: { stableSeconds: 0 } });
    const place = workplace({
      'flatwright.json': configuration,
      'templates/acme.xml': ordersTemplate(),
      'inbox/acme/a.txt': ORDERS,
    });
    started.length = 0;
    expect(await finished(place.start(`serve --once --queue ${redis.url}`))).toMatchObject({ status: 0 });
    expect([place.read('outbox/acme/a.csv'), started.length]).toEqual([ORDERS_CSV, 1]);
  });

  test('a worker that is killed in the middle of a range changes nothing', async () => {
    const workload = WORKLOADS.find(({ name }) => name === 'groups');
    const input = Buffer.concat([...pieces(workload, 40_000)].map(([bytes]) => bytes));
    let killed;
    for (const worker of workers)
      worker.lines.on('line', (line) => /write bytes.*started/.test(line) && (killed ??= worker.stop('SIGKILL')));
    expect(await expectSame({ 't.xml': workload.template, 'in.txt': input })).toMatchObject({ status: 0 });
    expect((await killed)[1]).toBe('SIGKILL');
  });
});

test.skipIf(!HAS_REDIS)(
  'a worker refuses a template that changed after the job was given',
  async ({ onTestFinished }) => {
    const [redis, place] = [await startRedis(), workplace()];
    onTestFinished(() => redis.stop());
    const child = place.start(`convert t.xml in.txt -o out --queue ${redis.url}`);
    const result = finished(child);
    await new Promise((resolve) => child.stderr.once('data', resolve));
    writeFileSync(place.path('t.xml'), TWO_PASSES);
    const worker = await startWorker(redis.url);
    expect(await result).toEqual({
      status: 4,
      stderr: expect.stringMatching(/waiting for a worker[^]*differs from the caller's/),
    });
    expect([await worker.stop('SIGTERM'), place.list()]).toEqual([
      [0, null],
      ['in.txt', 't.xml'],
    ]);
  },
);
