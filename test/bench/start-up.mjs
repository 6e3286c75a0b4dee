// How long a ten-line file takes: with the command, against Node doing nothing; and with a template that is loaded.
import { readFileSync } from 'node:fs';
import { convert, loadTemplate } from '../../dist/index.mjs';
import { FLATWRIGHT, median, prepared, timed } from './support.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const { input, template } = prepared(WORKLOADS[0], 10);
const [bare, command] = [[], []];
for (let round = 0; round < 41; round++) {
  bare.push(timed([process.execPath, '-e', '0']) * 1000);
  command.push(timed([...FLATWRIGHT, 'convert', template, input]) * 1000);
}
const ratio = (median(command) / median(bare)).toFixed(2);
console.log(`ten lines: ${median(command).toFixed(0)} ms, ${ratio}x the ${median(bare).toFixed(0)} ms of node -e 0`);

const [loaded, text, calls] = [await loadTemplate(template), readFileSync(input, 'utf8'), []];
for (let round = 0; round < 5001; round++) {
  const start = performance.now();
  await convert(loaded, text);
  calls.push(performance.now() - start);
}
console.log(`ten lines with a loaded template: ${median(calls).toFixed(3)} ms`);
