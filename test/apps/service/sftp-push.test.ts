import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ORDERS, ORDERS_CSV } from '../../node/run/fixtures';
import { partner } from './sftp-partner';
import { DENIED, FAILURE, SFTP_PROGRAM } from './sftp-server';

async function pushing(upload, route = {}, files = {}) {
  const choose =
    (how, folder = 'out') =>
    ({ push }) => ({ push: { ...push, folder, upload: how }, retries: 3, ...route });
  const site = await partner({ 'inbox/acme/a.txt': ORDERS, ...files }, choose(upload));
  const taken = [];
  const remote = () => site.list('remote/out').filter((name) => name !== '.keep');
  return {
    ...site,
    taken,
    remote,
    change: (...settings) => site.use(choose(...settings)),
    take: (path) => void (taken.push([basename(path), readFileSync(path, 'utf8')]), rmSync(path)),
    clear: () => remote().forEach((name) => rmSync(site.path(`remote/out/${name}`))),
    answer(flag, run = site.list('state/jobs')[0]) {
      return spawnSync(process.execPath, [resolve('dist/cli.js'), 'serve', flag, run], { cwd: site.path('.') }).status;
    },
  };
}

/** A hook that acts at the first request of a type, and no more. */
function atFirst(wanted, act) {
  let isDone = false;
  return (request) => !isDone && request.type === wanted && (isDone = true) && act(request);
}

describe.skipIf(!SFTP_PROGRAM)('pushing', () => {
  it('sends one copy to a server that takes the hidden upload, and waits to hear that it arrived', async () => {
    const { once, state, take, taken, list, answer } = await pushing('rename');
    state.after = ({ type, path, writes }) => type === 'close' && writes && take(path);
    const { problems } = await once();
    expect(problems[0].faults[0]).toMatchObject({
      code: 'delivery-unknown',
      message: expect.stringContaining('"upload": "direct"'),
    });
    expect([(await once()).codes, list('archive/acme')]).toEqual([['delivery-unknown'], []]);
    expect([answer('--arrived', 'another'), answer('--arrived')]).toEqual([2, 0]);
    expect([(await once()).codes, list('archive/acme').length, taken.length]).toEqual([[], 1, 1]);
  });

  it('delivers to such a server under the final name', async () => {
    const { once, state, take, taken } = await pushing('direct');
    state.after = ({ type, path, writes }) => type === 'close' && writes && take(path);
    expect([(await once()).codes, taken]).toEqual([[], [['a.csv', ORDERS_CSV]]]);
  });

  it.each([
    ['rename', 'open'],
    ['rename', 'write'],
    ['rename', 'close'],
    ['rename', 'rename'],
    ['direct', 'open'],
  ])('goes on by itself (%s) if the connection drops before or after the %s', async (upload, type) => {
    for (const hook of ['before', 'after']) {
      const { once, state, remote, read } = await pushing(upload);
      state[hook] = atFirst(type, () => 'cut');
      expect([(await once()).codes, remote(), read('remote/out/a.csv')]).toEqual([[], ['a.csv'], ORDERS_CSV]);
    }
  });

  it.each([
    ['rename', 'rename'],
    ['direct', 'close'],
  ])('holds (%s) if the answer to the %s is lost and the file is gone', async (upload, type) => {
    const { once, state, take, taken, remote } = await pushing(upload);
    state.after = atFirst(type, ({ path, to }) => (take(to || path), 'cut'));
    expect([(await once()).codes, taken.length, remote()]).toEqual([['delivery-unknown'], 1, []]);
  });

  it.each([
    ['write', []],
    ['close', ['delivery-unknown']],
  ])('sends a direct upload again only if it is short (cut before the %s)', async (type, codes) => {
    const { once, state, read } = await pushing('direct');
    state.before = atFirst(type, () => 'cut');
    expect([(await once()).codes, read('remote/out/a.csv')]).toEqual([codes, ORDERS_CSV]);
  });

  it('takes back an upload whose rename is refused, and delivers once the route is mended', async () => {
    const { once, state, remote, list, change } = await pushing('rename');
    state.before = ({ type }) => type === 'rename' && DENIED;
    expect([(await once()).codes, remote(), list('archive/acme')]).toEqual([['sftp-failure'], [], []]);
    change('direct', 'missing');
    expect((await once()).codes).toEqual(['sftp-failure']);
    change('direct');
    expect([(await once()).codes, remote()]).toEqual([[], ['a.csv']]);
  });

  it('does not call an upload sent that the partner has cleared away, and resends when told', async () => {
    const { once, state, remote, clear, answer } = await pushing('rename');
    state.before = ({ type }) => ['rename', 'remove'].includes(type) && DENIED;
    await once();
    clear();
    state.before = undefined;
    expect([(await once()).codes, remote(), answer('--resend')]).toEqual([['delivery-unknown'], [], 0]);
    expect([(await once()).codes, remote()]).toEqual([[], ['a.csv']]);
  });

  it.each(['write', 'close'])('leaves nothing under the final name if the %s is refused', async (refused) => {
    const { once, state, remote } = await pushing('direct');
    state.before = ({ type }) => type === refused && FAILURE;
    expect([(await once()).codes, remote()]).toEqual([['sftp-failure'], []]);
  });

  it('delivers to a folder that cannot be looked into', async () => {
    const { once, state, remote } = await pushing('direct', { existing: 'overwrite' });
    state.before = ({ type }) => ['stat', 'list', 'rename', 'remove'].includes(type) && DENIED;
    expect([(await once()).codes, remote()]).toEqual([[], ['a.csv']]);
  });

  it.each([false, true])('keeps the old file until the new is in place (plain rename: %s)', async (noExtensions) => {
    const { once, state, remote, read } = await pushing(
      'rename',
      { existing: 'overwrite' },
      { 'remote/out/a.csv': 'old' },
    );
    state.noExtensions = noExtensions;
    state.before = ({ type, path }) => type === 'rename' && path.endsWith('-0.part') && DENIED;
    expect([(await once()).codes, remote(), read('remote/out/a.csv')]).toEqual([['sftp-failure'], ['a.csv'], 'old']);
    state.before = undefined;
    expect([(await once()).codes, remote(), read('remote/out/a.csv')]).toEqual([[], ['a.csv'], ORDERS_CSV]);
  });

  it('ends a job that was staged with no record of its upload', async () => {
    const { once, state, remote, list, path } = await pushing('rename', { retries: 0 });
    state.before = atFirst('rename', () => 'cut');
    await once();
    rmSync(path(`state/jobs/${list('state/jobs')[0]}/uploads`), { recursive: true });
    expect([(await once()).codes, remote()]).toEqual([[], ['a.csv']]);
  });
});
