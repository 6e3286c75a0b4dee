import { describe, expect, it } from 'vitest';
import { CASES } from './cases';
import { streamed } from './converting';
import { csv, field, read, templateOf } from './reading';

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  it.each(cases)('$name', async ({ layout, input, options, expected }) => {
    expect(await read(layout, input, options)).toMatchObject({ fault: undefined, ...expected });
  });
});

it.each([
  ['no line end', 'a,', /too long/],
  ['an unclosed qualifier', 'a,"', /qualifier/],
])('stops early in an endless file with %s', async (_, start, message) => {
  function* endless() {
    yield Buffer.from(`a,b\n${start}`);
    for (;;) yield Buffer.alloc(1000, 'x');
  }
  const { faults } = await streamed(templateOf(csv([field('A'), field('B')])), endless(), {
    limits: { recordLength: 100_000 },
  });
  expect(faults).toMatchObject([
    { code: 'limit-exceeded', place: { line: 2 }, message: expect.stringMatching(message) },
  ]);
});
