import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { convert, convertFile, convertStream, DataError, loadTemplate, SystemError } from '../../../src/index';
import { WorkerPool } from '../../../src/node/threads/pool';
import { SorterThread } from '../../../src/node/threads/sorter-thread';
import { pieces, WORKLOADS } from '../../bench/workloads/index.mjs';
import { folderWith, ORDERS, ordersTemplate, output, refusal, sha256 } from '../../node/run/fixtures';

const workload = WORKLOADS.find(({ name }) => name === 'groups');
const [[block, written]] = [...pieces(workload, 5000)];
const BLOCKS = 102;
const large = () => Buffer.concat(Array(BLOCKS).fill(block));
const expected = sha256(Buffer.concat(Array(BLOCKS).fill(written)));

WorkerPool.waitsForWorkers = true;
afterAll(() => void (WorkerPool.waitsForWorkers = false));

test('a large file is shared among threads, with the result of one', async () => {
  const folder = folderWith({ in: large() });
  const run = (threads) => convertFile(workload.template, folder.path('in'), folder.path('out'), { threads });
  const three = await run(3);
  expect(three.threads).toBe(3);
  expect(sha256(readFileSync(folder.path('out')))).toBe(expected);
  expect({ ...(await run(1)), now: three.now }).toEqual({ ...three, threads: 1 });
});

test.skipIf(availableParallelism() < 2).each([
  [1, 1],
  [200, 2],
])('at %i ms a megabyte, a run that asks for no number of threads takes %i', async (pace, threads) => {
  let clock = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock);
  onTestFinished(() => spy.mockRestore());
  const onProgress = ({ bytes }) => void (clock = (pace * bytes) / 1e6);
  const folder = folderWith({ in: large() });
  const report = await convertFile(workload.template, folder.path('in'), folder.path('out'), { onProgress });
  expect(report.threads).toBe(threads);
  expect(sha256(readFileSync(folder.path('out')))).toBe(expected);
});

test('a long stream gets threads too', async () => {
  const stream = convertStream(await loadTemplate(workload.template), { threads: 2 });
  stream.end(large());
  expect(sha256(Buffer.concat(await stream.toArray()))).toBe(expected);
  expect((await stream.report).threads).toBe(2);
});

test('the first of several faults is the one reported', async () => {
  const input = large();
  for (let copy = 3; copy < BLOCKS; copy++) input[copy * block.length + 12] = 0x78;
  const folder = folderWith({ in: input });
  const run = (threads) => convertFile(workload.template, folder.path('in'), folder.path('out'), { threads });
  const { diagnostics } = await refusal(run(2), DataError);
  expect(diagnostics[0].place.line).toBe(3 * 5050 + 2);
  expect(diagnostics).toEqual((await refusal(run(1), DataError)).diagnostics);
});

test('a thread that dies fails the run, and the earlier output stays', async () => {
  let worker, ending;
  process.once('worker', (started) => (worker = started));
  const onProgress = ({ bytes, totalBytes }) => void (bytes > totalBytes / 4 && (ending ??= worker.terminate()));
  const folder = folderWith({ in: large(), out: 'earlier' });
  const run = convertFile(workload.template, folder.path('in'), folder.path('out'), { threads: 2, onProgress });
  await refusal(run, SystemError, 'thread-failed');
  expect(folder.list()).toEqual(['in', 'out']);
  expect(folder.read('out')).toBe('earlier');
});

describe('a large sort', () => {
  const names = Array.from({ length: 7000 }, (_, index) => `${(index * 7919) % 1000}`.padStart(3, '0'));
  const template = (options) => `<setting ver="1.0">
    <input format="csv"><section code="in" isdetail="true"><field code="Name"/><field code="Id"/><field code="Text"/></section></input>
    <output format="csv" ${options}>
      <section code="head"><field formula="COUNT(in)"/></section>
      <section code="row" each="in"><field code="Id"/><field formula="LEN(in|Text)"/></section>
    </output>
  </setting>`;
  const length = (id) => (id === 5 ? 900_000 : 10_000);
  const input = () => names.map((name, id) => `${name},${id},${'x'.repeat(length(id))}\n`).join('');

  test('runs in a thread, and can be gone through twice', async () => {
    const { text, report } = await convert(template('sort="Name"'), input(), { threads: 2 });
    const ids = [...names.keys()].sort((one, other) => names[one] - names[other]);
    expect(text).toBe(`7000\n${ids.map((id) => `${id},${length(id)}\n`).join('')}`);
    expect([report.threads, report.singleThreadReason]).toEqual([2, undefined]);
  });

  test('keeps equal keys in order when the main thread sorts some batches', async () => {
    const usual = SorterThread.backlog;
    SorterThread.backlog = 700_000;
    const spy = vi.spyOn(SorterThread.prototype, 'sendOwn');
    onTestFinished(() => void ((SorterThread.backlog = usual), spy.mockRestore()));
    const { text } = await convert(template('sort="Name"'), input(), { threads: 2 });
    const ids = [...names.keys()].sort((one, other) => names[one] - names[other]);
    expect(text).toBe(`7000\n${ids.map((id) => `${id},${length(id)}\n`).join('')}`);
    expect(spy).toHaveBeenCalled();
  });

  test('says so if its thread has no scratch space', async () => {
    const missing = folderWith({}).path('missing');
    vi.stubEnv('TMPDIR', missing);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { diagnostics } = await refusal(convert(template('sort="Name"'), input(), { threads: 2 }), SystemError);
    expect(diagnostics[0].message).toContain(`use scratch space in ${missing}`);
  });
});

test.each([
  ['the input is small', output(), 1],
  ['sort needs all records in one place', output('sort="order|Name"'), 13_000],
])('the report says when %s', async (reason, outputs, copies) => {
  const folder = folderWith({ in: ORDERS.replaceAll('\n', `${' '.repeat(1300)}\n`).repeat(copies) });
  const report = await convertFile(ordersTemplate(outputs), folder.path('in'), folder.path('out'), { threads: 2 });
  expect(report).toMatchObject({ threads: 1, singleThreadReason: reason });
});
