// The passes that a run makes. Most templates need only the main one.
import type { Accumulator, OutputPlan, Plan, Side } from '../plan/plan-types';
import { inRounds } from '../plan/dependencies';

/** What about a job changes its programs. */
export interface Mode {
  /** `reject` sets bad records aside; `list` goes on after any fault, to report them all. */
  faults: 'stop' | 'reject' | 'list';
  amounts: boolean;
  fastRoute: boolean;
}

export interface Pass {
  /**
   * `gather` finds the totals that are needed before their records are read. `screen` finds the records to reject, so
   * that no total ever has to be taken back. `write` verifies and writes. `skim` only keeps up the state that `write`
   * would, for a stretch that another thread writes.
   */
  kind: 'gather' | 'screen' | 'write' | 'skim';
  /** It goes through this output's sorted records, not through the input. */
  sorted?: OutputPlan;
  gathers: Accumulator[];
  /** The rejects are known, and are passed over. */
  screened: boolean;
}

function gathering(sides: Side[], screened: boolean, sorted?: OutputPlan): Pass[] {
  const ahead = sides.flatMap((side) => side.accumulators.filter((accumulator) => accumulator.readAhead));
  return inRounds(ahead).rounds.map((gathers) => ({ kind: 'gather', gathers, screened, sorted }));
}

export function schedule(plan: Plan, mode: Mode): Pass[] {
  const screened = mode.faults === 'reject';
  const unsorted = plan.outputs.filter((output) => !output.sort);
  const before: Pass[] = screened
    ? [
        ...gathering([plan.reading], false),
        { kind: 'screen', gathers: [], screened: false },
        ...gathering(unsorted, true),
      ]
    : gathering([plan.reading, ...unsorted], false);
  const after = plan.outputs
    .filter((output) => output.sort)
    .flatMap((sorted): Pass[] => [
      ...gathering([sorted], screened, sorted),
      { kind: 'write', gathers: [], screened, sorted },
    ]);
  return [...before, { kind: 'write', gathers: [], screened }, ...after];
}
