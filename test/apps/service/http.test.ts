import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fromBuffer } from 'yauzl';
import { TemplateError } from '../../../src';
import { BAD_ORDER, ORDERS, ORDERS_CSV, refusal, sha256, TWO_OUTPUTS } from '../../node/run/fixtures';
import { site, until } from './harness';

const TOKEN = 'a-token-of-enough-length';

async function server(http = {}, files = {}) {
  const folders = site({ http: { port: 0, ...http } }, files);
  const service = await folders.start();
  const open = (path, headers, method = 'POST') => request(service.url + path, { method, headers, agent: false });
  const answer = async (sending) => {
    const [response] = await once(sending, 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
  return {
    ...folders,
    ...service,
    open,
    answer,
    post: (path, body, headers) => answer(open(path, headers).end(body)),
    get: (path, headers) => answer(open(path, headers, 'GET').end()),
  };
}

const refused = ({ status, body }) => [status, JSON.parse(body).code];

describe('POST /convert/NAME', () => {
  it('gives the output, whatever the body says it is', async () => {
    const { post, list, url } = await server({}, { 'templates/two.xml': TWO_OUTPUTS });
    for (const type of ['application/json', 'text/plain', 'application/x-www-form-urlencoded']) {
      expect(await post('/convert/acme?name=a.txt', ORDERS, { 'content-type': type })).toMatchObject({
        status: 200,
        body: ORDERS_CSV,
        headers: { 'flatwright-records': 'read=2, written=2, filtered=0' },
      });
    }
    expect((await post('/convert/acme', gzipSync(ORDERS), { 'content-encoding': 'gzip' })).body).toBe(ORDERS_CSV);
    const zip = Buffer.from(await (await fetch(`${url}/convert/two`, { method: 'POST', body: ORDERS })).arrayBuffer());
    expect(await new Promise((resolve) => fromBuffer(zip, (_, file) => resolve(file.entryCount)))).toBe(2);
    await until(() => expect(list('state/uploads')).toEqual([]));
  });

  it('never answers 200 for a failure, however late it comes', async () => {
    const { post } = await server({}, { 'templates/broken.xml': '<setting' });
    expect(refused(await post('/convert/acme', ORDERS.repeat(50_000) + BAD_ORDER))).toEqual([422, 'invalid-number']);
    expect(refused(await post(`/convert/acme?sha256=${sha256('')}`, ORDERS))).toEqual([422, 'digest-mismatch']);
    expect(refused(await post('/convert/acne', ORDERS))).toEqual([404, 'missing-template']);
    expect(refused(await post('/convert/..%2Ftemplates%2Facme', ORDERS))).toEqual([404, 'missing-template']);
    expect(refused(await post('/convert/broken', ORDERS))).toEqual([500, 'broken-template']);
    expect(refused(await post('/convert/acme?name=../a', ORDERS))).toEqual([400, 'wrong-query']);
    expect(refused(await post('/convert/acme?param=No=1', ORDERS))).toEqual([400, 'unknown-parameter']);
    expect(refused(await post('/convert/acme?now=soon', ORDERS))).toEqual([400, 'invalid-option']);
    const form = { 'content-type': 'multipart/form-data; boundary=x' };
    expect(refused(await post('/convert/acme', ORDERS, form))).toEqual([415, 'upload-wrapped']);
  });

  it('escapes C1 and direction controls in its answers', async () => {
    const { post } = await server();
    const { body } = await post('/convert/acme', '001Ada  0\u009b\u202e50\n');
    expect(body).not.toMatch(/[\u009b\u202e]/);
    expect(JSON.parse(body).diagnostics[0].value).toContain('\u009b\u202e');
  });

  it('limits size and number, and forgets a client that leaves', async () => {
    const { post, open, list, runs } = await server({ maxSize: 100, maxUploads: 1 });
    const slow = open('/convert/acme').on('error', () => undefined);
    slow.write(ORDERS);
    await until(() => expect(list('state/uploads')).toHaveLength(1));
    expect(refused(await post('/convert/acme', ORDERS))).toEqual([503, 'too-many-uploads']);
    slow.destroy();
    await until(() => expect([runs[0]?.faults[0].code, list('state/uploads')]).toEqual(['upload-abandoned', []]));
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) {
      const sending = async () => refused(await post('/convert/acme', ORDERS.repeat(9), headers));
      await until(async () => expect(await sending()).toEqual([413, 'upload-too-large']));
    }
  });

  it('tidies up after clients that close as soon as they have the answer, or before', async () => {
    const { post, open, list, get } = await server({}, { 'templates/two.xml': TWO_OUTPUTS });
    for (let count = 0; count < 10; count++) await post('/convert/acme', ORDERS);
    for (const name of ['acme', 'two']) {
      const [response] = await once(open(`/convert/${name}`).end(ORDERS.repeat(40_000)), 'response');
      response.destroy();
    }
    await until(async () => expect((await get('/metrics')).body).toContain('flatwright_uploads 0'));
    expect(list('state/uploads')).toEqual([]);
  });

  it('ends an upload that is under way before it stops', async () => {
    const { open, answer, list, stop } = await server();
    const sending = open('/convert/acme');
    sending.write(ORDERS.slice(0, 5));
    await until(() => expect(list('state/uploads')).toHaveLength(1));
    const stopped = stop();
    expect((await answer(sending.end(ORDERS.slice(5)))).body).toBe(ORDERS_CSV);
    await stopped;
  });
});

it('shows runs, templates, metrics and its own description, with no field values', async () => {
  const { post, get } = await server();
  await post('/convert/acme', ORDERS);
  const { headers } = await post(`/convert/acme?name=${encodeURIComponent('<img src=x>')}`, BAD_ORDER);
  const json = async (path) => JSON.parse((await get(path)).body);
  expect(await json('/runs?status=failed')).toEqual([await json(`/runs/${headers['flatwright-run']}`)]);
  expect(await json('/templates')).toMatchObject([{ name: 'acme', valid: true }]);
  expect(await json('/health')).toEqual({ status: 'ok' });
  expect((await get('/metrics')).body).toContain('flatwright_runs_total{template="acme",route="",status="failed"} 1');
  const { body: page } = await get('/');
  expect(page).toContain('&#60;img src=x&#62;');
  expect(page + (await get('/runs')).body.replaceAll('<img', '')).not.toMatch(/<img|0x100/);
  for (const [path, { get: described }] of Object.entries((await json('/openapi.json')).paths)) {
    const status = path.endsWith('/file') ? 403 : 200;
    if (described) expect((await get(path.replace('{id}', headers['flatwright-run']))).status).toBe(status);
  }
});

describe('access', () => {
  it('is refused to the pages of other sites', async () => {
    const { get, post } = await server();
    expect(refused(await get('/runs', { host: 'example.invalid' }))).toEqual([403, 'wrong-host']);
    const origin = 'http://example.invalid';
    expect(refused(await post('/convert/acme', ORDERS, { origin }))).toEqual([403, 'wrong-origin']);
  });

  it('needs the token for all but health', async () => {
    const { get, post, read } = await server({ token: 'file:token' }, { token: `${TOKEN}\r\n` });
    for (const path of ['/', '/runs', '/templates', '/metrics']) expect((await get(path)).status).toBe(401);
    expect((await post('/convert/acme', ORDERS, { authorization: `Bearer ${TOKEN}x` })).status).toBe(401);
    expect((await post('/convert/acme', ORDERS, { authorization: `Bearer ${TOKEN}` })).body).toBe(ORDERS_CSV);
    expect((await get('/', { authorization: `Basic ${btoa(`any:${TOKEN}`)}` })).status).toBe(200);
    expect((await get('/health')).status).toBe(200);
    expect(read('log/flatwright.log')).not.toContain(TOKEN);
  });

  it('cannot rest on a short token or a wrong certificate', async () => {
    const tls = { certificate: 'file:pem', key: 'file:pem' };
    await refusal(server({ tls }, { pem: 'none' }), TemplateError, 'invalid-configuration');
    await refusal(server({ token: 'file:token' }, { token: 'short' }), TemplateError, 'weak-token');
  });
});
