// A pass with nothing to do for a record takes it in without splitting it. It must still end each record in the right place.
import { chosenPool } from '../../support/chosen-pool';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openTemplate } from '../../../src/node/load/open-template';
import { runs } from '../../support/property';
import { resultOf } from './result';

const quoted = (alphabet) =>
  fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 40 }).map((text) => `"${text.replaceAll('"', '""')}"`);
const bare = (alphabet, length = {}) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 40, ...length });
const cell = fc.oneof(
  bare('abc é'),
  bare('ab"').map((text) => `x${text}`),
  quoted('aab,\n\r"é|'),
);
const row = (delimiter, ending = '') => fc.tuple(cell, cell).map((cells) => ['D', ...cells].join(delimiter) + ending);
const fixedRow = bare('abc é', { minLength: 6, maxLength: 6 }).map((text) => `D${text}`);
const lineEnd = fc.constantFrom('\n', '\n', '\n', '\r\n', '\r', '\n\n', '\n \n');

const CSV = 'format="delimited" delimiter=","';
const INPUTS = [
  { input: CSV, record: row(','), last: 'T,end,' },
  { input: `${CSV} comment="#"`, record: fc.oneof(row(','), fc.constant('#D,"')), last: 'T,end,' },
  { input: `${CSV} escape="\\"`, record: fc.oneof(row(','), fc.constant('D,"a\\"\n",b')), last: 'T,end,' },
  { input: 'format="delimited" terminator="|"', record: row('|', '|'), last: 'T|end||' },
  { input: 'format="fixed"', record: fixedRow, last: 'Tend   ' },
  { input: 'format="fixed" block="1" filler="9"', record: fixedRow, last: 'Tend   \n9999999' },
  { input: 'format="fixed" newline="none"', record: fixedRow, last: 'Tend   ', ending: fc.constant('') },
];

function planOf(input, isMarked) {
  const size = (count) => (input.includes('fixed') ? `size="${count}"` : '');
  const fields = (mark) =>
    `<field code="Kind" ${size(1)} ${isMarked ? `identifier="${mark}"` : ''}/><field code="A" ${size(3)}/><field code="B" ${size(3)}/>`;
  return openTemplate(`<setting ver="1.0">
    <input ${input}><section code="row" isdetail="true">${fields('D')}</section><section code="last">${fields('T')}</section></input>
    <output format="jsonl"><section code="first"><field code="Ahead" formula="last|A"/></section>
      <section code="out" each="row"><field code="A" formula="row|A"/><field code="B" formula="row|B"/></section></output></setting>`)
    .contents.plan;
}

const CASES = INPUTS.flatMap((each) => [true, false].map((isMarked) => ({ ...each, isMarked })));

test.each(CASES)('$input, with identifiers: $isMarked', async ({ input, record, last, ending = lineEnd, isMarked }) => {
  const plan = planOf(input, isMarked);
  const trial = fc.record({
    records: fc.array(fc.tuple(record, ending), { minLength: 30, maxLength: 60 }),
    encoding: fc.constantFrom('utf8', 'latin1'),
    damage: fc.array(fc.tuple(fc.nat(1e6), fc.constantFrom(...Buffer.from('T9 ,|"\n\xff', 'latin1'))), {
      maxLength: 1,
    }),
    size: fc.integer({ min: 20, max: 200 }),
    rejects: fc.boolean(),
  });
  let shared = 0;
  await fc.assert(
    fc.asyncProperty(trial, async ({ records, encoding, damage, size, rejects }) => {
      const bytes = Buffer.from(records.flat().join('') + last, encoding);
      for (const [place, byte] of damage) bytes[place % bytes.length] = byte;
      const options = { rejects, amounts: false };
      const threads = chosenPool(plan, size, [0, 1, 2]);
      const expected = await resultOf(plan, bytes, { ...options, fastPath: false });
      expect(await resultOf(plan, bytes, options)).toEqual(expected);
      expect(await resultOf(plan, bytes, { ...options, threads })).toEqual(expected);
      if (expected.files) shared += threads.used;
    }),
    // Shrinking a whole file takes many minutes.
    { ...runs(10), endOnFailure: true },
  );
  expect(shared).toBeGreaterThan(0);
});

const PLAIN = [
  {
    input: CSV,
    usual: 'D,ab,c',
    odd: ['D,"a\nb",c', '', ',,', ' ', 'D,é,c', 'T,a,b', 'D,a,b\r', 'D,a,b\rD,c,d'],
    last: 'T,end,',
  },
  { input: `${CSV} comment="#"`, usual: 'D,ab,c\r', odd: ['#D,a,b', '\r', 'D,a,b'], last: 'T,end,' },
  {
    input: 'format="fixed" block="1" filler="9"',
    usual: 'Dabcdef',
    odd: ['', 'Dabcdeé', 'Da\tb', '9999999'],
    last: 'Tend   \n9999999',
  },
];

test.each(PLAIN.flatMap((each) => each.odd.map((line) => ({ ...each, line }))))(
  'plain lines around $line in $input',
  async ({ input, usual, line, last }) => {
    // The fault in the line before the last shows whether lines were counted rightly.
    const lines = [...Array(70).fill(usual), line, ...Array(70).fill(usual), `${usual.trim()},too,long`, last];
    const bytes = Buffer.from(lines.join('\n'));
    for (const plan of [planOf(input, true), planOf(input, false)]) {
      const options = { amounts: false };
      const expected = await resultOf(plan, bytes, { ...options, fastPath: false });
      for (const size of [150, 333])
        expect(await resultOf(plan, bytes, { ...options, threads: chosenPool(plan, size, [0]) })).toEqual(expected);
    }
  },
);

const ROWS = 'D,a,b\n'.repeat(40);

test('a value that goes on after its qualifier is a fault, wherever a chunk ends', async () => {
  const plan = planOf(CSV, false);
  const bytes = Buffer.from(`${ROWS}D,a,"b\nD,c"d,"\ne\nf"\nD,a,${'b'.repeat(30)}\n${ROWS}T,end,`);
  for (let size = 8; size < 40; size++) {
    const threads = chosenPool(plan, size, [0]);
    expect(await resultOf(plan, bytes, { threads, amounts: false })).toMatchObject({
      diagnostics: [{ code: 'text-after-qualifier', place: { line: 41 } }],
    });
  }
});

test('a helper that stops elsewhere than the prescan fails the run', async () => {
  const plan = planOf(CSV, true);
  const threads = chosenPool(plan, 20, [0]);
  const { assign } = threads;
  threads.assign = (task) => {
    const assignment = assign(task);
    const moved = (result) => result && { ...result, uncut: result.uncut + 6 };
    return { ...assignment, poll: () => moved(assignment.poll()) };
  };
  await expect(resultOf(plan, Buffer.from(`${ROWS}T,end,`), { threads })).rejects.toThrow('where a record ends');
});
