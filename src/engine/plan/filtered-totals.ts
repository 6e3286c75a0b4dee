import { Fault } from '../../base/diagnostics/fault';
import type { OutputGroup, OutputNode, OutputPlan } from './plan-types';
import { holds, type Item } from './tree';
import type { Site } from './formula-scope';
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

/** A section that is written for each input group looks as if its totals were those of that group. */
export function warnOfWideTotal({ node, subject, input, origin }: Site, group: OutputGroup, trigger: Item): void {
  const driver = node.drivers.find((item) => item.kind === 'group' && item !== trigger && holds(item, trigger));
  if (subject || node.kind !== 'section' || !driver || group.drivers.includes(driver)) return;
  const [name, scope] = [labelOf(driver), group.parent ? `one ${group.node.code}` : 'the whole file'];
  const hint = `to cover one ${name}, move each="${name}" to a group around ${node.node.code}${group.parent ? '' : '; if the file is meant, put FILE(...) around it'}`;
  const fault = new Fault('total-covers-more', `this aggregate covers ${scope}, not one ${name}`, { hint });
  report(input.planner, origin, fault, 'warning');
}
