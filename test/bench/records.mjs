// `records` against @evologi/fixed-width and csv-parse, each reading a file into the same objects.
// node test/bench/records.mjs [--records 3000000] [--rounds 5] [--cpu]
// --cpu compares user processor time, for a busy machine. Each run has a process of its own.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, rmSync, writeSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import { parse as parseFixed, Parser } from '@evologi/fixed-width';
import { parse as parseCsv } from 'csv-parse';
import { defineLayout, field } from '../../dist/index.mjs';
import { here, median, scratch } from './support.mjs';

const NAMES = ['Ada Okafor', 'Grace Lindqvist', 'Alan Wu', 'Katherine Abara-Jones', 'Edsger Novak', 'Li, Barbara'];
const CITIES = ['Lagos', 'Stockholm', 'San Francisco', 'Taipei', 'Porto Alegre'];
const WIDTHS = { id: 9, account: 12, name: 26, city: 16, state: 2, placed: 8, quantity: 5, amount: 11 };

function order(index) {
  const mixed = Math.imul(index + 1, 2654435761) >>> 0;
  const two = (number) => String(number).padStart(2, '0');
  return {
    id: String(index + 1),
    account: `AC${String(mixed).padStart(10, '0')}`,
    name: `${NAMES[mixed % NAMES.length]} ${mixed % 997}`,
    city: CITIES[mixed % CITIES.length],
    state: ['TX', 'CA', 'NY', 'WA'][mixed % 4],
    placed: `2026${two(1 + (mixed % 12))}${two(1 + (mixed % 28))}`,
    quantity: String(mixed % 500),
    amount: String(100 + (mixed % 9_999_999)),
  };
}

const isoDate = (text) => `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
const withPoint = (cents) => `${Number(cents.slice(0, -2))}.${cents.slice(-2)}`;
const CASTS = { id: Number, quantity: Number, placed: isoDate, amount: withPoint };

const LINES = {
  fixed: (values) =>
    Object.entries(WIDTHS)
      .map(([key, width]) => (key in CASTS ? values[key].padStart(width, '0') : values[key].padEnd(width)))
      .join(''),
  csv: (values) =>
    Object.values({ ...values, amount: withPoint(values.amount) })
      .map((value) => (value.includes(',') ? `"${value}"` : value))
      .join(','),
};

function layoutOf(format) {
  const size = (key) => (format === 'fixed' ? WIDTHS[key] : undefined);
  return defineLayout({
    ...(format === 'csv' && { format: 'delimited', headings: true }),
    fields: [
      field.integer('id', size('id')),
      ...['account', 'name', 'city', 'state'].map((key) => field.text(key, size(key))),
      field.date('placed', size('placed'), { format: 'YYYYMMDD' }),
      field.integer('quantity', size('quantity')),
      (format === 'fixed' ? field.impliedMoney : field.money)('amount', size('amount')),
    ],
  });
}

const fixedOptions = {
  eol: '\n',
  fields: Object.entries(WIDTHS).map(([property, width]) => ({ property, width, cast: CASTS[property] })),
};

/** Faster than csv-parse's own `cast`, which builds a context for each value. */
function typed(row) {
  row.id = Number(row.id);
  row.quantity = Number(row.quantity);
  row.placed = isoDate(row.placed);
  return row;
}

const ours = (format) => ({
  'records, stream': async (path, take) => {
    for await (const record of layoutOf(format).records(createReadStream(path))) take(record);
  },
  'records, { file }': async (file, take) => {
    for await (const record of layoutOf(format).records({ file })) take(record);
  },
});

/** The first two of each format are ours. The rival's async iterator comes next, then its other ways. */
const CONTENDERS = {
  fixed: {
    ...ours('fixed'),
    '@evologi/fixed-width, for await': async (path, take) => {
      for await (const record of parseFixed(createReadStream(path), fixedOptions)) take(record);
    },
    '@evologi/fixed-width, data events': (path, take) =>
      finished(createReadStream(path).pipe(Parser.stream(fixedOptions)).on('data', take)),
    '@evologi/fixed-width, Parser.write': async (path, take) => {
      const parser = new Parser(fixedOptions);
      for await (const chunk of createReadStream(path)) for (const record of parser.write(chunk)) take(record);
      for (const record of parser.end()) take(record);
    },
  },
  csv: {
    ...ours('csv'),
    'csv-parse, for await': async (path, take) => {
      for await (const row of createReadStream(path).pipe(parseCsv({ columns: true }))) take(typed(row));
    },
    'csv-parse, data events': (path, take) =>
      finished(
        createReadStream(path)
          .pipe(parseCsv({ columns: true }))
          .on('data', (row) => take(typed(row))),
      ),
  },
};

async function runOne(format, name, path, mode) {
  const hash = createHash('sha256');
  let sum = 0;
  const take = mode === 'digest' ? (record) => hash.update(JSON.stringify(record)) : (record) => (sum += record.id);
  const [start, before] = [performance.now(), process.cpuUsage()];
  await CONTENDERS[format][name](path, take);
  const [wall, cpu] = [(performance.now() - start) / 1000, process.cpuUsage(before).user / 1e6];
  console.log(JSON.stringify({ wall, cpu, sum, digest: hash.digest('hex') }));
}

function inProcess(...values) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [here('records.mjs'), ...values], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Returns the digest of the objects that the file stands for. */
function writeInput(format, path, count) {
  const [file, hash] = [openSync(path, 'w'), createHash('sha256')];
  let text = format === 'csv' ? `${Object.keys(WIDTHS)}\n` : '';
  for (let index = 0; index < count; index++) {
    const values = order(index);
    text += `${LINES[format](values)}\n`;
    for (const [key, cast] of Object.entries(CASTS)) values[key] = cast(values[key]);
    hash.update(JSON.stringify(values));
    if (text.length < 1 << 20 && index < count - 1) continue;
    writeSync(file, text);
    text = '';
  }
  closeSync(file);
  return hash.digest('hex');
}

function compare(format, count, rounds, clock) {
  const path = scratch(`records-${process.pid}.${format}`);
  const digest = writeInput(format, path, count);
  const names = Object.keys(CONTENDERS[format]);
  const times = names.map(() => []);
  for (const name of names)
    if (inProcess(format, name, path, 'digest').digest !== digest) throw new Error(`${name} built other objects`);
  for (let round = 0; round < rounds; round++) {
    for (const [index, name] of names.entries()) {
      const result = inProcess(format, name, path, 'time');
      if (result.sum !== (count * (count + 1)) / 2) throw new Error(`${name} lost records`);
      times[index].push(result[clock]);
    }
  }
  rmSync(path);
  const medians = times.map(median);
  const best = Math.min(...medians.slice(2));
  console.log(`${format}: ${count} records of 8 fields, the same objects from all; ${clock} time`);
  for (const [index, seconds] of medians.entries()) {
    const against = (rival) => `${(rival / seconds).toFixed(2)}x`;
    const ratio = index < 2 ? `  ${against(medians[2])} the rival's iterator, ${against(best)} its best` : '';
    console.log(`  ${names[index].padEnd(36)} ${seconds.toFixed(2)} s${ratio}`);
  }
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    records: { type: 'string', default: '3000000' },
    rounds: { type: 'string', default: '5' },
    cpu: { type: 'boolean' },
  },
});
if (positionals.length > 0) await runOne(...positionals);
else
  for (const format of Object.keys(CONTENDERS))
    compare(format, Number(flags.records), Number(flags.rounds), flags.cpu ? 'cpu' : 'wall');
