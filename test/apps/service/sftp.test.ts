import { describe, expect, it } from 'vitest';
import { ORDERS, ORDERS_CSV } from '../../node/run/fixtures';
import { order, orderCsv, site } from './harness';
import { PASSWORD, SFTP_PROGRAM, sftpServer } from './sftp-server';

async function partner(files, route) {
  const folders = site({}, { password: PASSWORD, wrong: 'not it', 'remote/out/.keep': '', ...files });
  const { state, settings, clientKey } = await sftpServer(folders.path('remote'));
  folders.drop('key', clientKey);
  const pull = { ...settings, password: 'file:password', folder: 'in' };
  const push = { ...settings, privateKey: 'file:key', folder: 'out' };
  const use = (choose) => folders.configure({ routes: { acme: choose({ pull, push }) } });
  use(route);
  return { ...folders, state, use };
}

describe.skipIf(!SFTP_PROGRAM)('SFTP', () => {
  it('pulls, converts and pushes, and overwrites nothing', async () => {
    const files = { 'remote/in/a é.txt': ORDERS, 'remote/in/b.txt': order(1), 'remote/out/b.csv': 'old' };
    const { once, list, read, kept } = await partner({ ...files, 'remote/in/c.txt.part': '' }, (both) => both);
    expect((await once()).problems).toEqual([]);
    expect([list('remote/in'), list('remote/out')]).toEqual([['c.txt.part'], ['.keep', 'a é.csv', 'b.csv']]);
    expect([read('remote/out/a é.csv'), read('remote/out/b.csv')]).toEqual([ORDERS_CSV, 'old']);
    expect(kept('archive/acme').read('sent/a é.csv')).toBe(ORDERS_CSV);
    expect(kept('failed/acme').read('b.txt')).toBe(order(1));
  });

  it('takes a file that stays on the server once, and again when it changes', async () => {
    const keeping = ({ pull }) => ({ pull: { ...pull, after: 'keep' }, existing: 'overwrite' });
    const { once, drop, read } = await partner({ 'remote/in/a.txt': order(1) }, keeping);
    expect([(await once()).runs.length, (await once()).runs.length]).toEqual([1, 0]);
    drop('remote/in/a.txt', order(1) + order(2));
    await once();
    expect(read('outbox/acme/a.csv')).toBe(orderCsv(1) + orderCsv(2));
  });

  it.each(['pull', 'push'])('tries a %s again when the connection drops', async (side) => {
    const files = { [side === 'pull' ? 'remote/in/a.txt' : 'inbox/acme/a.txt']: ORDERS.repeat(20_000) };
    const { once, state, list, read } = await partner(files, (both) => ({ [side]: both[side], retries: 1 }));
    state.cutAfter = 200_000;
    const { problems, events } = await once();
    expect([problems, events.filter(({ event }) => event === 'retry').length]).toEqual([[], 1]);
    const outbox = side === 'pull' ? 'outbox/acme' : 'remote/out';
    expect(list(outbox).filter((name) => name !== '.keep')).toEqual(['a.csv']);
    expect(read(`${outbox}/a.csv`) === ORDERS_CSV.repeat(20_000)).toBe(true);
  });

  it('sends nothing to a server with another key, and delivers when all is mended', async () => {
    const unpinned = ({ push }) => ({ push: { ...push, hostKeys: [`SHA256:${'a'.repeat(43)}`] } });
    const { once, state, use, read } = await partner({ 'inbox/acme/a.txt': ORDERS }, unpinned);
    expect([(await once()).codes, state.logins]).toEqual([['sftp-host-key'], 0]);
    use(({ pull }) => ({ push: { ...pull, password: 'file:wrong' } }));
    expect((await once()).codes).toEqual(['sftp-connection']);
    use(({ push }) => ({ push: { ...push, folder: 'missing' } }));
    expect((await once()).codes).toEqual(['sftp-failure']);
    use(({ push }) => ({ push }));
    await once();
    expect(read('remote/out/a.csv')).toBe(ORDERS_CSV);
    expect(read('log/flatwright.log')).not.toMatch(/not it|PRIVATE KEY/);
  });
});
