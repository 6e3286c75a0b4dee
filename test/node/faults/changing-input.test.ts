import { appendFileSync, renameSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convertFile, DataError } from '../../../src/index';
import { folderWith, ORDERS, refusal, TWO_PASSES } from '../run/fixtures';

/** Calls `change` once the first pass has read all of the input. */
function changing(change: (path: string) => void) {
  const folder = folderWith({ in: ORDERS, out: 'old' });
  utimesSync(folder.path('in'), 1000, 1000);
  let changed = false;
  function onProgress({ bytes }) {
    if (!changed && bytes === ORDERS.length) change(folder.path('in'));
    changed ||= bytes === ORDERS.length;
  }
  return { ...folder, run: convertFile(TWO_PASSES, folder.path('in'), folder.path('out'), { onProgress }) };
}

test.each([
  ['grows', (path) => appendFileSync(path, ORDERS)],
  ['shrinks', (path) => truncateSync(path, ORDERS.indexOf('\n') + 1)],
  ['gets another amount', (path) => writeFileSync(path, ORDERS.replace('1050', '1051'))],
  ['turns bad', (path) => writeFileSync(path, ORDERS.replace('1050', 'xxxx'))],
])('an input that %s between two passes fails the run', async (_name, change) => {
  const { run, read, list } = changing(change);
  await refusal(run, DataError, 'input-changed');
  expect([read('out'), list()]).toEqual(['old', ['in', 'out']]);
});

test('an input that is replaced under its name is read as it was', async () => {
  const { run, read } = changing((path) => {
    writeFileSync(`${path}.new`, 'other');
    renameSync(`${path}.new`, path);
  });
  await run;
  expect(read('out')).toBe('2.25\n10.50\n');
});
