import { expect } from 'vitest';
import { read } from './harness';

/** Reads the input on both paths, whole and a byte at a time, and returns what they all agree on. */
export async function readAllWays(model, input, options = {}) {
  const expected = await read(model, input, { ...options, fast: false });
  for (const way of [{}, { chunk: 1, handOver: true }, { chunk: 7, views: true }]) {
    expect(await read(model, input, { ...options, ...way })).toEqual(expected);
  }
  return expected;
}

/** The rows of an input that must have no fault, each joined by `|`. */
export async function rowsOf(model, input, options = {}) {
  const { rows, faults, fatal } = await readAllWays(model, input, options);
  expect([...faults, fatal].filter(Boolean)).toEqual([]);
  return rows.map((row) => row.join('|'));
}

/** The first fault that an input has. */
export async function faultOf(model, input, options = {}) {
  const { faults, fatal } = await readAllWays(model, input, options);
  return faults[0] ?? fatal;
}
