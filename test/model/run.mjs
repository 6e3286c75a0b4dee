// Compares the built library with the reference model. docs/reference-model.md says how to use and extend it.
import { parseArgs } from 'node:util';
import { compare } from './compare.mjs';
import { featuresOf, FEATURES, STRUCTURES } from './features.mjs';
import { generate, hasAdditions } from './generator/generate.mjs';
import { reproduction } from './shrink.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '1000' },
    shrink: { type: 'string', default: '1' },
    'warm-up': { type: 'string' },
    additions: { type: 'boolean' },
    json: { type: 'boolean' },
  },
});

// Only the code that the library generates imports from its kernel.
let compilations = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    if (imports?.kernel) compilations++;
    return new Instance(module, imports);
  },
});

const zeros = (names) => Object.fromEntries(names.map((name) => [name, 0]));
const pairsOf = (names) =>
  names.flatMap((first, index) => names.slice(index + 1).map((other) => `${first} + ${other}`));

const cases = zeros(['converted', 'empty', 'failed', 'refused', 'differed']);
const ways = zeros(['compiled', 'in chunks', 'on two threads']);
const features = zeros(Object.keys(FEATURES));
const pairs = zeros(pairsOf(Object.keys(STRUCTURES)));
const refusals = {};
const differing = [];

// Few cases can be shared among threads, so the seeds that are meant for that may all miss. Until one has been, each
// that could be is spread wide enough. A seed that is run by itself gets the same, and so shows the same difference.
const needsThreads = ({ template, input }) =>
  ways['on two threads'] === 0 && !/ (sort|split)="/.test(template) && input.split('\n').length > 3;

async function runSeed(seed) {
  const [trial, compilationsBefore] = [generate(seed), compilations];
  trial.warmUp = flags['warm-up'] ?? trial.warmUp;
  if (needsThreads(trial)) trial.megabytes = 33;
  const { engine, model, difference } = await compare(trial);
  if (engine.refusal) {
    refusals[engine.refusal.code] = (refusals[engine.refusal.code] ?? 0) + 1;
    console.error(`Seed ${seed} is refused: ${engine.refusal.message}`);
    return 'refused';
  }
  if (difference) {
    const isShown = cases.differed < Number(flags.shrink);
    console.error(isShown ? await reproduction(seed, trial) : `Seed ${seed} differs in: ${difference.name}`);
    return 'differed';
  }
  if (model.failure) return 'failed';
  ways.compiled += compilations > compilationsBefore;
  ways['in chunks'] += trial.megabytes > 0;
  ways['on two threads'] += engine.receipt.threads > 1;
  const reached = featuresOf(model);
  for (const name of reached) features[name]++;
  for (const pair of pairsOf(reached.filter((name) => name in STRUCTURES))) pairs[pair]++;
  return model.receipt.records.written > 0 ? 'converted' : 'empty';
}

const range = Array.from({ length: Number(flags.count) }, (_, index) => Number(flags.seed) + index);
const seeds = positionals.length > 0 ? positionals.map(Number) : flags.additions ? range.filter(hasAdditions) : range;
for (const [index, seed] of seeds.entries()) {
  const outcome = await runSeed(seed).catch((error) => {
    console.error(`Seed ${seed} broke the model or the generator: ${error.stack}`);
    return 'differed';
  });
  cases[outcome]++;
  if (outcome === 'differed') differing.push(seed);
  if (index % 1000 === 999) console.error(`Up to seed ${seed}: ${cases.differed} differed, ${cpuPer(index + 1)}`);
}

function cpuPer(count) {
  const { user, system } = process.cpuUsage();
  return `${Math.round((user + system) / 1000 / count)} ms of CPU a case`;
}

const listed = (counts) => counts.map(([name, count]) => `${count} ${name}`).join(', ');
const rarest = (counts) =>
  listed(
    Object.entries(counts)
      .sort((left, right) => left[1] - right[1])
      .slice(0, 5),
  );
if (flags.json) console.log(JSON.stringify({ cases, ways, features, pairs, refusals, differing }));
else {
  console.log(`${seeds.length} seeds from ${seeds[0]}: ${listed(Object.entries(cases))}; ${cpuPer(seeds.length)}`);
  console.log(`Of those that gave output files: ${listed(Object.entries(ways))}`);
  console.log(`Rarest features: ${rarest(features)}\nRarest pairs: ${rarest(pairs)}`);
  if (cases.refused > 0) console.log(`Refused: ${listed(Object.entries(refusals))}`);
  if (cases.differed > 0) console.log(`Seeds that differ: ${differing.join(' ')}`);
}
process.exitCode = cases.differed > 0 ? 1 : 0;
