import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { workplace } from '../../apps/cli/command';
import { copying } from '../../formats/read/converting';

const page = readFileSync(`${__dirname}/../../../docs/init.md`, 'utf8');
const [orders, draft, bank, output] = [...page.matchAll(/```\w+\n([^]*?)```/g)].map(([, text]) => text);

test('the examples of the manual', () => {
  const { run, read } = workplace({ 'orders.csv': orders, 'bank.txt': bank });
  expect([run('init orders.csv -o orders.xml').status, read('orders.xml')]).toEqual([0, draft]);
  const { stdout, stderr } = run('init orders.csv --like bank.txt');
  expect(stdout.replace(/^ {2}/gm, '')).toContain(output);
  expect([stdout, stderr]).toEqual([expect.stringContaining('DD/MM/YYYY'), expect.stringContaining('byte for byte')]);
});

test('a file that exists is kept without --force, and a sample always', () => {
  const { run, read } = workplace({ 'orders.csv': orders, 'orders.xml': 'mine' });
  expect([run('init orders.csv -o orders.xml').status, read('orders.xml')]).toEqual([2, 'mine']);
  expect([run('init orders.csv -o orders.csv --force').status, read('orders.csv')]).toEqual([2, orders]);
  expect([run('init - -o orders.xml --force', orders).status, read('orders.xml')]).toEqual([0, draft]);
});

test('a packed file and a workbook serve as samples', async () => {
  const fields = '<field code="Name"/><field code="Sum" type="Numeric"/>';
  const { bytes } = await convert(copying('format="csv"', fields, 'format="xlsx" headings="true"'), 'Ada,1.5\nBo,2\n');
  const { run } = workplace({ 'orders.csv.gz': gzipSync(orders), 'in.xlsx': bytes });
  expect(run('init orders.csv.gz').stdout).toBe(draft);
  expect((await convert(run('init in.xlsx').stdout, bytes)).text).toBe('Name,Sum\nAda,1.5\nBo,2\n');
});
