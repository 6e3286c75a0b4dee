import { json, text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { rotatingFile } from '../../../src/apps/server/log/log';
import { BAD_ORDER, folderWith, ORDERS, SPLIT } from '../../node/run/fixtures';
import { workplace } from '../cli/command';
import { mockServer, site } from './harness';

const entries = (log) => log.trimEnd().split('\n').map(JSON.parse);

it('rotates the log, and keeps so many files', () => {
  const { path, list, read } = folderWith();
  const append = rotatingFile(path('log/a.log'), { maxSize: 4, keep: 2 });
  for (let line = 1; line <= 7; line++) append(`${line}\n`);
  expect(list('log').map((name) => read(`log/${name}`))).toEqual(['7\n', '5\n6\n', '3\n4\n']);
});

describe('convert --log', () => {
  it('has a line for each input, with no values unless they are asked for', () => {
    const { run, read } = workplace({ 't.xml': SPLIT, 'bad.txt': BAD_ORDER });
    expect(run('convert t.xml in.txt bad.txt --out-dir out --log a.log').status).toBe(1);
    expect(entries(read('a.log'))).toMatchObject([
      { level: 'info', file: 'in.txt', status: 'converted', records: { read: 2 } },
      { level: 'error', file: 'bad.txt', faults: [{ code: 'invalid-number', field: 'order|Amount' }] },
    ]);
    expect(read('a.log')).not.toMatch(/Grace|Alan|0x100/);
    run('convert t.xml bad.txt --out-dir out --log a.log --log-values');
    expect(entries(read('a.log'))[2].faults[0].value).toBe('0x100');
  });

  it('tells of a call that fails before any run', () => {
    const { run, read } = workplace();
    expect(run('convert t.xml gone.txt --log a.log').status).toBe(2);
    expect(entries(read('a.log'))).toMatchObject([{ status: 'failed', faults: [{ code: 'missing-input' }] }]);
  });

  it('does not write into the input', () => {
    const { run, read } = workplace();
    expect([run('convert t.xml in.txt --log ./in.txt').status, read('in.txt')]).toEqual([2, ORDERS]);
  });
});

it('posts a failure to the webhook until it is taken, across a restart', async () => {
  const posts = [];
  const url = await mockServer(async (request, response) => {
    posts.push({ authorization: request.headers.authorization, ...(await json(request)) });
    response.writeHead(posts.length === 1 ? 503 : 204).end();
  });
  const files = {
    url: `${url}/private-path`,
    token: 'hook',
    'inbox/acme/a.txt': ORDERS,
    'inbox/acme/b.txt': BAD_ORDER,
  };
  const { once, read, list } = site({ webhook: { url: 'file:url', token: 'file:token' } }, files);
  await once();
  await once();
  expect(posts[0]).toMatchObject({ authorization: 'Bearer hook', event: 'run-failed', run: { file: 'b.txt' } });
  expect([posts, list('state/notices')]).toEqual([[posts[0], posts[0]], []]);
  expect(JSON.stringify(posts) + read('log/flatwright.log')).not.toMatch(/0x100|private-path/);
});

it('escapes C1 and direction controls in what it posts', async () => {
  const bodies = [];
  const url = await mockServer(async (request, response) => {
    bodies.push(await text(request));
    response.writeHead(204).end();
  });
  const name = 'b\u009b\u202e.txt';
  await site({ webhook: { url: 'file:url' } }, { url, [`inbox/acme/${name}`]: BAD_ORDER }).once();
  expect(bodies[0]).not.toMatch(/[\u009b\u202e]/);
  expect(JSON.parse(bodies[0]).run.file).toBe(name);
});
