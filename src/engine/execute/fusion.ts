// When the pass before the main one can run within it, so that the input is read only once.
import { keepsValuesOutsideSlots, whyNotShared } from '../parallel/sharability';
import { isOutput } from '../plan/dependencies';
import { runAround } from '../plan/output-tree';
import type { Accumulator, OutputPlan, Plan } from '../plan/plan-types';
import { rejectUnitOf } from '../plan/reject-units';
import { repeatDepth } from '../plan/tree';
import { schedule, type Mode } from './passes';

/** See `lookahead.ts` and `retrying-runner.ts`. */
export type Fusion = 'lookahead' | 'retry';

function repeatsInFile({ side, scope }: Accumulator): boolean {
  if (!isOutput(side)) return repeatDepth(scope) > 0;
  const node = side.nodes.get(scope)!;
  return runAround(node) !== undefined || repeatDepth(node.subject) > 0;
}

/** Whether what is tried for a record, and how that ends, is the same whichever records before it are rejected. */
function treatsRecordsAlone({ nodes, fieldCells, presences }: OutputPlan): boolean {
  const carried = [...fieldCells.values(), [...presences.values()]].flat().filter((cell) => cell.carried);
  return (
    [...nodes.values()].every((node) => node.kind === 'section' || (!node.isKeyGroup && !node.node.model.choice)) &&
    carried.every(({ node }) => nodes.has(node!) && !rejectUnitOf(nodes.get(node!)!.subject))
  );
}

/** Whether writing meets every fault that validation would, and validation can start from the state of writing. */
function canRetry(plan: Plan, mode: Mode): boolean {
  return (
    !whyNotShared(plan, mode) &&
    plan.input.sections.every((section) => rejectUnitOf(section)?.kind !== 'group') &&
    plan.outputs.every(treatsRecordsAlone) &&
    [plan.reading, ...plan.outputs].every((side) => side.accumulators.every(({ readRunning }) => readRunning))
  );
}

export function fusionOf(plan: Plan, mode: Mode): Fusion | undefined {
  const [first, ...others] = schedule(plan, mode).filter((pass) => !pass.sorted);
  if (others.length !== 1 || plan.observer) return undefined;
  if (mode.faults === 'reject') return canRetry(plan, mode) ? 'retry' : undefined;
  // The end of a file suspends the program, which a lookahead does not provide for.
  if (plan.outputs.some(({ root }) => root.limit)) return undefined;
  const looksAhead = mode.faults === 'stop' && first!.gathers.every(repeatsInFile) && !keepsValuesOutsideSlots(plan);
  return looksAhead ? 'lookahead' : undefined;
}
