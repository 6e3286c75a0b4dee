import { expect } from 'vitest';

export interface Case {
  name: string;
  layout: object;
  input: string | Uint8Array;
  options?: object;
  /** Of what `read` gives. Unless it names a fault, there must be none. */
  expected: object;
  /** What only the reader itself shows: the lines of the records, and which were held back. */
  inside?: object;
}

export const matching = (pattern: RegExp) => expect.stringMatching(pattern);
export const reads = (name, layout, input, rows, more = {}): Case => ({
  name,
  layout,
  input,
  expected: { rows },
  ...more,
});
export const refuses = (name, layout, input, fault, more = {}): Case => ({
  name,
  layout,
  input,
  expected: { fault },
  ...more,
});
