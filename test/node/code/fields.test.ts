import fc from 'fast-check';
import { expect, test } from 'vitest';
import { block, field } from '../../../src';
import { runs } from '../../support/property';
import { fault, listOf } from './support';

const hex = { type: 'Numeric', parse: (text) => BigInt(`0x${text}`), format: (value) => BigInt(value).toString(16) };
const words = { parse: (text) => text.split('+'), format: (value) => value.join('+') };
/** The bar keeps a blank value from being a blank line. */
const one = (part, options) => listOf([part, field.spacer(1, { value: '|' })], options);

test.each([
  [field.text('a', 5), 'Ada  ', 'Ada'],
  [field.text('a', 5), '     ', ''],
  [field.text('a', 5, { align: 'right', pad: '*' }), '**Ada', 'Ada'],
  [field.integer('a', 5, { pad: '0' }), '-0042', -42],
  [field.integer('a', 5), '    0', 0],
  [field.integer('a', 5), '     ', null],
  [field.integer('a', 16), '9007199254740991', 9007199254740991],
  [field.integer('a', 6, { format: '#,##0' }), '12,345', 12345],
  [field.integer('a', 3, { sign: 'overpunch' }), '12L', -123],
  [field.bigint('a', 30), '-12345678901234567890123456789', -12345678901234567890123456789n],
  [field.decimal('a', 25), '1234567890123456789.12500', '1234567890123456789.12500'],
  [field.decimal('a', 5, { scale: 3, pad: '0' }), '00125', '0.125'],
  [field.decimal('a', 5, { decimal: ',' }), ' 1,25', '1.25'],
  [field.float('a', 9), '0.0000001', 1e-7],
  [field.float('a', 22), '1000000000000000000000', 1e21],
  [field.money('a', 6), '-19.90', '-19.90'],
  [field.money('a', 6, { places: 0 }), '  1999', '1999'],
  [field.money('a', 9, { format: '$#,##0.00' }), '$1,234.50', '1234.50'],
  [field.money('a', 5, { cents: true }), '-0.07', -7],
  [field.impliedMoney('a', 4), '1999', '19.99'],
  [field.impliedMoney('a', 4, { places: 3 }), '1999', '1.999'],
  [field.impliedMoney('a', 4, { cents: true }), '1999', 1999],
  [field.impliedMoney('a', 20), '12345678901234567891', '123456789012345678.91'],
  [field.date('a', 6, { format: 'DDMMYY', pivot: 1930 }), '011255', '1955-12-01'],
  [field.date('a', 12, { format: 'YYYYMMDDHHmm' }), '202601310830', '2026-01-31T08:30:00'],
  [field.date('a', 4, { format: 'HHmm' }), '0830', '08:30:00'],
  [field.date('a', 8, { format: 'YYYYMMDD', pad: '0' }), '00000000', null],
  [field.boolean('a', 1, { format: 'Y/N' }), 'N', false],
  [field.boolean('a', 4), 'true', true],
  [field.custom('a', words, 5), 'x+y  ', ['x', 'y']],
  [field.custom('a', words, 5), '     ', null],
  [field.custom('a', hex, 4), '  ff', '255'],
  [field.integer('a', 2, { repeat: 3 }), ' 1   3', [1, null, 3]],
  [field.text('a', 2, { repeat: 2 }), '  b ', ['', 'b']],
  [field.integer('a', 2).transform({ read: (n) => n * 2, write: (n) => n / 2 }), '21', 42],
  [field.integer('a', 2).transform({ read: (n) => n.toFixed(), write: (n) => n.length }), '  ', null],
])('a field reads and writes its value (%#)', async (part, text, a) => {
  expect(await one(part).parse(`${text}|\n`)).toEqual([{ a }]);
  expect(await one(part).generate({ a })).toBe(`${text}|\n`);
});

test.each([
  [field.impliedMoney('a', 4), 19.99, '1999'],
  [field.impliedMoney('a', 4), 1.15, ' 115'],
  [field.impliedMoney('a', 4), '1.1000', ' 110'],
  [field.impliedMoney('a', 4), 12n, '1200'],
  [field.impliedMoney('a', 4, { rounding: 'half-even' }), '1.005', ' 100'],
  [field.impliedMoney('a', 4, { cents: true, default: 5 }), undefined, '   5'],
  [field.money('a', 4), 5, '5.00'],
  [field.float('a', 4, { format: '0.00' }), 0.1 + 0.2, '0.30'],
  [field.integer('a', 2, { default: 7 }), null, ' 7'],
  [field.text('a', 3, { overflow: 'truncate' }), 'Grace', 'Gra'],
  [field.date('a', 8, { format: 'YYYYMMDD' }), new Date('2026-01-31'), '20260131'],
  [field.date('a', 5, { format: 'HH:mm' }), new Date('2026-01-31T08:30:00+02:00'), '06:30'],
])('a value is written from another form (%#)', async (part, a, text) => {
  expect(await one(part).generate({ a })).toBe(`${text}|\n`);
});

test.each([
  [field.impliedMoney('a', 9), 0.1 + 0.2, 'would-round'],
  [field.money('a', 9), '1.005', 'would-round'],
  [field.decimal('a', 9, { scale: -3 }), 1500, 'would-round'],
  [field.money('a', 9), '1,000', 'wrong-type'],
  [field.money('a', 9), NaN, 'wrong-type'],
  [field.money('a', 30), 2 ** 60, 'inexact-number'],
  [field.money('a', 9, { cents: true }), 19.99, 'wrong-type'],
  [field.money('a', 4), 100, 'overflow'],
  [field.integer('a', 9), 1.5, 'wrong-type'],
  [field.bigint('a', 30), 2 ** 53, 'inexact-number'],
  [field.float('a', 9), Infinity, 'wrong-type'],
  [field.text('a', 30), {}, 'wrong-type'],
  [field.text('a', 3), 'a\nb', 'line-end-in-value'],
  [field.text('a', 3, { identifier: 'H' }), 'D', 'unexpected-value'],
  [field.boolean('a', 5), 'no', 'wrong-type'],
  [field.date('a', 10), '2026-02-30', 'invalid-date'],
  [field.date('a', 10), new Date(NaN), 'invalid-date'],
  [field.date('a', 10), new Date('2026-01-31T23:00:00Z'), 'ambiguous-date'],
  [field.custom('a', words, 5), 'no array', 'transform-failed'],
])('a value that would change is refused at its object and field (%#)', async (part, a, code) => {
  const diagnostic = await fault(one(part).generate([{}, { a }]), code);
  expect(diagnostic).toMatchObject({ place: { file: 'records[1]' }, field: 'record|a' });
  expect(diagnostic.excerpt).toBeUndefined();
});

test.each([
  [field.integer('a', 16), '9007199254740993', 'inexact-number'],
  [field.integer('a', 3), '1.5', 'invalid-number'],
  [field.integer('a', 3, { format: '0' }), '1.5', 'invalid-number'],
  [field.bigint('a', 3, { format: '0' }), '1.5', 'invalid-number'],
  [field.money('a', 5, { cents: true }), '1.005', 'inexact-number'],
  [field.impliedMoney('a', 17, { cents: true }), '90071992547409931', 'inexact-number'],
  [field.custom('a', hex, 2), 'zz', 'invalid-value'],
  [field.text('a', 1).transform({ read: JSON.parse }), '{', 'transform-failed'],
])('text that its field cannot hold exactly is refused (%#)', async (part, text, code) => {
  expect(await fault(one(part).parse(`${text}|\n`), code)).toMatchObject({ record: 1, field: 'record|a' });
});

test('money is read with all its places', async () => {
  const parsed = await one(field.money('a', 5)).parse('    5|\n  5.1|\n5.125|\n');
  expect(parsed).toEqual([{ a: '5.00' }, { a: '5.10' }, { a: '5.125' }]);
});

test('every amount given as a number is written to the cent', async () => {
  const cents = Array.from({ length: 20_000 }, (_, index) => index * 7);
  const text = await listOf([field.impliedMoney('a', 6, { pad: '0' })]).generate(cents.map((n) => ({ a: n / 100 })));
  expect(text).toBe(cents.map((n) => `${String(n).padStart(6, '0')}\n`).join(''));
});

test('any text survives the way to the engine and back', async () => {
  const layout = listOf([field.integer('id'), field.text('a'), field.text('b')], {
    format: 'delimited',
    delimiter: ',',
  });
  const unit = fc.constantFrom('\x1e', '\x1f', '"', '\\', ',', '\n', '\r', ' ', 'é', '😀', '\ufeff', 'x'.repeat(700));
  const record = fc.record({ id: fc.maxSafeInteger(), a: fc.string({ unit }), b: fc.string({ unit }) });
  await fc.assert(
    fc.asyncProperty(fc.array(record), async (records) => {
      expect(await layout.parse(await layout.generate(records))).toEqual(records);
    }),
    runs(60),
  );
});

test('blocks repeat by a count that is filled in, and may be conditional', async () => {
  const layout = listOf([
    field.integer('count', 1),
    block({
      code: 'items',
      repeat: 'count',
      max: 3,
      fields: [field.text('sku', 2), field.integer('n', 1, { repeat: 2 })],
    }),
    block({ when: 'count > 1', fields: [field.integer('discount', 2)] }),
    field.integer('double', { formula: 'count * 2' }),
  ]);
  const items = [
    { sku: 'ab', n: [1, 2] },
    { sku: 'c', n: [3, null] },
  ];
  expect(await layout.generate([{ items, discount: 5 }, {}])).toBe('2ab12c 3  5\n0\n');
  expect(await layout.parse('2ab12c 3  5\n0\n')).toEqual([
    { count: 2, items, discount: 5, double: 4 },
    { count: 0, items: [], discount: null, double: 0 },
  ]);
  expect((await fault(layout.generate({ items: [{}, { n: ['x'] }] }), 'wrong-type')).place.file).toBe(
    'records[0].items[1]',
  );
});

test('widths count characters or bytes', async () => {
  expect(await one(field.text('a', 4)).generate({ a: 'Zoë' })).toBe('Zoë |\n');
  const bytes = one(field.text('a', 4), { widths: 'bytes' });
  expect(await bytes.generate({ a: 'Zoë' })).toBe('Zoë|\n');
  expect(await bytes.parse('Zoë|\n')).toEqual([{ a: 'Zoë' }]);
});

test('mainframe records are bytes', async () => {
  const layout = listOf([field.text('a', 2), field.money('b', 3, { usage: 'packed' })], {
    encoding: 'cp037',
    newline: 'none',
  });
  const bytes = await layout.generateBytes({ a: 'A', b: '-123.45' });
  expect(Buffer.from(bytes).toString('hex')).toBe('c14012345d');
  expect(await layout.parse(bytes)).toEqual([{ a: 'A', b: '-123.45' }]);
  await expect(layout.generate({})).rejects.toThrow('use generateBytes');
});

test('codes may be names that every object has', async () => {
  const layout = listOf(['__proto__', 'constructor', '7', 'a "b"'].map((code) => field.text(code, 1)));
  const [record] = await layout.parse('wxyz\n');
  expect(Object.entries(record).sort()).toEqual([
    ['7', 'y'],
    ['__proto__', 'w'],
    ['a "b"', 'z'],
    ['constructor', 'x'],
  ]);
  expect(await layout.generate([record, { 7: 'q' }])).toBe('wxyz\n  q \n');
});

test.each([
  [field.impliedMoney('a', 5, { default: 5 }), {}, '  500', '5.00'],
  [
    field.impliedMoney('a', 5, { default: '1.125', places: 3 }),
    { decimal: ',' },
    ' 1125',
    expect.stringMatching(/^1\.1250?$/),
  ],
  [field.impliedMoney('a', 5, { default: '1.125', places: 3 }), {}, ' 1125', '1.125'],
  [field.decimal('a', 5, { default: 1.125 }), { decimal: ',' }, '1,125', '1.125'],
  [field.decimal('a', 5, { default: 2000, scale: -3 }), {}, '    2', '2000'],
])('a default is the same value in reading and in writing (%#)', async (part, options, text, a) => {
  expect(await one(part, options).generate({})).toBe(`${text}|\n`);
  expect(await one(part, options).parse('     |\n')).toEqual([{ a }]);
});
