import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ORDERS, ORDERS_CSV } from '../../node/run/fixtures';
import { order, orderCsv } from './harness';
import { partner } from './sftp-partner';
import { DENIED, FAILURE, newKey, PASSWORD, SFTP_PROGRAM } from './sftp-server';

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

  it('goes on when the connection drops at each stat', async () => {
    const { once, state, list, read } = await partner({ 'remote/in/a.txt': order(1) }, (both) => both);
    // The tries get past no stat, one, two and three in turn, so the drop meets every step.
    let [allowed, asked, drops] = [0, 0, 0];
    state.after = ({ type }) => {
      if (type !== 'stat' || asked++ < allowed) return undefined;
      [allowed, asked] = [drops++ % 4, 0];
      return 'cut';
    };
    for (let codes; (codes = (await once()).codes).length > 0;) expect(codes).toEqual(['sftp-failure']);
    expect(drops).toBeGreaterThan(2);
    expect([list('remote/in'), list('remote/out'), read('remote/out/a.csv')]).toEqual([
      [],
      ['.keep', 'a.csv'],
      orderCsv(1),
    ]);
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

const ONE = { 'remote/in/a.txt': ORDERS };
const pulling = ({ pull }) => ({ pull });

describe.skipIf(!SFTP_PROGRAM)('pulling', () => {
  it.each(['open', 'close'])(
    'keeps a file that the server deletes at its %s, and removes the marker',
    async (moment) => {
      const files = { ...ONE, 'remote/in/a.ok': '' };
      const { once, state, list, read } = await partner(files, ({ pull }) => ({ pull, marker: '{stem}.ok' }));
      state.after = ({ type, path }) => void (type === moment && path && rmSync(path));
      expect((await once()).codes).toEqual([]);
      expect([read('outbox/acme/a.csv'), list('remote/in')]).toEqual([ORDERS_CSV, []]);
    },
  );

  it('keeps it though the connection drops as it is deleted', async () => {
    const { once, state, read } = await partner(ONE, ({ pull }) => ({ pull, retries: 1 }));
    state.after = ({ type, path }) => type === 'close' && path && (rmSync(path), 'cut');
    await once();
    expect(read('outbox/acme/a.csv')).toBe(ORDERS_CSV);
  });

  it('fails the run if the server deletes a file of which only a part came', async () => {
    const files = { 'remote/in/a.txt': ORDERS.repeat(20_000) };
    const { once, state, list, kept } = await partner(files, ({ pull }) => ({ pull, retries: 1 }));
    state.after = ({ type, path }) => void (type === 'open' && rmSync(path));
    state.cutAfter = 300_000;
    const { runs } = await once();
    expect([runs[0].faults[0].code, list('outbox/acme')]).toEqual(['sftp-incomplete', []]);
    expect(kept('failed/acme').files).toEqual(['input.part', 'reason.json', 'reason.txt']);
  });

  it('neither converts nor discards a copy when another file stands in its place', async () => {
    const { once, state, read, kept } = await partner({ 'remote/in/a.txt': order(1) }, pulling);
    state.after = ({ type, path }) => void (type === 'close' && path && writeFileSync(path, ORDERS));
    expect((await once()).runs.map(({ faults }) => faults[0].code)).toEqual(['input-changed']);
    expect([kept('failed/acme').read('input.part'), read('remote/in/a.txt')]).toEqual([order(1), ORDERS]);
  });

  it.each(['bare', 'no lines', 'other times'])('takes each file once from a listing with %s', async (listing) => {
    const files = { 'remote/in/data.txt': ORDERS, 'remote/in/folder/b.txt': order(1) };
    const { once, state, list } = await partner(files, ({ pull }) => ({ pull: { ...pull, after: 'keep' } }));
    state.listing = listing;
    const [first, second] = [await once(), await once()];
    expect([first.codes, list('outbox/acme'), second.runs]).toEqual([[], ['data.csv'], []]);
  });

  it.each([DENIED, FAILURE])('goes by the listing if stat fails with status %i', async (status) => {
    const { once, state, list } = await partner(ONE, pulling);
    state.before = ({ type }) => type === 'stat' && status;
    await once();
    expect([list('outbox/acme'), list('remote/in')]).toEqual([['a.csv'], []]);
  });

  it('tells of a name that is not UTF-8, and of a file that changes before its turn', async () => {
    const { once, state, path } = await partner(ONE, pulling);
    const odd = Buffer.concat([Buffer.from(path('remote/in/b')), Buffer.of(0xe9)]);
    writeFileSync(odd, ORDERS);
    state.after = (request) => void (request.path?.endsWith('a.txt') && appendFileSync(request.path, order(1)));
    const { problems, events } = await once();
    rmSync(odd);
    expect(problems[0].faults[0].message).toMatch(/its name is not UTF-8/);
    expect(events.find(({ event }) => event === 'passed-over').file).toBe('a.txt');
  });
});

describe.skipIf(!SFTP_PROGRAM)('logging in', () => {
  const hidden = (prompt) => [{ prompt, echo: false }];
  const prompting = (then) => (login) =>
    login.method === 'keyboard-interactive'
      ? login.prompt(hidden('Password: '), ([answer]) => (answer === PASSWORD ? then(login) : login.reject()))
      : login.reject(['keyboard-interactive']);

  it('gives the password when prompted', async () => {
    const { once, state, list } = await partner(ONE, pulling);
    state.login = prompting((login) => login.accept());
    expect([(await once()).codes, list('outbox/acme')]).toEqual([[], ['a.csv']]);
  });

  it('gives it to no second prompt, and names that', async () => {
    const { once, state } = await partner(ONE, pulling);
    const codes = [];
    state.login = prompting((login) => login.prompt(hidden('Code: '), ([code]) => (codes.push(code), login.reject())));
    expect([(await once()).problems[0].faults[0].hint, codes]).toEqual([expect.stringContaining('"Code:"'), ['']]);
  });

  it('gives a key and then a password to a server that wants both', async () => {
    const { once, state, list } = await partner(ONE, ({ pull }) => ({ pull: { ...pull, privateKey: 'file:key' } }));
    let wanted = 'publickey';
    state.login = (login) => {
      if (login.method !== wanted) return login.reject([wanted]);
      if (wanted === 'password' || !login.signature) return login.accept();
      login.reject([(wanted = 'password')], true);
    };
    expect([(await once()).codes, list('outbox/acme')]).toEqual([[], ['a.csv']]);
  });

  it("finds a pinned key that is not the server's first", async () => {
    const { once, list } = await partner(ONE, pulling, { hostKeys: [newKey(), newKey('secp384r1')] });
    expect([(await once()).codes, list('outbox/acme')]).toEqual([[], ['a.csv']]);
  });

  it.each([
    { kex: ['diffie-hellman-group14-sha1'] },
    { cipher: ['aes128-cbc'] },
    { cipher: ['aes128-ctr'], hmac: ['hmac-md5'] },
  ])('uses an old algorithm only when told to: %j', async (algorithms) => {
    const name = Object.values(algorithms).at(-1)[0];
    const { once, use, list } = await partner(ONE, pulling, { algorithms });
    expect((await once()).problems[0].faults[0].hint).toContain(`add "${name}" to legacyAlgorithms`);
    use(({ pull }) => ({ pull: { ...pull, legacyAlgorithms: [name] } }));
    expect([(await once()).codes, list('outbox/acme')]).toEqual([[], ['a.csv']]);
  });
});
