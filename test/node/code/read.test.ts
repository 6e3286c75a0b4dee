import { createReadStream, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { convert, defineLayout, field, group, loadLayout, section, SystemError, TemplateError } from '../../../src';
import { readingModel, writingModel } from '../../../src/engine/mirror';
import { openTemplate } from '../../../src/node/load/open-template';
import { folderWith, refusal } from '../run/fixtures';
import { all, fault, listOf, orders, ORDERS, PARSED } from './support';

const numbers = listOf([field.integer('n', 9)]);
const marked = (code, options = {}) =>
  section(code, { fields: [field.text('mark', 1, { identifier: code })], ...options });

/** An input with no end, which tells how far it was read. */
function endless() {
  const state = { chunks: 0, isClosed: false };
  async function* chunks() {
    try {
      for (; ; state.chunks++) yield '000000001\n'.repeat(1000);
    } finally {
      state.isClosed = true;
    }
  }
  return Object.assign(state, { input: chunks() });
}

test('every kind of input gives the same', async () => {
  const { path } = folderWith({ 'in.txt': ORDERS, 'in.txt.gz': gzipSync(ORDERS) });
  const bytes = Buffer.from(ORDERS);
  for (const input of [
    ORDERS,
    `\ufeff${ORDERS.replaceAll('\n', '\r\n')}`,
    new Uint8Array(bytes),
    { file: path('in.txt') },
    { file: path('in.txt.gz') },
    createReadStream(path('in.txt')),
    createReadStream(path('in.txt'), 'utf8'),
    new Blob([bytes]).stream(),
    Readable.from([...bytes].map((byte) => Buffer.of(byte))),
  ])
    expect(await orders.parse(input)).toEqual(PARSED);
  expect(await listOf([field.text('a', 1)]).parse(Readable.from('😀\n'.split('')))).toEqual([{ a: '😀' }]);
});

test('an input that cannot be read says so', async () => {
  await refusal(orders.parse(42), TemplateError, 'invalid-option');
  await refusal(orders.parse({ file: 'absent.txt' }), TemplateError, 'missing-input');
  await refusal(orders.parse(createReadStream('absent.txt')), TemplateError, 'missing-input');
  await refusal(orders.parse(createReadStream(__dirname)), SystemError);
});

test('a fault names the file of a stream', async () => {
  const { path } = folderWith({ 'in.txt': ORDERS.replace('T0001999', 'T0001998') });
  const diagnostic = await fault(orders.parse(createReadStream(path('in.txt'))));
  expect(diagnostic).toMatchObject({ field: 'footer|total', place: { file: path('in.txt'), line: 4 } });
});

test('bad records can be set aside', async () => {
  const folder = folderWith();
  let report;
  const options = { rejects: folder.path('bad.txt'), onReport: (given) => (report = given) };
  expect(await numbers.parse('        1\n        x\n        3\n', options)).toEqual([{ n: 1 }, { n: 3 }]);
  expect([folder.read('bad.txt'), report.records.rejected]).toEqual(['        x\n', 1]);
});

describe('sections', () => {
  const layout = defineLayout({
    sections: [marked('H'), marked('N', { optional: true }), marked('D', { many: true, min: 1, max: 2 }), marked('T')],
  });
  test('one that is optional has no key when it is absent', async () => {
    expect(Object.keys(await layout.parse('H\nD\nT\n'))).toEqual(['H', 'D', 'T']);
    expect((await layout.parse('H\nN\nD\nT\n')).N).toEqual({ mark: 'N' });
  });
  test.each([
    ['D\nT\n', 'missing-section', 'optional: true'],
    ['H\nT\n', 'missing-section', 'optional: true'],
    ['H\nD\nD\nD\nT\n', 'too-many-records', 'raise the max'],
    ['H\nD\nX\nT\n', 'unknown-record', 'add a section'],
    ['H\nDD\nT\n', 'text-past-end', ''],
  ])('%j is refused', async (text, code, hint) => {
    expect((await fault(layout.parse(text), code)).hint).toContain(hint);
  });

  test('a predicate sees the whole line, and a global expression keeps no state', async () => {
    const fields = [field.text('text', 3)];
    const sections = [
      section('x', { many: true, when: /x/g, fields }),
      section('long', { many: true, when: (line) => line.trim().length === 3, fields }),
    ];
    const parsed = await defineLayout({ sections }).parse('  x\nabc\nx  \n');
    expect(parsed).toEqual({ x: [{ text: '  x' }, { text: 'x' }], long: [{ text: 'abc' }] });
  });

  test('a full list starts the next group', async () => {
    const sections = [group('pair', { many: true, sections: [marked('D', { many: true, min: 1, max: 2 })] })];
    const { pair } = await defineLayout({ sections }).parse('D\nD\nD\n');
    expect(pair.map(({ D }) => D.length)).toEqual([2, 1]);
  });

  test('groups nest, with choices and empty lists', async () => {
    const end = group('end', { choice: true, sections: [marked('Y'), marked('N')] });
    const lists = group('lists', { sections: [marked('D', { many: true })] });
    const nested = defineLayout({ sections: [group('batch', { many: true, sections: [marked('B'), lists, end] })] });
    const [B, D, Y, N] = [...'BDYN'].map((mark) => ({ mark }));
    const batch = [
      { B, lists: { D: [D, D] }, end: { Y } },
      { B, lists: { D: [] }, end: { N } },
    ];
    expect(await nested.parse('B\nD\nD\nY\nB\nN\n')).toStrictEqual({ batch });
    expect(await nested.generate({ batch })).toBe('B\nD\nD\nY\nB\nN\n');
    await fault(nested.generate({ batch: { end: { Y, N } } }), 'invalid-choice');
  });
});

describe('records', () => {
  test('are all given, in order, across chunks and batches', async () => {
    const expected = Array.from({ length: 60_000 }, (_, n) => ({ n }));
    const read = await all(numbers.records(expected.map(({ n }) => `${String(n).padStart(9)}\n`).join('')));
    expect(JSON.stringify(read)).toBe(JSON.stringify(expected));
  });

  test('are read only as they are asked for, and leaving closes the input', async () => {
    const source = endless();
    for await (const record of numbers.records(source.input)) if (record.n === 1) break;
    expect(source.chunks).toBeLessThan(120);
    await expect.poll(() => source.isClosed).toBe(true);
  });

  test('may be asked for all at once', async () => {
    const records = numbers.records('        1\n        2\n');
    const results = await Promise.all([records.next(), records.next(), records.next()]);
    expect(results.map(({ value }) => value)).toEqual([{ n: 1 }, { n: 2 }, undefined]);
  });

  test('end with the fault of a control', async () => {
    await fault(all(orders.records(ORDERS.replace('T0001999', 'T0001998'))), 'control-mismatch');
  });

  test('end with the error of their stream', async () => {
    async function* broken() {
      yield '        1\n';
      throw new RangeError('lost');
    }
    await expect(all(numbers.records(broken()))).rejects.toThrow(RangeError);
  });

  test('stop at a signal, between records or while the input is silent', async () => {
    const stopper = new AbortController();
    const records = numbers.records(endless().input, { signal: stopper.signal });
    await records.next();
    stopper.abort(new RangeError('enough'));
    await expect(all(records)).rejects.toThrow('enough');

    const waiting = new AbortController();
    const silent = new Readable({ read: () => waiting.abort(new RangeError('too slow')) });
    await expect(all(numbers.records(silent, { signal: waiting.signal }))).rejects.toThrow('too slow');
    expect(silent.destroyed).toBe(true);
  });

  test('of two files may be read in turns', async () => {
    const [ones, twos] = ['1', '2'].map((digit) => numbers.records(`${digit.padStart(9)}\n`.repeat(5000)));
    for await (const { n } of ones) expect([n, (await twos.next()).value.n]).toEqual([1, 2]);
    expect((await twos.next()).done).toBe(true);
  });
});

describe.each([
  ['nacha', 'mixed.ach'],
  ['aba', 'payments.aba'],
  ['bai2', 'statement.bai'],
  ['cnab240', 'retorno-240.ret'],
  ['cnab400', 'retorno-400.ret'],
  ['ghcn-daily', 'station.dly'],
])('the layout %s', (name, sample) => {
  const bytes = readFileSync(resolve(__dirname, '../../../templates/samples', sample));

  test('gives the values that the read command gives', async () => {
    const { text } = await convert(openTemplate(name, { transform: readingModel }), bytes);
    const loosely = (_, value) =>
      value === '' ? null : /^-?[\d.]+$/.test(value) && !Array.isArray(value) ? Number(value) : value;
    const expected = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line, loosely));
    const records = JSON.parse(JSON.stringify(await all((await loadLayout(name)).records(bytes))), loosely);
    expect(records).toEqual(name === 'ghcn-daily' ? expected.map(({ fields }) => fields) : expected);
  });

  test('writes what the write command writes, from a tree and from records', async () => {
    const lines = await convert(openTemplate(name, { transform: readingModel }), bytes);
    const { text } = await convert(openTemplate(name, { transform: writingModel }), lines.bytes);
    const layout = await loadLayout(name);
    expect(await layout.generate(await layout.parse(bytes))).toBe(text);
    expect(await layout.generate(layout.records(bytes))).toBe(text);
  });
});

test.each([(line) => line.missing.length > 0, async () => false])(
  'a predicate that fails does not pass its line to another section (%#)',
  async (when) => {
    const fields = [field.text('a', 1)];
    const sections = [section('x', { many: true, when, fields }), section('others', { many: true, fields })];
    expect((await fault(defineLayout({ sections }).parse('a\n'), 'function-failed')).excerpt.text).toBe('a');
  },
);

test('a path that is given as text is pointed out', async () => {
  expect((await fault(orders.parse('inbox/orders.txt'))).hint).toContain('{ file: path }');
});

test('a guessed encoding is an error, unless the caller takes the report', async () => {
  const fields = [field.text('name', 3)];
  const bytes = Buffer.from('Zoë\n', 'latin1');
  expect((await fault(listOf(fields).parse(bytes), 'encoding-guessed')).hint).toContain("encoding: 'windows-1252'");
  let report;
  expect(await listOf(fields).parse(bytes, { onReport: (given) => (report = given) })).toEqual([{ name: 'Zoë' }]);
  expect(report.warnings).toMatchObject([{ code: 'encoding-guessed' }]);
  expect(await listOf(fields, { encoding: 'windows-1252' }).parse(bytes)).toEqual([{ name: 'Zoë' }]);
});
