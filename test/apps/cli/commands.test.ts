import { describe, expect, it } from 'vitest';
import { version } from '../../../package.json';
import { BAD_ORDER, ORDERS, ORDERS_CSV, ORDERS_LAYOUT, ordersTemplate, output } from '../../node/run/fixtures';
import { SPLIT, TWO_OUTPUTS, TWO_PASSES } from '../../node/run/fixtures';
import { workplace } from './command';

describe('convert', () => {
  it('writes data to standard output, and counts to standard error', () => {
    const { run } = workplace({ 'two.xml': TWO_PASSES });
    const stderr = 'stdin -> stdout: 2 records read, 2 written, 0 filtered, 0 rejected\n';
    expect(run('convert t.xml', ORDERS)).toMatchObject({ status: 0, stdout: ORDERS_CSV, stderr });
    expect(run('convert two.xml - --quiet', ORDERS)).toMatchObject({ status: 0, stdout: '2.25\n10.50\n', stderr: '' });
  });

  it('converts each input on its own, and exits with the worst code', () => {
    const template = ordersTemplate(`<param code="Site" default="x"/>${output()}`);
    const { run, list, read } = workplace({ 't.xml': template, 'bad.txt': BAD_ORDER });
    const { status, stderr } = run(
      'convert t.xml bad.txt in.txt --out-dir out --name {stem}/{site}-{date}.csv --param Site=../a --now 2026-01-31',
    );
    expect([status, list('out'), read('out/in/%2E.%2Fa-2026-01-31.csv')]).toEqual([1, ['in'], ORDERS_CSV]);
    expect(stderr).toMatch(/^bad\.txt:1:9: order\|Amount: [^]*bad\.txt: failed\nin\.txt -> /);
  });

  it('exits with 3 after rejects, and empties an earlier rejects file after none', () => {
    const { run, read } = workplace({ 'bad.txt': ORDERS + BAD_ORDER });
    const { status, stderr } = run('convert t.xml bad.txt -o out --rejects rejects --report {stem}.json');
    expect([status, read('rejects'), JSON.parse(read('bad.json')).records.rejected]).toEqual([3, BAD_ORDER, 1]);
    expect(stderr).toContain('bad.txt:3:9');
    expect([run('convert t.xml in.txt -o out --rejects rejects').status, read('rejects')]).toEqual([0, '']);
  });

  it('names several outputs and parts', () => {
    const { run, list, read } = workplace({ 'two.xml': TWO_OUTPUTS, 'split.xml': SPLIT });
    expect(run('convert two.xml in.txt -o all=- -o NAMES=a=b').stdout).toBe(ORDERS_CSV);
    expect(read('a=b')).toBe('Ada\nGrace\n');
    for (const template of ['two.xml', 'split.xml']) run(`convert ${template} in.txt --out-dir out`);
    expect(list('out')).toEqual(['in-Ada.csv', 'in-Grace.csv', 'in-all.csv', 'in-names.csv']);
  });

  it('writes to devices, FIFOs and an appending standard output, and reads from a FIFO', () => {
    const { shell, read } = workplace({ log: 'first\n' });
    const { status } = shell(`set -e; mkfifo pipe; flatwright convert t.xml in.txt -o /dev/null --rejects /dev/null
      cat pipe > copy & flatwright convert t.xml <(cat in.txt) -o pipe; wait
      flatwright convert t.xml in.txt -o /dev/stdout >> log; test -p pipe`);
    expect([status, read('copy'), read('log')]).toEqual([0, ORDERS_CSV, `first\n${ORDERS_CSV}`]);
  });

  it('refuses to append to its own input', () => {
    const { shell, read } = workplace();
    expect([shell('flatwright convert t.xml in.txt >> in.txt').status, read('in.txt')]).toEqual([2, ORDERS]);
  });
});

it.each([
  ['convert t.xml inn.txt -o out', 'missing-input'],
  ['convert t.xml in.txt -o .', 'output-is-folder'],
  ['convert t.xml in.txt in.txt -o out', 'outputs-collide'],
  ['convert t.xml in.txt --report -', 'outputs-collide'],
  ['convert t.xml in.txt --out-dir . --name {file}', 'output-is-input'],
  ['convert t.xml in.txt --out-dir out --name ../{file}.csv', 'outside-folder'],
  ['convert t.xml in.txt --out-dir out --name {stme}', 'unknown-placeholder'],
  ['convert t.xml in.txt -o a -o b', 'wrong-call'],
  ['convert t.xml in.txt --threads none', 'wrong-call'],
  ['convert t.xml in.txt --limit size=1', 'unknown-limit'],
  ['read t.xml in.txt', 'not-a-layout'],
  ['check t.xml --expect-size 3', 'missing-input'],
  ['convrt t.xml', 'wrong-call'],
])('%s is a wrong call', (line, code) => {
  const { run, list } = workplace();
  const { status, stdout, stderr } = run(`${line} --json`);
  expect([status, stdout, list()]).toEqual([2, '', ['in.txt', 't.xml']]);
  expect(JSON.parse(stderr.trim().split('\n').at(-1))).toMatchObject({ type: 'diagnostic', severity: 'error', code });
});

it('check shows notes, lists the faults of a file and writes nothing', () => {
  const { run, list } = workplace({ 'bad.txt': `x${ORDERS.slice(1)}${BAD_ORDER}` });
  expect(run('check t.xml')).toMatchObject({ status: 0, stderr: expect.stringMatching(/note: [^]*template is valid/) });
  const { status, stdout, stderr } = run('check t.xml in.txt bad.txt');
  expect([status, stdout, list()]).toEqual([1, '', ['bad.txt', 'in.txt', 't.xml']]);
  expect(stderr).toMatch(/in\.txt: valid: 2 records read\nbad\.txt:1:1: [^]*bad\.txt:3:9: /);
  expect(run('check t.xml bad.txt --max-faults 1').stderr).not.toContain('bad.txt:3');
});

it('read and write undo each other, with a layout from ./templates', () => {
  const { run } = workplace({ 'templates/orders.xml': ORDERS_LAYOUT });
  const { stdout } = run('read orders in.txt');
  expect(JSON.parse(stdout.split('\n')[0])).toMatchObject({ section: 'order', fields: { Name: 'Ada' } });
  expect(run('write orders', stdout)).toMatchObject({ status: 0, stdout: ORDERS });
});

it('has a version, and help with examples', () => {
  const { run } = workplace();
  expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(run('convert --help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
  expect(run('')).toMatchObject({ status: 2, stderr: expect.stringContaining('Exit codes:') });
  expect(run('convert t.xml --rejcts x').stderr).toContain('did you mean --rejects?');
});
