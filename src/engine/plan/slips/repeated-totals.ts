import { Fault } from '../../../base/diagnostics/fault';
import { labelOf } from '../names';
import type { OutputPlan } from '../plan-types';
import { report, type Planner } from '../planner';
import { holds } from '../tree';

/** The aggregates that a repeated value changes. */
const COUNTING = ['SUM', 'COUNT', 'AVG', 'JOIN', 'occurrences'];

/** A total in a formula covers input records, those that `distinct` keeps out among them. */
export function warnOfRepeatedTotals(planner: Planner, { nodes, accumulators }: OutputPlan): void {
  const sections = [...nodes.values()].filter((node) => node.kind === 'section');
  if (!sections.some(({ distinct }) => distinct)) return;
  for (const { name, fedBy, scope, feeds, origin } of accumulators) {
    const trigger = feeds[0]?.trigger;
    if (fedBy === 'own' || !trigger || !COUNTING.includes(name)) continue;
    const writers = sections.filter(({ node, drivers }) => holds(scope, node) && drivers.includes(trigger));
    if (writers.length === 0 || !writers.every(({ distinct }) => distinct)) continue;
    const message = `this total includes records of ${labelOf(trigger)} that the distinct of ${writers[0]!.node.code} keeps out of the output`;
    const fault = new Fault('total-includes-filtered', message, { hint: 'to total what is written, use control' });
    report(planner, origin, fault, 'warning');
  }
}
