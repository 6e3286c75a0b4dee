import type { Mode } from '../execute/passes';
import { hasLaterStreams } from '../plan/output-tree';
import type { Plan } from '../plan/plan-types';
import { declaresSeparators } from '../../formats/segments/separators';

/** With `inAnyPass`, also what only a pass that gathers totals keeps. */
function whyOutsideSlots(plan: Plan, inAnyPass: boolean = false): string | undefined {
  const nodes = plan.outputs.flatMap((output) => [...output.nodes.values()]);
  const names = [
    plan.reading,
    ...plan.outputs,
    ...nodes.flatMap((node) => (node.kind === 'group' && node.limit) || []),
  ].flatMap(({ accumulators }) =>
    accumulators.filter((each) => inAnyPass || each.readRunning).map((each) => each.name),
  );
  if (plan.reading.joins.length > 0 || plan.reading.indexed) return 'a join keeps its further inputs in one place';
  if (nodes.some((node) => node.kind === 'section' && node.distinct)) return 'distinct needs all values in one place';
  if (plan.outputs.some(hasLaterStreams)) return 'a second list needs all records in one place';
  if (names.includes('COUNTDISTINCT')) return 'COUNTDISTINCT needs all values in one place';
  if (names.includes('rows')) return 'a block that is filled by records needs them in one place';
  return undefined;
}

/** Whether computing values remembers more than the machine's state. */
export function keepsValuesOutsideSlots(plan: Plan): boolean {
  return whyOutsideSlots(plan) !== undefined;
}

/** Why a run cannot be shared among threads: it keeps something that is too large to hand from one to the next. */
export function whyNotShared(plan: Plan, mode: Mode): string | undefined {
  if (mode.faults === 'list') return 'listing faults goes through the file in order';
  if (mode.faults === 'reject' && plan.input.model.ignore) return 'rejects get their ignored characters back in order';
  if (plan.outputs.some((output) => output.root.limit)) return 'limit starts files in order';
  if (plan.outputs.some((output) => output.root.isKeyGroup)) return 'split sorts the records';
  if (plan.outputs.some((output) => output.sort)) return 'sort needs all records in one place';
  if (plan.outputs.some(({ layout }) => layout.format.isTree))
    return 'the elements of a document are opened and closed in order';
  if (plan.outputs.some(({ layout }) => layout.sections.some(declaresSeparators)))
    return 'separators hold from the record that declares them';
  if (plan.outputs.some((output) => output.wraps.size > 0)) return 'wrap counts records as it writes them';
  return whyOutsideSlots(plan);
}

/** Threads share only the pass that writes, but processes share all. */
export function canRunInRanges(plan: Plan, mode: Mode): boolean {
  return !whyNotShared(plan, mode) && !whyOutsideSlots(plan, true);
}
