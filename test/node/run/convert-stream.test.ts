import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { convertStream, DataError, TemplateError } from '../../../src';
import { BAD_ORDER, folderWith, ORDERS, ORDERS_CSV, ordersTemplate, refusal, sha256 } from './fixtures';
import { TWO_OUTPUTS, TWO_PASSES } from './fixtures';

const through = (chunks, stream) => pipeline(Readable.from(chunks), stream, text);

it('converts bytes that come one at a time, and gives its report', async () => {
  const stream = convertStream(ordersTemplate(), { receipt: true });
  expect(
    await through(
      [...Buffer.from(ORDERS)].map((byte) => Buffer.of(byte)),
      stream,
    ),
  ).toBe(ORDERS_CSV);
  expect(await stream.report).toMatchObject({ records: { read: 2 }, files: { input: { sha256: sha256(ORDERS) } } });
});

it('joins a character that is cut between two strings', async () => {
  expect(await through('001😀    00100\n'.split(''), convertStream(ordersTemplate()))).toBe('1,😀,1.00\n');
});

it('spools its input for a second pass', async () => {
  const result = await through(Array(50).fill(ORDERS.repeat(1000)), convertStream(TWO_PASSES));
  expect(result === '637489.50\n637497.75\n'.repeat(50_000)).toBe(true);
});

it('stops taking input while nobody reads its output', async () => {
  const chunk = Buffer.from(ORDERS.repeat(2000));
  let taken = 0;
  function* endless() {
    for (; ; taken += chunk.length) yield chunk;
  }
  const stream = convertStream(ordersTemplate(), { threads: 1 });
  const source = Readable.from(endless());
  source.pipe(stream);
  for (let before = -1; taken !== before && taken < 32e6; await setTimeout(100)) before = taken;
  expect(taken).toBeGreaterThan(0);
  expect(taken).toBeLessThan(32e6);
  source.destroy();
  stream.destroy();
  await expect(stream.report).rejects.toThrow(/abort/);
});

it('fails the pipeline on bad data, a wrong digest or a template that it cannot serve', async () => {
  await refusal(through([ORDERS, BAD_ORDER], convertStream(ordersTemplate())), DataError);
  const digest = { sha256: sha256('other') };
  await refusal(through([ORDERS], convertStream(ordersTemplate(), digest)), DataError, 'digest-mismatch');
  await refusal(through([ORDERS], convertStream(TWO_OUTPUTS)), TemplateError, 'missing-output');
});

it('releases its rejects only if the source ends well', async () => {
  const { path, read, list } = folderWith();
  async function* broken() {
    yield BAD_ORDER;
    await setTimeout(20);
    throw new Error('line down');
  }
  await expect(through(broken(), convertStream(ordersTemplate(), { rejects: path('bad') }))).rejects.toThrow('down');
  expect(list()).toEqual([]);
  await through([BAD_ORDER], convertStream(ordersTemplate(), { rejects: path('bad') }));
  expect(read('bad')).toBe(BAD_ORDER);
});
