// What a second thread gains on each job at about a gigabyte, with the output discarded. Pairs of a template and an
// input may be given in place of the jobs.
import { execFile } from 'node:child_process';
import { closeSync, fsyncSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { devNull } from 'node:os';
import { basename } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { FLATWRIGHT, median, scratch, usageOf } from './support.mjs';
import { zeros } from './workloads/invoices.mjs';
import { JOBS } from './workloads/jobs.mjs';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { copies: { type: 'string', default: '39' }, runs: { type: 'string', default: '3' } },
});
/** An input is copies of so many records, since making all would take minutes. With 40, a NACHA file's counts overflow. */
const RECORDS = { 'nacha-to-csv': 200_000, others: 250_000 };
const COPIES = Number(options.copies);
const PLAIN = JOBS.findLast(({ name }) => name === 'fixed-to-csv');
/** `MATCHES` has no fast path, so this job's time goes into JavaScript. */
const SLOW = {
  ...PLAIN,
  title: 'fixed-to-csv, with MATCHES',
  template: PLAIN.template.replace('each="line"', `each="line" when="MATCHES(line|Reference, '^PO-')"`),
};
const files = ['xml', 'in', 'rejects', 'receipt'].map((name) => scratch(`threads-${process.pid}.${name}`));

function* nachaCopies(text) {
  const lines = text.trimEnd().split('\n');
  const end = lines.findIndex((line) => line[0] === '9');
  const [batches, control] = [lines.slice(1, end).join('\n'), lines[end]];
  const times = (start, size) => zeros((Number(control.substr(start, size)) * COPIES) % 10 ** size, size);
  const count = (end - 1) * COPIES + 2;
  yield `${lines[0]}\n`;
  for (let copy = 0; copy < COPIES; copy++)
    yield `${batches.replace(/^([58].{86})\d{4}/gm, (_, start) => start + zeros(copy, 4))}\n`;
  const blocks = zeros(Math.ceil(count / 10), 6);
  yield `${`9${times(1, 6)}${blocks}${times(13, 8)}${times(21, 10)}${times(31, 12)}${times(43, 12)}`.padEnd(94)}\n`;
  yield `${'9'.repeat(94)}\n`.repeat((10 - (count % 10)) % 10);
}

/** A payroll's copies are for different months, so that no batch grows too large. */
function* copiesOf({ name, template }, text) {
  if (name === 'nacha-to-csv') return yield* nachaCopies(text);
  const start = template.includes('headings="true"') ? text.indexOf('\n') + 1 : 0;
  const records = text.slice(start);
  yield text.slice(0, start);
  for (let copy = 0; copy < COPIES; copy++)
    yield name === 'payroll-to-nacha' ? records.replaceAll(',2026-03-', `,2026-0${3 + (copy % 6)}-`) : records;
}

function prepare(job) {
  const given = Array.from(job.pairs(RECORDS[job.name] ?? RECORDS.others), ([input]) => input).join('');
  const file = openSync(files[1], 'w');
  for (const text of copiesOf(job, given)) writeSync(file, text);
  fsyncSync(file);
  closeSync(file);
  writeFileSync(files[0], job.template);
}

/** Two commands at once share nothing, so they show the most that this machine's second core can give. */
async function sideBySide(command) {
  const start = performance.now();
  await Promise.all([1, 2].map(() => promisify(execFile)(FLATWRIGHT[0], command)));
  return { seconds: (performance.now() - start) / 1000 };
}

async function measure(title, template, input, flags = []) {
  const command = (threads) => [
    FLATWRIGHT[1],
    'convert',
    template,
    input,
    '-o',
    devNull,
    '--threads',
    threads,
    ...flags,
  ];
  const runs = [];
  while (runs.length < Number(options.runs))
    runs.push([usageOf(command('1')), usageOf(command('2')), await sideBySide(command('1'))]);
  const [one, two, both] = [0, 1, 2].map((side) => (key) => median(runs.map((run) => run[side][key])));
  const cells = [
    `${(statSync(input).size / 1e9).toFixed(2)} GB`,
    ...[one, two].map((of) => `${of('seconds').toFixed(2)} s`),
    (one('seconds') / two('seconds')).toFixed(2),
    ((2 * one('seconds')) / both('seconds')).toFixed(2),
    `${one('processor').toFixed(2)} and ${two('processor').toFixed(2)} s`,
    `${one('megabytes').toFixed(0)} and ${two('megabytes').toFixed(0)} MB`,
  ];
  console.log(`| ${title} | ${cells.join(' | ')} |`);
}

console.log('| job | input | one thread | two threads | gain | gain of two commands | processor time | peak memory |');
console.log('|---|--:|--:|--:|--:|--:|--:|--:|');
try {
  for (let at = 0; at < positionals.length; at += 2)
    await measure(basename(positionals[at + 1]), ...positionals.slice(at, at + 2));
  for (const job of positionals.length > 0 ? [] : [...JOBS, SLOW]) {
    prepare(job);
    await measure(
      job.title ?? job.name,
      files[0],
      files[1],
      job.isGuarded ? ['--rejects', files[2], '--report', files[3]] : [],
    );
  }
} finally {
  for (const file of files) rmSync(file, { force: true });
}
