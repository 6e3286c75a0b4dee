import { Fault } from '../../diagnostics/fault';
import type { OutputNode, OutputPlan } from '../plan-types';
import { holds } from '../tree';
import { labelOf } from './names';
import { report, type Planner } from './planner';

/** A total in a formula covers input records, so it can differ from the sum of what is written. */
export function warnOfFilteredTotals(planner: Planner, output: OutputPlan): void {
  const nodes = [...output.nodes.values()];
  for (const { name, fedBy, scope, feeds, origin } of output.accumulators) {
    const [feed, another] = feeds;
    if (fedBy === 'own' || name === 'first' || name === 'rows' || !feed || another || feed.condition) continue;
    const isFilter = (node: OutputNode): boolean =>
      node.when !== undefined &&
      node.node !== scope &&
      holds(scope, node.node) &&
      node.drivers.some((driver) => holds(driver, feed.trigger));
    const writers = nodes.filter(
      (node) => node.kind === 'section' && holds(scope, node.node) && node.drivers.includes(feed.trigger),
    );
    const filter = nodes.find(isFilter);
    if (!filter || writers.some((writer) => !nodes.some((node) => isFilter(node) && holds(node.node, writer.node))))
      continue;
    const message = `this total includes records of ${labelOf(feed.trigger)} that the when of ${filter.node.code} keeps out of the output`;
    const hint = 'to total what is written, use control; or give the aggregate the same condition';
    report(planner, origin, new Fault('total-includes-filtered', message, { hint }), 'warning');
  }
}
