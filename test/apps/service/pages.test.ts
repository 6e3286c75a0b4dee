import { expect, it } from 'vitest';
import { BAD_ORDER } from '../../node/run/fixtures';
import { order, site, until } from './harness';

const TOKEN = 'a-token-of-enough-length';

async function afterAFailure(http) {
  const folders = site({ http: { port: 0, ...http } }, { token: TOKEN });
  folders.drop('inbox/acme/good.txt', order(1));
  folders.drop('inbox/acme/bad.txt', BAD_ORDER);
  const { url, runs } = await folders.start();
  await until(() => expect(runs).toHaveLength(2));
  const call = (path, headers = {}, method = 'GET') =>
    fetch(url + path, { method, redirect: 'manual', headers: { authorization: `Bearer ${TOKEN}`, ...headers } });
  const [good, bad] = ['good.txt', 'bad.txt'].map((name) => `/runs/${runs.find(({ file }) => file === name).id}`);
  return { ...folders, runs, call, good, bad, text: async (path) => (await call(path)).text() };
}

it("shows a run's faults and receipt, and lets the token's holder download and try again from this site only", async () => {
  const { call, text, good, bad, runs } = await afterAFailure({ token: 'file:token' });
  const failures = await text('/?status=failed');
  expect([failures.includes('bad.txt'), failures.includes('good.txt')]).toEqual([true, false]);
  expect(failures).toContain(`${good.slice(1)}/page`);
  expect(await text(`${good}/page`)).toMatch(/sum of .*10\.50/);
  expect(await text(`${bad}/page`)).toMatch(/0x100.*Try again/s);
  expect(await text(`${bad}/file?name=bad.txt`)).toBe(BAD_ORDER);
  expect((await call(`${bad}/file?name=../../../flatwright.json`)).status).toBe(404);
  expect((await call(`${bad}/file?name=bad.txt`, { 'sec-fetch-site': 'cross-site' })).status).toBe(403);
  for (const headers of [{ origin: 'http://other.example' }, { origin: 'null' }, { 'sec-fetch-site': 'same-site' }])
    expect((await call(`${bad}/retry`, headers, 'POST')).status).toBe(403);
  expect((await call(`${good}/retry`, {}, 'POST')).status).toBe(409);

  expect((await call(`${bad}/retry`, {}, 'POST')).status).toBe(303);
  await until(() => expect(runs[2]).toMatchObject({ file: 'bad.txt' }));
  expect((await call(`${bad}/retry`, {}, 'POST')).status).toBe(409);
});

it('gives no values, files or retry where there is no token', async () => {
  const { call, text, good, bad } = await afterAFailure({});
  expect((await text(`${bad}/page`)) + (await text(`${good}/page`))).not.toMatch(/0x100|10\.50|<form/);
  expect((await call(`${bad}/file?name=bad.txt`)).status).toBe(403);
  expect((await call(`${bad}/retry`, {}, 'POST')).status).toBe(403);
});
