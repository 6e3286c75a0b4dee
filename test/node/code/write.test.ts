import { buffer, text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DataError, defineLayout, field, group, section } from '../../../src';
import { folderWith } from '../run/fixtures';
import { fault, listOf, orders, ORDERS, PARSED } from './support';

const header = { from: 'ACME' };
const rows = [{ id: 1, name: 'Zoë', amount: 19.99 }, { id: 2 }];
const numbers = listOf([field.integer('n', 6)]);

async function* slowly(items) {
  for (const item of items) yield await item;
}

class Row {
  #row;
  note = 'not a field';
  constructor(row) {
    this.#row = row;
  }
  get id() {
    return this.#row.id;
  }
  get name() {
    return this.#row.name;
  }
  get amount() {
    return this.#row.amount;
  }
}

test('every shape of data gives the same file', async () => {
  const tagged = [{ section: 'header', fields: header }, ...rows.map((fields) => ({ section: 'rows', fields }))];
  for (const data of [
    PARSED,
    { header, rows },
    { rows: new Set(rows), header, footer: { total: '999.99' } },
    { header, rows: slowly(rows) },
    { header, rows: rows.map((row) => new Row(row)) },
    tagged,
    slowly(tagged),
    orders.records(ORDERS),
  ])
    expect(await orders.generate(data)).toBe(ORDERS);
  expect(await orders.generate({ header, rows: rows[0] })).toBe(ORDERS.replace(/D0000002.*\n/, ''));
  expect(await numbers.generate([])).toBe('');
});

test('every kind of output has the same bytes', async () => {
  const folder = folderWith();
  expect((await orders.generateFile(folder.path('out.txt'), PARSED)).records.written).toBe(4);
  await orders.generateFile(folder.path('out.gz'), PARSED);
  expect(folder.read('out.txt')).toBe(ORDERS);
  expect(gunzipSync(readFileSync(folder.path('out.gz'))).toString()).toBe(ORDERS);
  expect(await text(orders.generateStream(PARSED))).toBe(ORDERS);
});

test('a failure leaves no file, and fails a stream', async () => {
  const folder = folderWith({ 'out.txt': 'earlier' });
  const data = [...Array(20_000).fill({ n: 1 }), { n: 1e7 }];
  expect((await fault(numbers.generateFile(folder.path('out.txt'), data), 'overflow')).place.file).toBe(
    'records[20000]',
  );
  expect([folder.list(), folder.read('out.txt')]).toEqual([['out.txt'], 'earlier']);
  await expect(buffer(numbers.generateStream(data))).rejects.toThrow(DataError);
});

test('a stream takes objects only as fast as it is read, and leaving it ends their iterator', async () => {
  let [count, isClosed] = [0, false];
  function* endless() {
    try {
      for (;;) yield { n: count++ % 10 };
    } finally {
      isClosed = true;
    }
  }
  for await (const bytes of numbers.generateStream(endless())) if (bytes.length > 0) break;
  await expect.poll(() => isClosed).toBe(true);
  expect(count).toBeLessThan(50_000);
});

test("the caller's own error passes through", async () => {
  const failure = new RangeError('the database went away');
  await expect(numbers.generate(slowly([{ n: 1 }, { then: (_, reject) => reject(failure) }]))).rejects.toBe(failure);
});

const batches = defineLayout({
  sections: [
    section('header', { fields: [field.integer('count', 1, { control: 'COUNT(entry)' })] }),
    group('batch', {
      many: true,
      max: 2,
      sections: [
        section('entry', {
          many: true,
          min: 1,
          fields: [field.text('kind', 1, { identifier: 'E' }), field.text('name', 2)],
        }),
        section('close', {
          fields: [field.text('kind', 1, { identifier: 'C' }), field.integer('count', 1, { control: 'COUNT(entry)' })],
        }),
      ],
    }),
  ],
});

test('controls are filled in ahead of their records too, from data that comes once', async () => {
  const batch = slowly([{ entry: slowly([{ name: 'a' }, { name: 'b' }]) }, { entry: { name: 'c' } }]);
  expect(await batches.generate({ batch })).toBe('3\nEa \nEb \nC2\nEc \nC1\n');
});

test.each([
  [batches, { batch: [{ entry: {} }, { entry: [{}, { name: 'long' }] }] }, 'overflow', 'batch[1].entry[1]'],
  [batches, { batch: [{ entry: [] }] }, 'missing-section', 'batch[0].entry'],
  [batches, { batch: Array(3).fill({ entry: {} }) }, 'too-many-records', 'batch[2]'],
  [batches, { batch: { entry: Array(10).fill({}) } }, 'overflow', undefined],
  [orders, { rows }, 'missing-section', 'the data'],
  [orders, { header, items: rows }, 'unknown-section', 'the data'],
  [orders, { header, rows: [{ name: 'Ada' }] }, 'required-value', 'rows[0]'],
  [orders, { header, rows: [{ id: 1, amuont: 5 }] }, 'unknown-key', 'rows[0]'],
  [orders, { header, rows: [{ id: 1, Amount: 5 }] }, 'unknown-key', 'rows[0]'],
  [orders, { header: { sender: 'ACME' } }, 'unknown-key', 'header'],
  [orders, { header, rows: Promise.resolve(rows) }, 'wrong-type', 'rows[0]'],
  [orders, { header: [header, header] }, 'too-many-records', 'header[1]'],
  [orders, rows, 'missing-tag', 'records[0]'],
  [orders, [{ section: 'row', fields: {} }], 'unknown-section', 'records[0]'],
  [orders, [{ section: 'rows', fields: rows[0] }], 'missing-section', 'records[0]'],
  [orders, [], 'empty-file', undefined],
  [numbers, undefined, 'wrong-type', 'the data'],
  [numbers, [{ n: 1 }, null], 'wrong-type', 'records[1]'],
])('a fault is shown at its object (%#)', async (layout, data, code, path) => {
  const diagnostic = await fault(layout.generate(data), code);
  expect(diagnostic.place?.file).toBe(path);
  expect(JSON.stringify(diagnostic)).not.toMatch(/objects|"section\\"|--rejects|min=/);
});

test('a truncation is in the report, at its object', async () => {
  let report;
  const layout = listOf([field.text('a', 2, { overflow: 'truncate' })]);
  await layout.generate([{ a: 'ok' }, { a: 'long' }], { onReport: (given) => (report = given) });
  expect(report.truncations).toEqual([{ field: 'record|a', count: 1 }]);
  expect(report.warnings).toMatchObject([{ code: 'truncated', place: { file: 'records[1]' } }]);
});

test('a value for a field whose condition does not hold is not dropped in silence', async () => {
  const layout = listOf([field.text('kind', 1), field.integer('extra', 2, { when: "kind = 'X'" })]);
  expect(await layout.generate([{ kind: 'X', extra: 5 }, { kind: 'Y' }])).toBe('X 5\nY\n');
  expect(await fault(layout.generate({ kind: 'Y', extra: 5 }), 'value-not-written')).toMatchObject({
    field: 'record|extra',
    place: { file: 'records[0]' },
  });
  const filled = listOf([field.text('kind', 1, { default: 'Y' }), field.integer('extra', 2, { when: "kind = 'X'" })]);
  expect(await fault(filled.generate({ extra: 5 }), 'value-not-written')).toMatchObject({ field: 'record|extra' });
});
