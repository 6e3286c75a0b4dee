import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { drawCounters } from '../../../src/apps/server/shared/counters';
import { convert, loadTemplate } from '../../../src/index';
import { HAS_REDIS, startRedis, startWorker } from '../queue/cluster.mjs';
import { site, until } from '../service/harness';
import { CLI, workplace } from './command';

const counting = (properties = 'counter="continuous"') => `<setting><param code="N" ${properties}/>
  <input format="delimited"><section code="in" isdetail="true"><field code="A" type="Numeric"/></section></input>
  <output format="delimited"><section code="out" each="in"><field code="N" formula="param|N"/></section></output></setting>`;
const FILES = { 't.xml': counting(), 'in.txt': '1\n', 'bad.txt': 'x\n' };
const CONVERT = 'convert t.xml in.txt --state state';

test.each([
  [{}, [{}, {}, { now: '2026-01-29' }], [1, 2, 3]],
  [{ default: '8', max: 9 }, [{}, {}, {}], [8, 9, 1]],
  [{}, [{}, { params: { n: '40' } }, {}], [1, 40, 41]],
  [{ counter: 'daily' }, [{}, {}, { now: '2026-01-29' }, {}], [1, 2, 1, 3]],
  [{ counter: 'daily' }, [{}, { now: '2026-01-29T03:00Z', zone: 'America/Chicago' }], [1, 2]],
])('a counter with %j, in the runs %j', (properties, runs, expected) => {
  const counters = [{ code: 'N', counter: 'continuous', ...properties }];
  let [counts, params] = [{}];
  const drawn = (run) => ({ counts, params } = drawCounters({ counters }, counts, { now: '2026-01-28', ...run }));
  expect(runs.map((run) => (drawn(run), Number(params.N)))).toEqual(expected);
});

test('with no state it has its first value', async () => {
  expect((await convert(counting(), '1\n')).text).toBe('1\n');
});

test.each(['counter="daily" type="Char"', 'counter="daily" default="10" max="9"', 'max="9"'])(
  '%s is refused',
  (given) =>
    expect(loadTemplate(counting(given))).rejects.toMatchObject({ diagnostics: [{ code: 'conflicting-properties' }] }),
);

test('the command counts outputs, and not failures', () => {
  const { run, read } = workplace(FILES);
  expect(run('convert t.xml bad.txt in.txt --state state --out-dir out --name {stem}-{N}.csv').status).toBe(1);
  expect([read('out/in-1.csv'), run(CONVERT).stdout, run(CONVERT).stdout]).toEqual(['1\n', '2\n', '3\n']);
});

test('runs at once take turns', async () => {
  const { start, read } = workplace(FILES);
  const names = ['a', 'b', 'c'];
  await Promise.all(names.map((name) => start(`${CONVERT} -o ${name}`).ended));
  expect(names.map((name) => read(name)).sort()).toEqual(['1\n', '2\n', '3\n']);
});

test('a kill at any step leaves no gap and no repeat, though the output is collected', { timeout: 120_000 }, () => {
  const { root, path, read, run } = workplace(FILES);
  const collected = [];
  const collect = () => existsSync(path('out')) && (collected.push(Number(read('out'))), rmSync(path('out')));
  const command = ['-r', resolve(__dirname, '../soak/die-at.cjs'), CLI, ...`${CONVERT} -o out`.split(' ')];
  let kills = 0;
  for (let isKilled = true; isKilled; kills += Number(isKilled)) {
    const env = { ...process.env, DIE_AT: kills + 1 };
    isKilled = spawnSync(process.execPath, command, { cwd: root, env }).signal === 'SIGKILL';
    collect();
    run(`${CONVERT} -o out`);
    collect();
  }
  expect(collected).toEqual(collected.map((_, index) => index + 1));
  // Some kills came before the output and some after.
  expect(collected.length).toBeGreaterThan(kills + 2);
  expect(collected.length).toBeLessThan(2 * kills + 2);
});

test.skipIf(!HAS_REDIS)('on the queue, an order whose caller was killed is withdrawn', async () => {
  const [redis, { start, read, list }] = [await startRedis(), workplace(FILES)];
  onTestFinished(() => redis.stop('SIGKILL'));
  const queued = (input, output) => start(`convert t.xml ${input} --state state -o ${output} --queue ${redis.url}`);
  const waiting = async (output) => {
    const caller = queued('in.txt', output);
    let said = '';
    caller.stderr.on('data', (text) => (said += text));
    await until(() => expect(said).toContain('waiting for a worker'));
    return caller;
  };
  (await waiting('lost')).kill('SIGKILL');
  const first = await waiting('a');
  const worker = await startWorker(redis.url, '--lock-seconds', '1');
  onTestFinished(() => worker.stop('SIGKILL'));
  await first.ended;
  expect((await queued('bad.txt', 'bad').ended)[0]).toBe(1);
  await queued('in.txt', 'b').ended;
  expect([read('a'), read('b'), list('.').includes('lost')]).toEqual(['1\n', '2\n', false]);
});

describe('the service', () => {
  const TEMPLATE = { 'templates/acme.xml': counting() };

  test('counts what a route delivers, across starts', async () => {
    const { drop, once, read, list } = site({}, TEMPLATE);
    for (const [name, content] of Object.entries({ a: '1\n', bad: 'x\n', again: '1\n', b: '2\n' })) {
      drop(`inbox/acme/${name}.txt`, content);
      await once();
    }
    expect(list('outbox/acme').map((name) => name + read(`outbox/acme/${name}`))).toEqual(['a.csv1\n', 'b.csv2\n']);
  });

  test('counts answers over HTTP', async () => {
    const { url } = await site({ http: { port: 0 } }, TEMPLATE).start();
    const post = (body) => fetch(`${url}/convert/acme`, { method: 'POST', body }).then((answer) => answer.text());
    await post('x\n');
    expect((await Promise.all(['1\n', '1\n'].map(post))).sort()).toEqual(['1\n', '2\n']);
  });
});
