// Peak memory and time on inputs of a gigabyte and more. It needs about 4 GB of disk.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { FLATWRIGHT, here, prepared, scratch } from './support.mjs';
import { pieces, WORKLOADS } from './workloads/index.mjs';
import { invoices, money } from './workloads/invoices.mjs';

const GIGABYTE = 1e9;

/** Runs the command, with `feed` writing its standard input, and prints its time and peak memory. */
async function measure(label, values, feed) {
  const [node, cli] = FLATWRIGHT;
  const start = performance.now();
  const child = spawn(node, ['--require', here('peak.cjs'), cli, ...values, '--quiet'], {
    stdio: ['pipe', 'ignore', 'inherit', 'pipe'],
  });
  let peak = '';
  child.stdio[3].on('data', (text) => (peak += text));
  const [[status]] = await Promise.all([once(child, 'close'), feed?.(child.stdin)]);
  if (status !== 0) throw new Error(`${label} failed`);
  console.log(`${label}: ${((performance.now() - start) / 1000).toFixed(1)} s, ${(peak / 1024).toFixed(0)} MB`);
}

const sizeOf = (path) => `${(statSync(path).size / GIGABYTE).toFixed(2)} GB`;

async function streams() {
  const [[block]] = pieces(WORKLOADS[0], 10_000);
  const { template } = prepared(WORKLOADS[0], 10);
  for (const gigabytes of [1, 10]) {
    await measure(`a stream of ${gigabytes} GB`, ['convert', template], async (stdin) => {
      for (let sent = 0; sent < gigabytes * GIGABYTE; sent += block.length)
        if (!stdin.write(block)) await once(stdin, 'drain');
      stdin.end();
    });
  }
}

async function sort() {
  const { input } = prepared(WORKLOADS[0], GIGABYTE / 100);
  const template = scratch('sort.xml');
  writeFileSync(template, WORKLOADS[0].template.replace('<output ', '<output sort="line|Town, line|Price DESC" '));
  await measure(`sorting ${sizeOf(input)}`, ['convert', template, input]);
  for (const path of [input, input.replace(/in$/, 'json')]) rmSync(path);
}

/** NACHA counts a file's blocks in six digits, so it holds under ten million records: 0.95 GB. */
async function nacha() {
  const [payroll, file] = [scratch('payroll.csv'), scratch('payroll.ach')];
  const descriptor = openSync(payroll, 'w');
  let text = 'IdNumber,Name,Routing,Account,AccountType,Amount,EffectiveDate\n';
  for (const { number, town, cents, year, month, day } of invoices(9_980_000)) {
    text += `${number},${town},123456780,${number},checking,${money(1 + (cents % 900))},${year}-${month}-${day}\n`;
    if (number % 10_000 > 0) continue;
    writeSync(descriptor, text);
    text = '';
  }
  closeSync(descriptor);
  const parameters = ['CompanyName=BENCH', 'CompanyId=1234567890', 'BankRouting=123456780'].flatMap((each) => [
    '--param',
    each,
  ]);
  await measure(`${sizeOf(payroll)} of payroll CSV to NACHA, sorted`, [
    'convert',
    'csv-to-nacha',
    payroll,
    '-o',
    file,
    ...parameters,
  ]);
  await measure(`${sizeOf(file)} of NACHA to CSV`, ['convert', 'nacha-to-csv', file]);
  for (const path of [payroll, file]) rmSync(path);
}

const chosen = process.argv.slice(2);
for (const [name, run] of Object.entries({ streams, sort, nacha }))
  if (chosen.length === 0 || chosen.includes(name)) await run();
