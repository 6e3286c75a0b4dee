// The passes that a run makes. Most templates need only the main one.
import type { Accumulator, OutputPlan, Plan, Side } from '../plan/plan-types';
import { inRounds, isFirstKept } from '../plan/dependencies';

/** What about a job changes its programs. */
export interface Mode {
  /** `reject` sets bad records aside; `list` goes on after any fault, to report them all. */
  faults: 'stop' | 'reject' | 'list';
  amounts: boolean;
  fastPath: boolean;
}

export interface Pass {
  /**
   * `gather` finds the totals that are needed before their records are read. `validate` finds the records to reject, so
   * that no total ever has to be taken back. `write` verifies and writes. `prescan` only keeps up the state that `write`
   * would, for a chunk that another thread writes.
   */
  kind: 'gather' | 'validate' | 'write' | 'prescan';
  /** It goes through this output's sorted records, not through the input. */
  sorted?: OutputPlan;
  gathers: Accumulator[];
  /** The rejects are known, and are passed over. */
  validated: boolean;
  /** It gathers nothing, and only has the entries of joins fetched: see `prefetching-runner.ts`. */
  prefetches?: boolean;
}

/** A slice can be gone over twice only if all that reading it changes is in the machine's state. */
export function prefetchingPass({ reading, input }: Plan): Pass | undefined {
  const isInSlots = reading.accumulators.every(({ name, readAhead }) => !readAhead && name !== 'COUNTDISTINCT');
  if (reading.joins.length === 0 || !isInSlots || input.model.ignore) return undefined;
  return { kind: 'gather', gathers: [], validated: false, prefetches: true };
}

function readAheadIn(sides: Side[]): Accumulator[] {
  return sides.flatMap((side) => side.accumulators.filter((accumulator) => accumulator.readAhead));
}

function gathering(ahead: Accumulator[], validated: boolean, sorted?: OutputPlan): Pass[] {
  return inRounds(ahead).rounds.map((gathers) => ({ kind: 'gather', gathers, validated, sorted }));
}

export function schedule(plan: Plan, mode: Mode): Pass[] {
  const validated = mode.faults === 'reject';
  const unsorted = plan.outputs.filter((output) => !output.sort);
  const [ofInput, ofOutputs] = [readAheadIn([plan.reading]), readAheadIn(unsorted)];
  const before: Pass[] = validated
    ? [
        ...gathering(
          ofInput.filter((each) => !isFirstKept(each)),
          false,
        ),
        { kind: 'validate', gathers: [], validated: false },
        ...gathering([...ofInput.filter(isFirstKept), ...ofOutputs], true),
      ]
    : gathering([...ofInput, ...ofOutputs], false);
  const after = plan.outputs
    .filter((output) => output.sort)
    .flatMap((sorted): Pass[] => [
      ...gathering(readAheadIn([sorted]), validated, sorted),
      { kind: 'write', gathers: [], validated, sorted },
    ]);
  return [...before, { kind: 'write', gathers: [], validated }, ...after];
}
