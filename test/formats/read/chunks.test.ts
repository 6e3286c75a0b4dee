// A conversion gathers the start of a file, and shares only a large one among threads. So the reader itself is given
// each case in small chunks, and handed from one machine to another.
import { describe, expect, it } from 'vitest';
import { CASES } from './cases';
import { read } from './harness';

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  it.each(cases)('$name', async ({ layout, input, options: { limits, types = {} } = {}, inside = {} }) => {
    const extensions = { types: new Map(Object.entries(types)), functions: new Map() };
    const options = { limits, extensions, heldBack: inside.held?.length };
    const expected = await read(layout, input, { ...options, fast: false });
    expect(expected).toMatchObject(inside);
    const small =
      input.length > 10_000
        ? [{ chunk: 5000, handOver: true }]
        : [
            { chunk: 1, handOver: true },
            { chunk: 7, views: true },
          ];
    for (const way of [{}, ...small]) expect(await read(layout, input, { ...options, ...way })).toEqual(expected);
  });
});
