import { DataError } from '../../../base/diagnostics/errors';
import type { CustomFunction } from '../../load/custom';

/** A section's `when` as a formula function. Its failure ends the run: a mere fault would pass the line to the next section. */
export function predicateOf(code: string, when: ((line: string) => boolean) | RegExp): CustomFunction {
  // `search` ignores the place that a global expression remembers.
  const test = when instanceof RegExp ? (line: string): boolean => line.search(when) >= 0 : when;
  function evaluate(line: string | null): boolean {
    try {
      const result: unknown = test(line ?? '');
      if (result instanceof Promise) throw new Error('it must not be async');
      return Boolean(result);
    } catch (error) {
      const message = `the when function of ${code} failed: ${error instanceof Error ? error.message : String(error)}`;
      const hint = 'it may be given any line of the file, and must return true or false';
      const excerpt = { text: line ?? '' };
      throw new DataError([{ severity: 'error', code: 'function-failed', message, excerpt, hint }], { cause: error });
    }
  }
  return { parameters: ['Char'], returns: 'Boolean', evaluate };
}
