// What Windows and shares do, simulated.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { expect, it, onTestFinished } from 'vitest';
import { makeFolder } from '../../../src/apps/server/shared/durable';
import { Delivery } from '../../../src/node/output/delivery';
import { fileDestination } from '../../../src/node/output/file-destination';
import { folderWith, ORDERS, ORDERS_CSV } from '../../node/run/fixtures';
import { order, site } from './harness';
import { partner } from './sftp-partner';
import { SFTP_PROGRAM } from './sftp-server';

function replace(name, standIn) {
  const real = fs[name];
  const restore = () => ((fs[name] = real), syncBuiltinESMExports());
  fs[name] = (...values) => standIn(() => real(...values), ...values);
  syncBuiltinESMExports();
  onTestFinished(restore);
  return restore;
}

function fail(code) {
  throw Object.assign(new Error(code), { code, syscall: 'simulated' });
}

const write = (...paths) =>
  Delivery.of(undefined, async (delivery) => {
    for (const path of paths) {
      const output = delivery.add(await fileDestination(path));
      await output.write(Buffer.from('new'));
      await output.end();
    }
  });

it('names a drive that is not there', async () => {
  const { path } = folderWith({});
  const restore = replace('lstatSync', () => undefined);
  await expect(makeFolder(path('outbox')).finally(restore)).rejects.toThrow('the drive or share / is not there');
});

it('renames again while a scanner holds the file', async () => {
  const { once, path, read } = site({}, { 'inbox/acme/a.txt': ORDERS });
  let tries = 0;
  replace('renameSync', (real, _from, to) => (to.endsWith('.csv') && ++tries % 3 ? fail('EPERM') : real()));
  await write(path('b.csv'));
  expect([(await once()).codes, read('outbox/acme/a.csv'), read('b.csv'), tries]).toEqual([[], ORDERS_CSV, 'new', 6]);
});

it('puts the earlier output back where there are no hard links', async () => {
  const { path, read, list } = folderWith({ a: 'old' });
  replace('linkSync', () => fail('ENOTSUP'));
  replace('renameSync', (real, _from, to) => (to.endsWith('/b') ? fail('EIO') : real()));
  await expect(write(path('a'), path('b'))).rejects.toThrow('i/o error');
  expect([list(), read('a')]).toEqual([['a'], 'old']);
});

it('does not make a share anew that has gone', async () => {
  const { once, path, drop, list } = site(
    { routes: { acme: { outbox: 'share/out' } } },
    { 'inbox/acme/a.txt': order(1) },
  );
  await once();
  fs.renameSync(path('share'), path('away'));
  drop('inbox/acme/b.txt', order(2));
  expect([(await once()).codes, fs.existsSync(path('share'))]).toEqual([['folder-gone'], false]);
  fs.renameSync(path('away'), path('share'));
  expect([(await once()).codes, list('share/out')]).toEqual([[], ['a.csv', 'b.csv']]);
});

it('does not write into a bare mount point', async () => {
  const { once, drop, list } = site({ folders: { outbox: 'share' } }, { 'share/.keep': '' });
  const unmount = replace('statSync', (real, path) =>
    `${path}`.endsWith('/share') ? Object.assign(real(), { dev: -1 }) : real(),
  );
  await once();
  unmount();
  drop('inbox/acme/a.txt', ORDERS);
  expect([(await once()).codes, list('share/acme')]).toEqual([['folder-gone'], []]);
});

it.skipIf(!SFTP_PROGRAM)('respells a pulled name that Windows does not allow', async () => {
  const { once, list, kept } = await partner({ 'remote/in/10:30.txt': ORDERS }, ({ pull }) => ({ pull }));
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  await once().finally(() => Object.defineProperty(process, 'platform', { value: platform }));
  expect([list('outbox/acme'), kept('archive/acme').files]).toEqual([['10%3A30.csv'], ['10%3A30.txt', 'receipt.json']]);
});
