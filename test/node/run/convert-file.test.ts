import {
  appendFileSync,
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import schema from '../../../schemas/report.schema.json';
import { convertFile, DataError, SystemError, TemplateError } from '../../../src';
import { BAD_ORDER, folderWith, ORDERS, ORDERS_CSV, ORDERS_LAYOUT, ordersTemplate, output, refusal } from './fixtures';
import { sha256, SPLIT, TWO_OUTPUTS, TWO_PASSES } from './fixtures';

const template = ordersTemplate();
const MANY = 50_000;
const mode = (path) => statSync(path).mode & 0o777;

it('writes privately, then gives the usual mode, or that of the earlier file', async () => {
  const { path, read, list } = folderWith({ in: ORDERS.repeat(MANY), old: 'old' });
  chmodSync(path('old'), 0o640);
  const seen = new Set();
  const onProgress = () =>
    list()
      .filter((name) => name.endsWith('.tmp'))
      .forEach((name) => seen.add(mode(path(name))));
  await convertFile(template, path('in'), path('new'), { onProgress });
  await convertFile(template, path('in'), path('old'));
  expect([[...seen], mode(path('new')), mode(path('old'))]).toEqual([[0o600], mode(path('in')), 0o640]);
  expect(read('old') === ORDERS_CSV.repeat(MANY)).toBe(true);
  expect(list()).toEqual(['in', 'new', 'old']);
});

it('writes through a symbolic link, a dangling one too', async () => {
  const { path, read } = folderWith({ in: ORDERS });
  symlinkSync('real', path('link'));
  await convertFile(template, path('in'), path('link'));
  expect([lstatSync(path('link')).isSymbolicLink(), read('real')]).toEqual([true, ORDERS_CSV]);
});

it('leaves nothing new after a failure, and the earlier output as it was', async () => {
  const { path, read, list } = folderWith({ in: ORDERS.repeat(MANY) + BAD_ORDER, out: 'old' });
  const options = { rejects: path('rejects'), maxRejects: 0, receipt: path('receipt') };
  await refusal(convertFile(template, path('in'), path('out'), options), DataError);
  expect([list(), read('out')]).toEqual([['in', 'out'], 'old']);
});

it('takes back the files already released if a later one cannot be', async () => {
  const { path, read, list } = folderWith({ in: ORDERS.repeat(MANY), all: 'old' });
  const onProgress = ({ records }) => records > MANY && mkdirSync(path('names'), { recursive: true });
  const outputs = { all: path('all'), names: path('names') };
  await refusal(convertFile(TWO_OUTPUTS, path('in'), outputs, { onProgress, receipt: path('receipt') }), SystemError);
  expect([list(), read('all')]).toEqual([['all', 'in', 'names'], 'old']);
});

it('stops on an abort, with its reason', async () => {
  const { path, list } = folderWith({ in: ORDERS.repeat(MANY) });
  const stopper = new AbortController();
  const options = { signal: stopper.signal, onProgress: () => stopper.abort(new Error('enough')) };
  await expect(convertFile(template, path('in'), path('out'), options)).rejects.toThrow('enough');
  expect(list()).toEqual(['in']);
});

it.each([
  ['grows during a pass', 1, (path) => appendFileSync(path, ORDERS)],
  ['is rewritten between passes', 2, (path) => writeFileSync(path, ORDERS.replace('1050', '9050').repeat(MANY))],
])('fails if the input %s', async (_, when, change) => {
  const { path, list } = folderWith({ in: ORDERS.repeat(MANY) });
  const onProgress = ({ pass }) => pass === when && change(path('in'));
  await refusal(convertFile(TWO_PASSES, path('in'), path('out'), { onProgress }), DataError, 'input-changed');
  expect(list()).toEqual(['in']);
});

it('refuses to write over what it reads, under any name, or one file twice', async () => {
  const { path } = folderWith({ in: ORDERS, 't.xml': template });
  linkSync(path('in'), path('hard'));
  symlinkSync('in', path('soft'));
  const start = (name, options) => convertFile(path('t.xml'), path('in'), path(name), options);
  for (const name of ['in', 'hard', 'soft', 't.xml']) await refusal(start(name), TemplateError, 'output-is-input');
  await refusal(start('out', { rejects: path('in') }), TemplateError, 'output-is-input');
  await refusal(start('out', { receipt: `${path('.')}/./out` }), TemplateError, 'outputs-collide');
});

it('keeps every part in its folder, under a name of its own', async () => {
  const names = ['../x', '..', 'a/b', 'a%2Fb', 'nul', 'Zoë', ''];
  const { path, list } = folderWith({ 'in/in': names.map((name) => `001${name.padEnd(5)}00100\n`).join('') });
  await convertFile(SPLIT, path('in/in'), path('{part}'));
  expect(list()).toEqual(['%2E%2E', '%2E.%2Fx', '%6Eul', '%empty', 'Zoë', 'a%252Fb', 'a%2Fb', 'in']);
  await refusal(convertFile(SPLIT, path('in/in'), path('out')), TemplateError, 'missing-output');
});

it('unpacks and packs gzip, in each pass', async () => {
  const { path } = folderWith({ 'in.gz': gzipSync(ORDERS.repeat(MANY)) });
  const { files } = await convertFile(TWO_PASSES, path('in.gz'), path('out.gz'), { receipt: true });
  expect(`${gunzipSync(readFileSync(path('out.gz')))}` === '637489.50\n637497.75\n'.repeat(MANY)).toBe(true);
  expect(files.input.sha256).toBe(sha256(readFileSync(path('in.gz'))));
  expect(files.outputs[0].sha256).toBe(sha256(readFileSync(path('out.gz'))));
});

it.each([
  ['truncated-archive', gzipSync(ORDERS).subarray(0, -4), {}],
  ['invalid-archive', ORDERS, {}],
  ['limit-exceeded', gzipSync(ORDERS.repeat(100)), { decompressedSize: 1000 }],
])('refuses gzip input: %s', async (code, content, limits) => {
  const { path, list } = folderWith({ 'in.gz': content });
  await refusal(convertFile(template, path('in.gz'), path('out'), { limits }), DataError, code);
  expect(list()).toEqual(['in.gz']);
});

it('writes a receipt that fits its schema and balances', async () => {
  const mapping = `<setting ver="1.0"><input layout="orders.xml"/>${output()}</setting>`;
  const input = `${ORDERS}00xAlan 00100\n`;
  const { path, read } = folderWith({ in: input, 't.xml': mapping, 'orders.xml': ORDERS_LAYOUT });
  await convertFile(path('t.xml'), path('in'), path('out'), { rejects: path('bad'), receipt: path('receipt') });
  const receipt = JSON.parse(read('receipt'));
  const validate = new Ajv({ strict: true }).compile(schema);
  expect(validate(receipt) || validate.errors).toBe(true);
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(Object.keys(receipt)));
  expect(validate({ ...receipt, files: { ...receipt.files, input: { name: 'in', size: 1 } } })).toBe(false);
  const { template, used, input: source, outputs, rejects } = receipt.files;
  const digests = [template, ...used, source, ...outputs, rejects].map((file) => file.sha256);
  expect(digests).toEqual([mapping, ORDERS_LAYOUT, input, ORDERS_CSV, '00xAlan 00100\n'].map(sha256));
  expect(receipt.records).toMatchObject({ read: 3, converted: 2, filtered: 0, rejected: 1 });
  const amount = receipt.amounts.find(({ field }) => field === 'order|Amount');
  expect(amount).toMatchObject({ read: '13.75', converted: '12.75', rejected: '1.00' });
});
