import { describe, expect, test } from 'vitest';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { execute } from '../../../src/engine/execute/execute';
import { chosenPool } from '../../support/chosen-pool';
import { brief, compile, converted, run } from './run';

const template = (input, output, options = '') =>
  `<setting ver="1.0"><input format="csv">${input}</input><output format="csv" ${options}>${output}</output></setting>`;
const BATCHES = `<group code="batch" isdetail="true">
  <section code="head"><field identifier="H"/><field code="Day" type="Numeric"/></section>
  <section code="item" isdetail="true"><field identifier="I"/><field code="Amount" type="Numeric"/><field code="Text"/></section>
</group>`;
const COUNTED = template(
  BATCHES,
  `<group code="part" each="batch">
    <section code="first"><field source="head|Day"/><field formula="SUM(item|Amount)"/></section>
    <section code="row" each="item"><field source="item|Amount"/></section>
  </group>`,
);
const ITEMS =
  '<section code="item" isdetail="true"><field code="Amount" type="Numeric"/><field code="Text"/></section>';
const ROWS = `<section code="row" each="item"><field formula="SEQ()"/><field formula="12 / Amount"/></section>
  <section code="end"><field formula="SUM(Amount)"/></section>`;

/** Converts in chunks, as from a file or a stream, and tells what that took. */
async function measure(xml, input, { repeatable = true, threads = false, rejects = false } = {}) {
  const { plan } = compile(xml);
  const bytes = Buffer.from(input);
  const used = { opened: 0, spooled: 0 };
  const [output, rejected] = [[], []];
  function* open() {
    used.opened++;
    for (let start = 0; start < bytes.length; start += 100_000) yield bytes.subarray(start, start + 100_000);
  }
  const { passes, records } = await execute(plan, {
    source: { name: 'input', open, repeatable },
    storage: { createSpool: () => (used.spooled++, createMemoryStorage().createSpool()) },
    now: '2026-01-31T09:30:00',
    openOutput: () => ({ write: (part) => void output.push(Buffer.from(part)), end() {} }),
    rejects: rejects ? (part) => void rejected.push(Buffer.from(part)) : undefined,
    threads: threads ? chosenPool(plan, 30_000, [0, 1, 2, 0]) : undefined,
  });
  return { ...used, passes, records, text: String(Buffer.concat(output)), rejected: String(Buffer.concat(rejected)) };
}

describe('totals of groups', () => {
  const batches = (sizes) => ({
    input: sizes.map((size, day) => `H,${day}\n${`I,2,${'x'.repeat(1000)}\n`.repeat(size)}`).join(''),
    text: sizes.map((size, day) => `${day},${2 * size}\n${'2\n'.repeat(size)}`).join(''),
  });
  const small = Array.from({ length: 300 }, (_, index) => 1 + (index % 40));

  test.each([[{}], [{ repeatable: false }], [{ threads: true }]])('small ones take one reading: %j', async (way) => {
    const { input, text } = batches(small);
    expect(await measure(COUNTED, input, way)).toMatchObject({ opened: 1, spooled: 0, passes: 1, text });
  });

  test.each([
    [{}, { opened: 2, spooled: 0 }],
    [{ threads: true }, { opened: 2, spooled: 0 }],
    [{ repeatable: false }, { opened: 1, spooled: 1 }],
  ])('a large one takes two: %j', async (way, used) => {
    const { input, text } = batches([...small.slice(0, 50), 5000, 3]);
    expect(await measure(COUNTED, input, way)).toMatchObject({ ...used, passes: 2, text });
  });

  test('a record that is longer than many chunks', async () => {
    const input = `H,1\nI,2,${'x'.repeat(900_000)}\nH,2\nI,3,y\n`;
    expect((await measure(COUNTED, input)).text).toBe('1,2\n2\n2,3\n3\n');
  });

  test('a fault in gathering comes first, however far ahead', async () => {
    const { faults } = await run(COUNTED, `H,day\nI,1,a\n${'H,1\nI,1,a\n'.repeat(9)}I,two,a\n`);
    expect(faults.map(brief)).toEqual(['invalid-number 21 item|Amount']);
  });
});

describe('rejects', () => {
  const amounts = (isBad) => Array.from({ length: 9000 }, (_, index) => (isBad(index) ? ['0', 'x'][index % 2] : '3'));
  const lines = (list) => list.map((amount) => `${amount},${'y'.repeat(90)}\n`).join('');

  describe.each([[{}], [{ repeatable: false }], [{ threads: true }]])('take one reading: %j', (way) => {
    test.each([
      ['none', () => false],
      ['a few', (index) => [0, 4000, 4701, 8999].includes(index)],
      ['many', (index) => index % 7 === 0],
    ])('%s', async (_, isBad) => {
      const bad = amounts(isBad).filter((amount) => amount !== '3');
      const good = 9000 - bad.length;
      expect(await measure(template(ITEMS, ROWS), lines(amounts(isBad)), { ...way, rejects: true })).toMatchObject({
        opened: 1,
        spooled: 0,
        passes: 1,
        records: { read: 9000, converted: good, rejected: bad.length },
        text: `${Array.from({ length: good }, (_, index) => `${index + 1},4\n`).join('')}${3 * good}\n`,
        rejected: lines(bad),
      });
    });
  });

  test('a record that is longer than many chunks', async () => {
    const long = `x,${'y'.repeat(900_000)}\n`;
    const result = await measure(template(ITEMS, ROWS), `3,a\n${long}4,b\n`, { rejects: true });
    expect(result).toMatchObject({ text: '1,4\n2,3\n7\n', rejected: long });
  });

  test('what is written again warns once', async () => {
    const rows = '<section code="row" each="item"><field code="Text" size="1" overflow="truncate"/></section>';
    const { outcome } = await converted(template(ITEMS, rows), '1,aa\n2,bb\nx,cc\n3,dd\n', { rejects: true });
    expect(outcome.truncations).toEqual([{ field: 'row|Text', count: 3 }]);
  });

  test('too many of them come before an earlier fault in writing', async () => {
    const rows = '<section code="row" each="item"><field formula="1 / (SEQ() - 1)"/></section>';
    const failing = async (maxRejects) =>
      (await run(template(ITEMS, rows), '1,a\n2,b\nx,c\nx,d\n', { rejects: true, maxRejects })).faults.at(-1).code;
    expect([await failing(1), await failing(2)]).toEqual(['too-many-rejects', 'division-by-zero']);
  });

  test('a sorted output has them found first', async () => {
    const result = await measure(template(ITEMS, ROWS, 'sort="Amount"'), '4,a\n0,b\n3,c\n', { rejects: true });
    expect(result).toMatchObject({ opened: 2, text: '1,4\n2,3\n7\n', rejected: '0,b\n' });
  });
});

describe('a row for a header that shows the first of its details', () => {
  const ROW = `<section code="row" each="head"><field source="head|Day"/><field formula="item|Text"/>
    <field formula="RUNNINGSUM(head|Day)"/></section>`;
  const days = Array.from({ length: 9000 }, (_, day) => day);
  const input = days.map((day) => `H,${day}\n${['', `I,1,a${day}\n`, `I,1,b${day}\nI,2,c\n`][day % 3]}`).join('');
  const rowOf = (day) => `${day},${['', `a${day}`, `b${day}`][day % 3]},${(day * (day + 1)) / 2}\n`;

  test.each([{}, { threads: true }, { rejects: true }, { repeatable: false }])('is right with %j', async (options) => {
    expect((await measure(template(BATCHES, ROW), input, options)).text).toBe(days.map(rowOf).join(''));
  });

  test('is written when its group ends, so a large group is neither spooled nor read again', async () => {
    const large = `H,1\n${`I,1,first\nI,2,${'x'.repeat(1000)}\n`.repeat(5000)}H,2\n`;
    expect(await measure(template(BATCHES, ROW), large, { repeatable: false })).toMatchObject({
      text: '1,first,1\n2,,3\n',
      spooled: 0,
      passes: 1,
    });
  });

  test.each([
    ['goes with its group', BATCHES, '3,good,3\n'],
    [
      'shows the first that is kept',
      BATCHES.replace('"Numeric"/>', '"Numeric"/><field code="One" type="Numeric" default="1" control="1"/>'),
      '1,good,1\n2,,3\n3,good,6\n',
    ],
  ])('with rejects %s', async (_, batches, expected) => {
    const faulty = 'H,1\nI,x,bad\nI,2,good\nH,2\nI,y,bad\nH,3\nI,2,good\n'.replace(
      /H,\d/g,
      batches === BATCHES ? '$&' : '$&,1',
    );
    expect((await measure(template(batches, ROW), faulty, { rejects: true })).text).toBe(expected);
  });

  test('comes before the rows of the details', async () => {
    const both = `<group code="part" each="batch">${ROW}<section code="line" each="item"><field source="item|Amount"/></section></group>`;
    expect((await measure(template(BATCHES, both), 'H,1\nI,5,a\nI,6,b\n')).text).toBe('1,a,1\n5\n6\n');
  });
});
