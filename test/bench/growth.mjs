// Whether time and memory follow the size of a template or a record: each shape at one size, and at ten times that.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { FLATWRIGHT, here, scratch } from './support.mjs';
import { SHAPES } from './shapes.mjs';

/** Processor time in seconds and peak memory in megabytes. The output must be the right one. */
function measure({ template, input, output }) {
  const [node, cli] = FLATWRIGHT;
  const paths = ['xml', 'in', 'out'].map((end) => scratch(`growth.${end}`));
  writeFileSync(paths[0], template);
  writeFileSync(paths[1], input);
  const values = ['convert', paths[0], paths[1], '-o', paths[2], '--quiet', '--threads', '1'];
  const result = spawnSync(node, ['--require', here('usage.cjs'), cli, ...values], {
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  if (result.status !== 0 || readFileSync(paths[2], 'utf8') !== output) throw new Error('the output is wrong');
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(result.output[3]);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

const chosen = process.argv.slice(2);
for (const { name, size, make } of SHAPES.filter((shape) => chosen.length === 0 || chosen.includes(shape.name))) {
  const [usual, large] = [size, 10 * size].map((count) => measure(make(count)));
  const shown = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB`;
  const ratio = (large.seconds / usual.seconds).toFixed(1);
  console.log(`${name}: ${shown(usual)} for ${size}; ${shown(large)} for ${10 * size}, ${ratio}x the time`);
}
