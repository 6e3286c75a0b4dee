// Compares the built library with the reference model. docs/reference-model.md says how to use and extend it.
import { parseArgs } from 'node:util';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '1000' },
    'max-differences': { type: 'string', default: '1' },
    'warm-up': { type: 'string', default: '0' },
    json: { type: 'boolean' },
  },
});

// The library reads this as it loads. Left to itself, it would compile nothing for files as small as these.
process.env.FLATWRIGHT_WARM_UP = flags['warm-up'];
const { compare } = await import('./compare.mjs');
const { featuresOf, FEATURES, STRUCTURES } = await import('./features.mjs');
const { generate } = await import('./generator/generate.mjs');
const { reproduction } = await import('./shrink.mjs');

// The library starts a WebAssembly instance only for code that it has compiled and is about to run.
let instances = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, parameters) {
    instances++;
    return new Instance(...parameters);
  },
});

const zeros = (names) => Object.fromEntries(names.map((name) => [name, 0]));
const pairsOf = (names) =>
  names.flatMap((first, index) => names.slice(index + 1).map((other) => `${first} + ${other}`));

const cases = zeros(['converted', 'empty', 'failed', 'refused', 'differed']);
const ways = zeros(['compiled', 'in chunks', 'on two threads']);
const features = zeros(Object.keys(FEATURES));
const pairs = zeros(pairsOf(Object.keys(STRUCTURES)));

async function runSeed(seed) {
  const [trial, instancesBefore] = [generate(seed), instances];
  const { engine, model, difference } = await compare(trial);
  if (engine.refusal) return 'refused';
  if (difference) {
    console.error(await reproduction(seed, trial));
    return 'differed';
  }
  if (model.failure) return 'failed';
  ways.compiled += instances > instancesBefore;
  ways['in chunks'] += trial.megabytes > 0;
  ways['on two threads'] += engine.receipt.threads > 1;
  const reached = featuresOf(trial.template, model);
  for (const name of reached) features[name]++;
  for (const pair of pairsOf(reached.filter((name) => name in STRUCTURES))) pairs[pair]++;
  return model.receipt.records.written > 0 ? 'converted' : 'empty';
}

const first = Number(flags.seed);
let seed = first;
for (; seed < first + Number(flags.count) && cases.differed < Number(flags['max-differences']); seed++) {
  const outcome = await runSeed(seed).catch((cause) => {
    throw new Error(`seed ${seed} broke the model or the generator`, { cause });
  });
  cases[outcome]++;
}

const listed = (counts) => counts.map(([name, count]) => `${count} ${name}`).join(', ');
const rarest = (counts) =>
  listed(
    Object.entries(counts)
      .sort((left, right) => left[1] - right[1])
      .slice(0, 5),
  );
if (flags.json) console.log(JSON.stringify({ cases, ways, features, pairs }));
else {
  console.log(`Seeds ${first} to ${seed - 1}: ${listed(Object.entries(cases))}`);
  console.log(`Of those that gave output files: ${listed(Object.entries(ways))}`);
  console.log(`Rarest features: ${rarest(features)}\nRarest pairs: ${rarest(pairs)}`);
}
process.exitCode = cases.differed > 0 ? 1 : 0;
