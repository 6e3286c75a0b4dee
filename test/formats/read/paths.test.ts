import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findEncoding } from '../../../src/base/values/encoding';
import { runs } from '../../support/property';
import { bytesOf as hex } from '../../support/outcome';
import { read } from './harness';
import { csv, field, fixed, latin1, numeric, section } from './reading';

const one = (...choices) => fc.constantFrom(...choices);
const maybe = (...choices) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, one(...choices));
const some = (properties) => fc.record(properties).map((all) => JSON.parse(JSON.stringify(all)));
const joined = (pieces, maxLength) =>
  fc.array(one(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));
const often = (usual, unusual) => fc.oneof({ arbitrary: usual, weight: 5 }, unusual);

const digits = (most) => joined([...'00123456789'], most);
const texts = joined(['a', 'b', 'ab', ' ', ' ', '0', 'é', '€', '\u00a0', '\t', '\0', 'NA', ',', '"'], 6);
const numbers = often(
  fc
    .tuple(one('', '', '-', '+', ' '), digits(17), one('', '', '.5', '.25', ',5', ',000', '-', '{', 'R', 'J', ' '))
    .map((parts) => parts.join('')),
  joined([...'0017 .,-+A}', 'NA', '1,234'], 6),
);
const DATES = ['YYYYMMDD', 'MM/DD/YYYY', 'DDMMYY', 'M/D/YY', 'HHmm', 'YYYY-MM-DD HH:mm:ss', undefined];
const datesFor = (format = 'YYYY-MM-DD') => {
  const part = one('01', '02', '02', '12', '12', '29', '30', '31', '00', '24', '60', '3');
  const year = one('2024', '2025', '1900', '2000', '0001', '0000');
  const written = fc.tuple(year, fc.array(part, { minLength: 6, maxLength: 6 })).map(([year, parts]) => {
    let index = 0;
    return format.replace(/YYYY|([A-Za-z])\1?/g, (token) => (token === 'YYYY' ? year : parts[index++]));
  });
  return often(written, one('', format.replace(/[A-Za-z]/g, '0'), '2025-01-02', 'NA', ' 20250102'));
};

const rules = {
  required: maybe(true),
  null: maybe('NA', '0'),
  align: maybe('left', 'right', 'center'),
  pad: maybe('0'),
};
const fieldCases = fc.oneof(
  some({
    ...rules,
    trim: maybe('true', 'false', 'left', 'right'),
    default: maybe('x'),
    values: maybe('a,ab'),
    value: maybe('a'),
  }).map((model) => [model, texts]),
  fc.constant([{}, texts]),
  some({
    ...rules,
    type: one('Numeric'),
    scale: maybe(0, 2),
    sign: maybe('trailing', 'overpunch', 'leading-overpunch', 'none'),
    decimal: maybe(','),
    default: maybe('1'),
  }).map((model) => [model, numbers]),
  one({ type: 'Numeric' }, { type: 'Numeric', values: '0,01,7' }).map((model) => [model, numbers]),
  some({ ...rules, type: one('Date'), format: one(...DATES), pivot: maybe(1930) }).map((model) => [
    model,
    datesFor(model.format),
  ]),
);

/** Fields, and rows of texts that mostly suit them. */
const tables = fc
  .array(fieldCases, { minLength: 1, maxLength: 3 })
  .chain((cases) =>
    fc.tuple(
      fc.constant(cases.map(([model], index) => field(`F${index}`, model))),
      fc.array(fc.tuple(...cases.map(([, values]) => values)), { minLength: 8, maxLength: 25 }),
    ),
  );

function encode(text, name = 'utf-8') {
  return findEncoding(name).encode(name === 'cp273' ? text.replaceAll('€', 'Ü') : text);
}

async function expectAgreement(model, input, chunk, options = {}) {
  const expected = await read(model, input, { ...options, fast: false });
  expect(await read(model, input, { ...options, views: chunk % 2 === 0 })).toEqual(expected);
  expect(await read(model, input, { ...options, chunk, handOver: true })).toEqual(expected);
}

const chunks = fc.integer({ min: 1, max: 90 });
const holds = (count, ...parts) => fc.assert(fc.asyncProperty(...parts), runs(count));

describe('the fast and the slow path agree, at every chunk size', { timeout: 600_000 }, () => {
  it('on fixed fields', () =>
    holds(
      80,
      tables,
      some({ encoding: maybe('windows-1252', 'cp273'), widths: maybe('bytes'), newline: maybe('none') }),
      one(3, 8, 10, 20, 40),
      fc.boolean(),
      chunks,
      ([fields, rows], more, size, stripped, chunk) => {
        const fit = (text, { type, align = type === 'Numeric' ? 'right' : 'left' }) =>
          (align === 'right' ? text.padStart(size) : text.padEnd(size)).slice(0, size);
        const lines = rows.map((row) => row.map((text, index) => fit(text, fields[index])).join(''));
        const text = more.newline
          ? lines.join('')
          : lines.map((line) => `${stripped ? line.trimEnd() : line}\n`).join('');
        return expectAgreement(
          fixed(
            fields.map((model) => ({ ...model, size })),
            more,
          ),
          encode(text, more.encoding),
          chunk,
        );
      },
    ));

  it('on delimited fields', () =>
    holds(
      60,
      tables,
      one(',', ';', '\t'),
      maybe('windows-1252'),
      maybe(4),
      chunks,
      ([fields, rows], delimiter, encoding, size, chunk) => {
        const cell = (text) => (/[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
        const text = rows.map((row) => `${row.map(cell).join(delimiter)}\r\n`).join('');
        return expectAgreement(
          csv(
            fields.map((model) => ({ ...model, size })),
            { delimiter, encoding },
          ),
          encode(text, encoding),
          chunk,
        );
      },
    ));

  it('on JSON', () =>
    holds(
      40,
      tables,
      one('json', 'jsonl'),
      fc.boolean(),
      fc.infiniteStream(fc.nat(14)),
      chunks,
      ([fields, rows], format, tagged, dice, chunk) => {
        const key = (index) => [`f_${index}`, 'other', 'F0'][dice.next().value] ?? `F${index}`;
        const value = (text) =>
          /^[-\d.]+$/.test(text) ? text : (['null', 'true', '[1]', '1e2'][dice.next().value] ?? JSON.stringify(text));
        const objects = rows.map((row) => `{${row.map((text, index) => `"${key(index)}": ${value(text)}`).join(',')}}`);
        const records = tagged ? objects.map((object) => `{"section":"row","fields":${object}}`) : objects;
        return expectAgreement(
          fixed(fields, { format, tagged }),
          format === 'json' ? `[${records.join(',\n')}]` : records.join('\n'),
          chunk,
        );
      },
    ));

  const noise = joined(
    [
      ...'aab01,,,,""\n\n\r \t#9\\\xff\x81\x1a',
      '\r\n',
      '\xc3\xa9',
      '\xe2\x82\xac',
      'x'.repeat(31),
      '","',
      '\na,b\n',
      '\n1,"b"\n',
    ],
    80,
  );
  const framing = {
    comment: maybe('#'),
    filler: maybe('9'),
    encoding: one('utf-8', 'utf-8', 'windows-1252', undefined),
  };
  const kinds = (size) => [
    section('a', [
      field('K', { identifier: 'a', size }),
      field('V', { size: size && 2, greedy: size ? undefined : true }),
    ]),
    section('n', [numeric('K', { identifier: '1', size: size && 2 }), field('V', { size })]),
    section('any', [field('V', { size, repeat: '*', trim: 'false' })]),
  ];

  it('on any bytes as delimited rows', () =>
    holds(
      80,
      noise,
      some({ ...framing, qualifier: maybe('none'), escape: maybe('\\') }),
      one({ delimiter: ',' }, { delimiter: ',' }, { terminator: ',' }, { terminator: ',', newline: 'none' }),
      one(0, 0, 1, 2),
      chunks,
      (text, more, cut, heldBack, chunk) => {
        const children = cut.newline ? [section('row', [field('A'), field('B')])] : kinds(undefined);
        return expectAgreement({ format: 'delimited', children, ...more, ...cut }, latin1(text), chunk, { heldBack });
      },
    ));

  it('on any bytes as fixed records', () =>
    holds(
      80,
      noise,
      some({ ...framing, widths: maybe('bytes') }),
      one('lines', 'lines', 'equal', 'window'),
      one(0, 0, 1, 2),
      chunks,
      (text, more, cut, heldBack, chunk) => {
        const any = section('any', [field('V', { size: cut === 'equal' ? 3 : 5 })]);
        const model =
          cut === 'lines' ? { children: kinds(1) } : { children: [...kinds(1).slice(0, 2), any], newline: 'none' };
        return expectAgreement({ format: 'fixed', ...model, ...more }, latin1(text), chunk, { heldBack });
      },
    ));

  it('on packed and binary numbers', () => {
    const bytes = joined(['00', '00', '12', '99', '0C', '3D', '9F', '7B', 'FF', '80', '40', 'A1'], 12);
    const models = some({
      usage: one('packed', 'binary'),
      size: fc.integer({ min: 1, max: 10 }),
      scale: maybe(2, -1),
      sign: maybe('none'),
    });
    return holds(
      40,
      models,
      fc.array(bytes, { minLength: 20, maxLength: 30 }),
      one(0, 1, 2),
      chunks,
      (model, values, heldBack, chunk) => {
        const word = (4 + model.size).toString(16).padStart(4, '0');
        const records = values.map(
          (value) => `${word}0000${value.padStart(2 * model.size, '0').slice(-2 * model.size)}`,
        );
        return expectAgreement(
          fixed([numeric('N', model)], { encoding: 'cp037', newline: 'rdw' }),
          hex(records.join('')),
          chunk,
          { heldBack },
        );
      },
    );
  });
});

describe('ordinary records stay on the fast path', () => {
  const date = (format, more) => field('D', { type: 'Date', format, ...more });
  const row = [field('T'), numeric('N'), date('MM/DD/YYYY')];
  const record = [
    field('K', { size: 1, identifier: 'D' }),
    field('T', { size: 4 }),
    numeric('N', { size: 4, scale: 2 }),
    date('YYMMDD', { size: 6 }),
  ];
  const host = [
    field('T', { size: 2 }),
    numeric('P', { usage: 'packed', size: 2 }),
    numeric('B', { usage: 'binary', size: 2 }),
    numeric('Z', { size: 2, sign: 'overpunch' }),
  ];
  it.each([
    ['fixed', fixed(record), 'DZoë  -12260131\r\n'],
    ['fixed, by length', fixed(record, { newline: 'none' }), 'DZoë  -12000000'],
    ['windows-1252', fixed(record), latin1('DZoë 0012260131\n')],
    ['delimited', csv(row), '"Zoë ""Z""\nb","1,234.50",3/7/2026\r\n'],
    ['terminated', csv(row, { terminator: '|', newline: 'none' }), 'a|-1.5||'],
    ['JSON Lines', fixed(row, { format: 'jsonl' }), '{"T":"Zoë","x":1,"n":-1.5,"D":null}\n'],
    ['EBCDIC', fixed(host, { encoding: 'cp037', newline: 'rdw' }), hex('000C0000 C140 123D FFFE F1D2')],
  ])('%s', async (_, model, line) => {
    let slow = 0;
    const input = Buffer.concat(Array(500).fill(Buffer.from(line)));
    const result = await read(model, input, { silent: true, heldBack: 2, onSlowRuns: (count) => (slow = count) });
    expect(result).toMatchObject({ physical: 500, faults: [] });
    expect(slow).toBeLessThan(10);
  });
});
