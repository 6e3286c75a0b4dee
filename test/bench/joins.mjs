// Joins orders to their customers on one thread, beside DuckDB if --duckdb names a folder with @duckdb/node-api.
import { createHash } from 'node:crypto';
import { closeSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { digestOf, FLATWRIGHT, median, scratch, usageOf } from './support.mjs';

const { values: options } = parseArgs({
  options: {
    orders: { type: 'string', default: '3000000' },
    customers: { type: 'string', default: '1000000' },
    runs: { type: 'string', default: '3' },
    duckdb: { type: 'string' },
  },
});
const [orders, customers, output, template] = ['orders.csv', 'customers.csv', 'out.csv', 'template.xml'].map((name) =>
  scratch(`join-${process.pid}-${name}`),
);

const TEMPLATE = `<setting ver="1.0">
  <input format="csv">
    <section code="order" isdetail="true">
      <field code="Number" type="Numeric"/><field code="Customer"/><field code="Day" type="Date"/><field code="Amount" type="Numeric"/>
    </section>
  </input>
  <input code="customers" format="csv" key="Id" on="Customer">
    <section code="customer" isdetail="true"><field code="Id"/><field code="Name"/><field code="City"/></section>
  </input>
  <output format="csv">
    <section code="row" each="order">
      <field code="Number"/><field code="Day"/><field code="Name"/><field code="City"/><field code="Amount"/>
    </section>
  </output>
</setting>`;

// A join in SQL keeps no order unless it is asked to.
const sqlFor = (order) => `SET threads = 1; COPY (SELECT Number, Day, Name, City, Amount
  FROM read_csv('${orders}', header = false, auto_detect = false, columns = {Number: 'BIGINT', Customer: 'VARCHAR', Day: 'DATE', Amount: 'DECIMAL(12,2)'})
  JOIN read_csv('${customers}', header = false, auto_detect = false, columns = {Id: 'VARCHAR', Name: 'VARCHAR', City: 'VARCHAR'})
  ON Customer = Id ${order}) TO '${output}' (HEADER false)`;
const DUCKDB = `require(require.resolve('@duckdb/node-api', { paths: [process.argv[1]] })).DuckDBInstance.create()
  .then((database) => database.connect()).then((connection) => connection.run(process.argv[2]))`;

const idOf = (number) => `C${String(number).padStart(9, '0')}`;
const detailsOf = (number) => `Customer ${(number * 31).toString(36)} and Sons,Town ${number % 9973}`;

function writeLines(path, count, lineOf) {
  const file = openSync(path, 'w');
  for (let start = 0; start < count; start += 10_000)
    writeSync(
      file,
      Array.from({ length: Math.min(10_000, count - start) }, (_, index) => lineOf(start + index)).join(''),
    );
  closeSync(file);
}

function prepare() {
  const hash = createHash('sha256');
  writeFileSync(template, TEMPLATE);
  writeLines(customers, Number(options.customers), (number) => `${idOf(number)},${detailsOf(number)}\n`);
  writeLines(orders, Number(options.orders), (number) => {
    const customer = (Math.imul(number, 0x9e3779b1) >>> 0) % Number(options.customers);
    const [day, amount] = [`2026-03-${10 + (number % 19)}`, `${number % 7919}.${10 + (number % 90)}`];
    hash.update(`${number},${day},${detailsOf(customer)},${amount}\n`);
    return `${number},${idOf(customer)},${day},${amount}\n`;
  });
  return hash.digest('hex');
}

async function measure(name, values, digest) {
  const runs = Array.from({ length: Number(options.runs) }, () => usageOf(values));
  if (digest && (await digestOf(output)) !== digest) throw new Error(`${name} wrote wrong bytes to ${output}`);
  const figures = Object.entries({ seconds: 2, processor: 2, megabytes: 0 }).map(([key, places]) =>
    median(runs.map((run) => run[key])).toFixed(places),
  );
  console.log(`| ${name} | ${figures.join(' | ')} |`);
}

const digest = prepare();
console.log('| program | seconds | processor seconds | peak MB |\n|---|--:|--:|--:|');
await measure(
  'Flatwright',
  [FLATWRIGHT[1], 'convert', template, orders, '--input', `customers=${customers}`, '-o', output, '--threads', '1'],
  digest,
);
if (options.duckdb) {
  await measure('DuckDB', ['-e', DUCKDB, options.duckdb, sqlFor('ORDER BY Number')], digest);
  await measure('DuckDB, in any order', ['-e', DUCKDB, options.duckdb, sqlFor('')]);
}
for (const path of [orders, customers, output, template]) rmSync(path);
