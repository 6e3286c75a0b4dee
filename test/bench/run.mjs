// `npm run bench [-- NAME [ARGUMENTS]]` runs one of the benchmarks in this folder.
const BENCHMARKS = [
  'conversions',
  'jobs',
  'threads',
  'start-up',
  'memory',
  'growth',
  'records',
  'preview',
  'comparing',
  'queue',
  'joins',
  'trees',
  'segments',
];
const name = BENCHMARKS.includes(process.argv[2]) ? process.argv.splice(2, 1)[0] : BENCHMARKS[0];
await import(`./${name}.mjs`);
