/** Options for fast-check: seeded, and half of `count` runs unless PROPERTY_RUNS gives another factor; PROPERTY_SEED picks others. */
export function runs(count: number) {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? 20261221),
    numRuns: Math.ceil(count * Number(process.env.PROPERTY_RUNS ?? 0.5)),
  };
}
