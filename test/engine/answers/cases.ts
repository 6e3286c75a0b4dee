// Runs cases whose right answers were worked out from the manual, through the library.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { lines } from '../mapping/build';

const text = (bytes) => Buffer.from(bytes ?? []).toString();

/**
 * Cases of `[name, template, input, output, rejects]`, each file as records with spaces between them. The output of a
 * split is an object of its parts. A case with `rejects` is run with that option.
 */
export function answers(cases) {
  test.each(cases.map(([name, ...rest]) => [name, rest]))('%s', async (_, [template, input, output, rejects]) => {
    const result = await convert(template, lines(input), { rejects: rejects !== undefined });
    const expected = typeof output === 'string' ? [[undefined, output]] : Object.entries(output);
    expect(result.outputs.map(({ part, bytes }) => [part, text(bytes)])).toEqual(
      expected.map(([part, records]) => [part, lines(records)]),
    );
    expect(text(result.rejects)).toBe(lines(rejects ?? ''));
  });
}
