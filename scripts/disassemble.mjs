// Prints the programs of a template. With an input, it first converts that, to show how often each slow path runs.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';
import { dist, root } from './files.mjs';

const [template, input] = process.argv.slice(2);
if (!template) {
  console.error('usage: npm run disassemble -- TEMPLATE [INPUT]');
  process.exit(2);
}

const contents = `
  export { createMemoryStorage } from './src/base/storage/memory-storage';
  export { takeEngine } from './src/engine/engine';
  export { modeOf, openExecution, runPass } from './src/engine/execute/execution';
  export { listingOf } from './src/engine/listing';
  export { openTemplate } from './src/node/load/open-template';`;
const options = { bundle: true, platform: 'node', packages: 'external', write: false };
const [{ text }] = buildSync({ stdin: { contents, resolveDir: root }, ...options }).outputFiles;
const source = {};
compileFunction(text, ['module', 'require', '__dirname'])(source, createRequire(import.meta.url), dist);
const { createMemoryStorage, listingOf, modeOf, openExecution, openTemplate, runPass, takeEngine } = source.exports;

async function engineFor(plan) {
  if (!input) return takeEngine(plan, { dialect: {}, mode: modeOf({}), prescans: false });
  const job = {
    source: { name: input, repeatable: true, open: () => [readFileSync(input)] },
    openOutput: () => ({ write() {}, end() {} }),
    storage: createMemoryStorage(),
    now: new Date().toISOString().slice(0, 19),
  };
  const execution = await openExecution(plan, job);
  for (const program of execution.engine.programs) await runPass(execution, program);
  return execution.engine;
}

console.log(listingOf(await engineFor(openTemplate(template).contents.plan)).trimEnd());
