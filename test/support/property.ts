/** Options for fast-check: seeded and quick, unless PROPERTY_RUNS multiplies the runs or PROPERTY_SEED picks others. */
export function runs(count: number) {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? 20261221),
    numRuns: Math.ceil(count * Number(process.env.PROPERTY_RUNS ?? 1)),
  };
}
