import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Folder } from '../../../src/apps/designer/server/folder';
import { startDesigner } from '../../../src/apps/designer/server/server';

let base, designer, url;
const at = (...names) => join(base, ...names);
const content = btoa('<setting/>');
const everything = () => readdirSync(base, { recursive: true }).sort();

beforeEach(async () => {
  base = mkdtempSync(join(tmpdir(), 'designer-'));
  for (const name of ['work', 'outside', 'pages']) mkdirSync(at(name));
  writeFileSync(at('pages', 'index.html'), 'page');
  writeFileSync(at('outside', 'private.xml'), '<layout/>');
  writeFileSync(at('work', 'acme.xml'), 'old');
  symlinkSync(at('outside'), at('work', 'link'));
  symlinkSync(at('outside', 'new.xml'), at('work', 'dangling.xml'));
  symlinkSync(at('outside'), at('work', 'linked.cases'));
  designer = await startDesigner(new Folder(at('work'), 'acme.xml', []), at('pages'), 0);
  url = new URL(designer.url);
});

afterEach(async () => {
  await designer.close();
  rmSync(base, { recursive: true });
});

/** Always to this test's own server; only the headers say otherwise. */
function send(path, body?, changes = {}) {
  const given = { origin: url.origin, 'x-flatwright-token': url.hash.slice('#token='.length), ...changes };
  const headers = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return new Promise((resolve, reject) => {
    request({ host: url.hostname, port: url.port, path, headers, method: body ? 'POST' : 'GET' }, async (response) => {
      const answer = await text(response);
      resolve({ status: response.statusCode, body: answer.startsWith('page') ? answer : JSON.parse(answer) });
    })
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
}

test('it listens on loopback, and serves the page and no other file', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  expect(await send('/')).toEqual({ status: 200, body: 'page' });
  for (const path of ['/acme.xml', '/../work/acme.xml', '/%2e%2e/work/acme.xml', '/api/session'])
    expect((await send(path)).status).toBe(404);
});

test.each([
  ['no token', { 'x-flatwright-token': undefined }, 'wrong-token'],
  ['another token', { 'x-flatwright-token': 'x'.repeat(32) }, 'wrong-token'],
  ['no origin', { origin: undefined }, 'wrong-origin'],
  ['another origin', { origin: 'http://other.invalid' }, 'wrong-origin'],
  ['the origin of another port', { origin: 'http://127.0.0.1:1' }, 'wrong-origin'],
  ['another name for the host', { host: 'other.invalid', origin: 'http://other.invalid' }, 'wrong-host'],
])('a call with %s is refused', async (_, headers, code) => {
  const before = everything();
  for (const route of ['session', 'template'])
    expect(await send(`/api/${route}`, { path: 'a.xml', content }, headers)).toMatchObject({
      status: 403,
      body: { code },
    });
  expect(everything()).toEqual(before);
});

test('nothing is written outside the folder, and nothing but templates and cases inside it', async () => {
  const before = everything();
  const template = async (path) => (await send('/api/template', { path, content, replaces: true })).body.code;
  for (const path of ['../outside/a.xml', at('outside', 'a.xml'), 'link/a.xml', 'dangling.xml', '.git/a.xml'])
    expect(await template(path)).toBe('outside-folder');
  expect([await template('run.sh'), await template(7)]).toEqual(['invalid-name', 'invalid-request']);
  const refusal = async (changes) =>
    (await send('/api/case', { template: 'acme.xml', name: 'one', files: { 'input.txt': content }, ...changes })).body
      .code;
  expect(await refusal({ template: 'linked.xml' })).toBe('outside-folder');
  for (const changes of [
    { name: '../..' },
    { name: '' },
    { files: { 'input./../../../a': content } },
    { files: { 'run.sh': content } },
  ])
    expect(await refusal(changes)).toBe('invalid-name');
  expect(everything()).toEqual(before);
});

test('a file is replaced only if it is the one that the page knows, or the user agrees', async () => {
  const { digest } = (await send('/api/session', {})).body.template;
  const save = async (replaces) => (await send('/api/template', { path: 'acme.xml', content, replaces })).status;
  expect([await save(undefined), readFileSync(at('work', 'acme.xml'), 'utf8')]).toEqual([409, 'old']);
  expect([await save(digest), readFileSync(at('work', 'acme.xml'), 'utf8')]).toEqual([200, '<setting/>']);
  expect([await save(digest), await save(true)]).toEqual([409, 200]);
});

test('a template gets the files beside it, and no others', async () => {
  writeFileSync(at('work', 'bank.xml'), '<layout/>');
  const xml =
    '<setting><input layout="bank"/><output layout="../outside/private.xml"/><output layout="link/private.xml"/></setting>';
  expect((await send('/api/dependencies', { path: 'acme.xml', xml })).body).toMatchObject([
    { found: { content: btoa('<layout/>') } },
    { refusal: { code: 'outside-folder' } },
    { refusal: { code: 'outside-folder' } },
  ]);
});
