import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it, vi } from 'vitest';
import { BAD_ORDER, ORDERS, ORDERS_CSV, TWO_PASSES } from '../../node/run/fixtures';
import { CLI, workplace } from './command';

const LARGE = ORDERS.repeat(80_000);

/** A run that has written part of its output, and waits for more input. With --rejects it would read all first. */
async function runInMidstream(place) {
  const child = place.start('convert t.xml -o out --report report --threads 1');
  child.stdin.write(LARGE);
  const written = () => place.list().filter((name) => name.endsWith('.tmp') && statSync(place.path(name)).size > 0);
  await vi.waitFor(() => expect(written()).toHaveLength(1), { timeout: 30_000, interval: 20 });
  return child;
}

it.each(['SIGINT', 'SIGTERM'])('tidies up after %s, and dies of it', async (signal) => {
  const place = workplace({ out: 'old' });
  const child = await runInMidstream(place);
  child.kill(signal);
  expect(await child.ended).toEqual([null, signal]);
  expect([place.list(), place.read('out')]).toEqual([['in.txt', 'out', 't.xml'], 'old']);
});

it('keeps the earlier output after a kill; the next run sweeps up, but not after a living run', async () => {
  const place = workplace({ out: 'old' });
  const child = await runInMidstream(place);
  const temporary = () => place.list().filter((name) => name.endsWith('.tmp'));
  expect([place.run('convert t.xml in.txt -o other').status, temporary().length]).toEqual([0, 2]);
  child.kill('SIGKILL');
  await child.ended;
  expect([place.read('out'), temporary().length]).toEqual(['old', 2]);
  place.run('convert t.xml in.txt -o out');
  expect([place.list(), place.read('out')]).toEqual([['in.txt', 'other', 'out', 't.xml'], ORDERS_CSV]);
});

it('fails with 4 when a file cannot grow, be it the output or scratch space', () => {
  const { shell, list, read } = workplace({ 'in.txt': LARGE, out: 'old', 'two.xml': TWO_PASSES });
  const output = shell('ulimit -f 64; flatwright convert t.xml in.txt -o out');
  expect([output.status, output.stderr]).toEqual([4, expect.stringMatching(/cannot write out: .*\n {2}hint: /)]);
  const scratch = shell('ulimit -f 64; cat in.txt | TMPDIR=. flatwright convert two.xml -o out');
  expect([scratch.status, scratch.stderr]).toEqual([4, expect.stringContaining('scratch space')]);
  expect([list(), read('out')]).toEqual([['in.txt', 'out', 't.xml', 'two.xml'], 'old']);
});

it('writes a large output whole, and fails with 4 if one of its later blocks cannot be written', () => {
  const { shell, list, read } = workplace({ 'in.txt': LARGE.repeat(2), out: 'old' });
  const whole = ORDERS_CSV.repeat(160_000);
  // The shell counts in blocks of 512 or 1024 bytes. Either way this is past the first megabyte, and short of the end.
  expect(whole.length).toBeGreaterThan(2400 * 1024);
  const cut = shell('ulimit -f 2400; flatwright convert t.xml in.txt -o out');
  expect([cut.status, cut.stderr, read('out')]).toEqual([4, expect.stringContaining('cannot write out'), 'old']);
  expect(shell('flatwright convert t.xml in.txt -o out').status).toBe(0);
  expect([list(), read('out') === whole]).toEqual([['in.txt', 'out', 't.xml'], true]);
});

it.runIf(existsSync('/dev/full'))('fails with 4 on a full disk, and releases no report', () => {
  const { run, list } = workplace();
  const { status, stderr } = run('convert t.xml in.txt -o /dev/full --report report');
  expect([status, stderr, list()]).toEqual([4, expect.stringContaining('the disk is full'), ['in.txt', 't.xml']]);
});

it('fails with 4 in a folder that is unwritable or missing', () => {
  const { root, path, run } = workplace({ 'locked/out': 'old' });
  // The superuser may write anywhere, so it runs a copy of the command as nobody.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  cpSync(dirname(CLI), path('dist'), { recursive: true });
  chmodSync(root, 0o755);
  chmodSync(path('locked'), 0o555);
  const line = 'dist/cli.js convert t.xml in.txt -o locked/new'.split(' ');
  const { status, stderr } = spawnSync(process.execPath, line, { cwd: root, encoding: 'utf8', ...user });
  chmodSync(path('locked'), 0o755);
  expect([status, stderr]).toEqual([4, expect.stringContaining('cannot write locked/new: permission is denied')]);
  expect(run('convert t.xml in.txt -o absent/out')).toMatchObject({
    status: 4,
    stderr: expect.stringContaining('folder does not exist'),
  });
});

it('ends quietly on a closed pipe, but not with 0', () => {
  const { shell } = workplace({ 'in.txt': LARGE });
  const result = shell('flatwright convert t.xml in.txt | head -1; exit ${PIPESTATUS[0]}');
  expect(result).toMatchObject({ status: 4, stdout: '1,Ada,10.50\n', stderr: '' });
});

it('prints nothing of a small run that fails, and owns up to what a large one printed', () => {
  const { run } = workplace({ 'small.txt': LARGE + BAD_ORDER, 'large.txt': LARGE.repeat(7) + BAD_ORDER });
  const [small, large] = ['small.txt', 'large.txt'].map((name) => run(`convert t.xml ${name} --threads 1`));
  expect([small.status, small.stdout.length, small.stderr.includes('already')]).toEqual([1, 0, false]);
  expect([large.status, large.stdout.length > 0]).toEqual([1, true]);
  expect(large.stderr).toContain('part of the output has already gone to stdout');
});
