// Times whole jobs on one thread against their fastest known peers, and fails unless all write the right bytes.
// It needs a JDK and Debian's libunivocity-parsers-java, and installs ClickHouse (chdb) into the scratch folder.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { digestOf, FLATWRIGHT, here, median, prepared, scratch, timed, usageOf } from './support.mjs';
import { JOBS } from './workloads/jobs.mjs';

const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: {
    records: { type: 'string', default: '3000000' },
    runs: { type: 'string', default: '5' },
    univocity: { type: 'string', default: '/usr/share/java/univocity-parsers.jar' },
  },
});
const [output, rejects, receipt] = ['output', 'rejects', 'receipt'].map((name) => scratch(`${name}-${process.pid}`));

function java(name, input) {
  execFileSync('javac', ['-cp', options.univocity, '-d', scratch('classes'), here(`peers/${name}.java`)]);
  return ['java', '-XX:+UseSerialGC', '-cp', `${options.univocity}:${scratch('classes')}`, name, input, output];
}

function clickhouse(select, input) {
  const chdb = scratch('node_modules/chdb');
  if (!existsSync(chdb)) execFileSync('npm', ['install', '--ignore-scripts', '--prefix', scratch(''), 'chdb@3.4.0']);
  const settings =
    'max_threads = 1, max_block_size = 8192, input_format_parallel_parsing = 0, output_format_parallel_formatting = 0';
  const query = `INSERT INTO FUNCTION file('${output}', LineAsString) SETTINGS ${settings} ${select.replace('{input}', input)}`;
  const script =
    'const [, chdb, query] = process.argv, s = new (require(chdb).Session)(); s.query(query); s.cleanup();';
  return [process.execPath, '-e', script, chdb, query];
}

console.log('| job | input | Flatwright | its memory | peer | its time | times as fast |');
console.log('|---|--:|--:|--:|---|--:|--:|');
for (const job of JOBS.filter(({ name }) => chosen.length === 0 || chosen.includes(name))) {
  const { input, template, digest } = prepared(job, Number(options.records));
  const guards = job.isGuarded ? ['--rejects', rejects, '--report', receipt] : [];
  const commands = [
    [...FLATWRIGHT, 'convert', template, input, '-o', output, '--threads', '1', ...guards],
    job.java ? java(job.java, input) : clickhouse(job.clickhouse, input),
  ];
  const times = commands.map(() => []);
  for (let round = 0; round < Number(options.runs); round++) {
    for (const [index, command] of commands.entries()) {
      times[index].push(timed(command));
      if (round === 0 && (await digestOf(output)) !== digest)
        throw new Error(`${job.name}: ${index === 0 ? 'Flatwright' : 'the peer'} wrote wrong bytes to ${output}`);
      for (const path of [output, rejects, receipt]) rmSync(path, { force: true });
    }
  }
  const { megabytes } = usageOf(commands[0].slice(1));
  for (const path of [output, rejects, receipt]) rmSync(path, { force: true });
  const [ours, theirs] = times.map(median);
  const size = `${(statSync(input).size / 1e6).toFixed(0)} MB`;
  const peer = job.java ? 'Java' : 'ClickHouse';
  console.log(
    `| ${job.title ?? job.name} | ${size} | ${ours.toFixed(2)} s | ${megabytes.toFixed(0)} MB | ${peer} | ${theirs.toFixed(2)} s | ${(theirs / ours).toFixed(1)} |`,
  );
}
