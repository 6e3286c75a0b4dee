// Times each workload on one thread and on two, beside its peers, and fails unless all write the right bytes.
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chart } from './chart.mjs';
import { digestOf, FLATWRIGHT, isInstalled, median, prepared, scratch, timed } from './support.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: {
    records: { type: 'string', default: '3000000' },
    runs: { type: 'string', default: '3' },
    'no-peers': { type: 'boolean' },
    chart: { type: 'string' },
  },
});
const output = scratch(`output-${process.pid}`);

async function measure(workload) {
  const { input, template, digest } = prepared(workload, Number(options.records));
  const peers = Object.entries(workload.peers ?? {}).filter(([name]) => !options['no-peers'] && isInstalled(name));
  const contenders = [
    ...['1', '2'].map((threads) => ({
      name: `flatwright --threads ${threads}`,
      run: () => timed([...FLATWRIGHT, 'convert', template, input, '-o', output, '--threads', threads]),
    })),
    ...peers.map(([name, values]) => ({ name, run: () => timed([name, ...values, input], output) })),
  ];
  const times = contenders.map(() => []);
  for (let round = 0; round < Number(options.runs); round++) {
    for (const [index, { name, run }] of contenders.entries()) {
      times[index].push(run());
      if (round === 0 && (await digestOf(output)) !== digest)
        throw new Error(`${workload.name}: ${name} wrote wrong bytes to ${output}`);
      rmSync(output);
    }
  }
  const [one, two, peer] = times.map((seconds) => statSync(input).size / 1e6 / median(seconds));
  return { name: workload.name, one, two, peer, peerName: peers[0]?.[0] };
}

const results = [];
console.log('| workload | MB/s, 1 thread | MB/s, 2 threads | against fixed-to-csv | 1 thread against peer |');
console.log('|---|--:|--:|--:|--:|');
for (const [index, workload] of WORKLOADS.entries()) {
  if (index > 0 && chosen.length > 0 && !chosen.includes(workload.name)) continue;
  results.push(await measure(workload));
  const { name, one, two, peer, peerName } = results.at(-1);
  const cells = [name, one.toFixed(0), two.toFixed(0), (one / results[0].one).toFixed(2)];
  console.log(`| ${cells.join(' | ')} | ${peer ? `${(one / peer).toFixed(1)}x ${peerName}` : ''} |`);
}
if (options.chart) writeFileSync(options.chart, chart(results));
