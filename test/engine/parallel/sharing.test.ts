// The helpers run in this thread, and take whichever chunks the test chooses, so every hand-over can be reached.
import { chosenPool } from '../../support/chosen-pool';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openTemplate } from '../../../src/node/load/open-template';
import { runs } from '../../support/property';
import { JOBS, LAST, lines } from './jobs';
import { resultOf } from './result';

const sharing = fc.record({
  size: fc.integer({ min: 7, max: 300 }),
  choices: fc.array(fc.integer({ min: 0, max: 2 }), { maxLength: 6 }).map((choices) => [0, ...choices]),
  rejects: fc.boolean(),
  damage: fc.array(fc.tuple(fc.nat(1e6), fc.constantFrom(...Buffer.from('x9 "\n\xff', 'latin1'))), { maxLength: 2 }),
});

test.each(JOBS)('$name: output, report and errors do not depend on who writes a chunk', async (job) => {
  const { plan } = openTemplate(job.template).contents;
  expect(await resultOf(plan, job.input, {})).toHaveProperty('records');
  let shared = 0;
  await fc.assert(
    fc.asyncProperty(sharing, async ({ size, choices, rejects, damage }) => {
      const input = Buffer.from(job.input);
      for (const [place, byte] of damage) input[place % input.length] = byte;
      const threads = chosenPool(plan, size, choices);
      expect(await resultOf(plan, input, { threads, rejects })).toEqual(await resultOf(plan, input, { rejects }));
      shared += threads.used;
    }),
    runs(8),
  );
  expect(shared).toBeGreaterThan(0);
});

// A thread that has not yet met so wide a row takes it on the slow path, and must stop where the kernel does.
test('a row of very many values before a footer known by its place', async () => {
  const fields = Array.from({ length: 400 }, (_, index) => `<field code="F${index}"/>`).join('');
  const { plan } = openTemplate(`<setting ver="1.0">
    <input format="delimited" delimiter=","><section code="row" isdetail="true">${fields}</section>${LAST}</input>
    <output format="jsonl"><section code="out" each="row"><field code="F0"/></section></output></setting>`).contents;
  const input = lines(13, (index) => (index < 12 ? `${index}${',x'.repeat(399)}\n` : 'END,12\n'));
  const expected = await resultOf(plan, input, {});
  expect(expected.records.written).toBe(12);
  for (const size of [700, 830, 1000, 1300])
    expect(await resultOf(plan, input, { threads: chosenPool(plan, size, [0, 1]) })).toEqual(expected);
});
