// Pulls from a server that deletes what is fetched, and pushes to one that takes what is delivered, while connections
// drop and the service is killed. SOAK_FILES and SOAK_SEED make it longer, or another.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { createSite, inputOf, namesIn, outputOf, UNGUARDED } from '../soak/site.mjs';
import { DENIED, PASSWORD, SFTP_PROGRAM, sftpServer } from './sftp-server';

const FILES = Number(process.env.SOAK_FILES ?? 6);

it.skipIf(!SFTP_PROGRAM).each(['rename', 'direct'])(
  'loses and doubles no file (%s)',
  { timeout: FILES * 20_000 },
  async (upload) => {
    let seed = Number(process.env.SOAK_SEED ?? 1);
    const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    const { path, serve } = createSite({});
    for (const folder of ['in', 'out']) mkdirSync(path('remote', folder), { recursive: true });
    const numbers = Array.from({ length: FILES }, (_, number) => number);
    for (const number of numbers) writeFileSync(path(`remote/in/${number}.txt`), inputOf(number, 5));
    const { state, settings } = await sftpServer(path('remote'));
    const login = { ...settings, password: 'env:PASSWORD' };
    const route = { pull: { ...login, folder: 'in' }, push: { ...login, folder: 'out', upload } };
    const defaults = { ...UNGUARDED, retries: 2, retrySeconds: 0.01 };
    writeFileSync(path('flatwright.json'), JSON.stringify({ formatVersion: 1, defaults, routes: { acme: route } }));

    const [taken, counts] = [[], { kills: 0, cuts: 0, holds: 0 }];
    let service;
    const run = (...flags) => (service = serve(flags, [], { PASSWORD })).ended;
    const mishap = (type) => {
      // A listing asks about every file, so at the full rate a long one would hardly ever get through.
      if (type === 'stat' && random() > 6 / FILES) return undefined;
      const draw = random();
      if (draw > 0.03) return undefined;
      if (draw < 0.01) service.child.kill('SIGKILL');
      counts[draw < 0.01 ? 'kills' : 'cuts']++;
      return 'cut';
    };
    const take = (file) => (taken.push([basename(file), readFileSync(file, 'utf8')]), rmSync(file));
    state.listing = 'bare';
    state.before = ({ type }) => mishap(type) ?? (type === 'rename' && random() < 0.2 && DENIED);
    state.after = ({ type, path: file, to, writes }) => {
      if (type === 'close' && file && !writes) rmSync(file);
      if (upload === 'direct' ? type === 'close' && writes : type === 'rename') take(to || file);
      return mishap(type);
    };

    while ((await run('--once'))[0] !== 0) {
      const [, name, id] = /(\d+\.csv) may or may not[^]*?--arrived (\S+),/.exec(service.said) ?? [];
      if (!id) continue;
      counts.holds++;
      // The partner drops what was never closed.
      rmSync(path('remote/out', name), { force: true });
      expect(await run(taken.some(([each]) => each === name) ? '--arrived' : '--resend', id)).toEqual([0, null]);
    }
    expect(taken.sort()).toEqual(numbers.map((number) => [`${number}.csv`, outputOf(number, 5)]).sort());
    expect(['remote/in', 'remote/out', 'failed', 'state/jobs'].flatMap((name) => namesIn(path(name)))).toEqual([]);
    expect(counts.kills + counts.cuts).toBeGreaterThan(0);
    if (process.env.SOAK_FILES) console.log(upload, counts);
  },
);
