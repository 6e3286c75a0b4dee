// Reads and writes a gigabyte of pain.001 on one thread, beside a bare pass of saxes and beside csv-to-fixed.
// `xml-to-csv` reads six values of each payment; the shipped `pain001-to-csv` looks for twenty, and writes fifteen.
import { spawnSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { digestOf, FLATWRIGHT, here, prepared, scratch } from './support.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const { values: options } = parseArgs({ options: { records: { type: 'string', default: '3200000' } } });
const output = scratch(`output-${process.pid}`);
const SAXES = `const parser = new (require('saxes').SaxesParser)({ xmlns: true });
  require('node:fs').createReadStream(process.argv[1], 'utf8').on('data', (text) => parser.write(text)).on('end', () => parser.close());`;

function usageOf(values) {
  const start = performance.now();
  const run = spawnSync(process.execPath, ['--require', here('usage.cjs'), ...values], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  if (run.status !== 0) throw new Error(`it failed: ${run.stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(run.output[3]);
  return {
    seconds: (performance.now() - start) / 1000,
    processor: (userCPUTime + systemCPUTime) / 1e6,
    peak: maxRSS / 1024,
  };
}

async function convert(name) {
  const { input, template, digest } = prepared(
    WORKLOADS.find((workload) => workload.name === name),
    Number(options.records),
  );
  const usage = usageOf([FLATWRIGHT[1], 'convert', template, input, '-o', output, '--threads', '1']);
  if ((await digestOf(output)) !== digest) throw new Error(`${name} wrote wrong bytes to ${output}`);
  const [read, written] = [input, output].map((path) => statSync(path).size);
  rmSync(output);
  return { ...usage, name, input, bytes: name === 'csv-to-xml' ? written : read };
}

function show(run, other) {
  const rates = ({ bytes, seconds, processor }) => [bytes / 1e6 / seconds, bytes / 1e6 / processor];
  const ratios = other ? rates(run).map((rate, index) => `${(rate / rates(other)[index]).toFixed(2)}`) : [];
  const cells = [run.name, run.bytes / 1e6, ...rates(run), run.peak].map((cell) => cell.toFixed?.(0) ?? cell);
  console.log(`| ${cells.join(' | ')} | ${other ? `${ratios[0]} (${ratios[1]}) of ${other.name}` : ''} |`);
}

console.log(
  '| run | MB | MB/s | MB/s of processor time | peak MB | ratio (of processor time) |\n|---|--:|--:|--:|--:|---|',
);
const flat = await convert('csv-to-fixed');
show(flat);
show(await convert('csv-to-xml'), flat);
const reading = await convert('xml-to-csv');
const saxes = { ...usageOf(['-e', SAXES, reading.input]), name: 'saxes', bytes: reading.bytes };
show(saxes);
show(reading, saxes);
const shipped = usageOf([FLATWRIGHT[1], 'convert', 'pain001-to-csv', reading.input, '-o', output, '--threads', '1']);
rmSync(output);
show({ ...shipped, name: 'pain001-to-csv', bytes: reading.bytes }, saxes);
