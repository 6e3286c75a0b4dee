// `limit` on an output or one of its groups. Its aggregates are its own: they take in each record before the group does,
// so that the group can end before the record that would break the limit.
import { Fault } from '../../base/diagnostics/fault';
import type { Group, Layout } from '../../language/layout/layout';
import {
  describeAccumulator,
  isAggregate,
  isRunning,
  planIntake,
  resultOf,
  type AccumulatorIntake,
} from './accumulators';
import { feedFormulas, leavesOf } from './dependencies';
import { formulaScope } from './formula-scope';
import { labelOf } from './names';
import { ownScope } from './own-scope';
import type { Accumulator, Formula, Limit, OutputGroup } from './plan-types';
import { checkCondition, leafOf, originOf, parse, report, resolveShared, type PlannedCall } from './planner';
import { pointAt } from './references';
import { homeIn, type Site } from './site';
import { holds, type Item } from './tree';

/** What adds up the results of an aggregate for several whole groups. */
const OF_PARTS: Record<string, AccumulatorIntake['name']> = { SUM: 'SUM', COUNT: 'SUM', MIN: 'MIN', MAX: 'MAX' };

function ownerOf(output: Layout, group: Group): Group['model'] | Layout['model'] {
  return group.parent ? group.model : output.model;
}

export function planLimit(outer: Site, group: OutputGroup): Limit | undefined {
  const { planner, side } = outer.output;
  const owner = ownerOf(side.layout, group.node);
  if (owner.limit === undefined) return undefined;
  const origin = originOf(group.parent ? group.node.code : 'limit', owner, 'limit');
  const site = { ...outer, origin };
  const accumulators: Accumulator[] = [];
  const mistakes = planner.diagnostics.length;
  const condition = checkCondition(planner, origin, parse(planner, origin, owner.limit), (syntax) => {
    if (syntax.kind !== 'call' || !isAggregate(syntax.name) || isRunning(syntax)) {
      const shared = resolveShared(planner, syntax);
      if (shared) return shared;
      throw notOnAggregates();
    }
    accumulators.push(describeAccumulator(homeIn(site, group), intakeOf(site, group, syntax)));
    return resultOf(accumulators.at(-1)!, false);
  });
  if (accumulators.length === 0 && planner.diagnostics.length === mistakes) report(planner, origin, notOnAggregates());
  const shared = leavesOf(condition).flatMap((leaf): Formula[] =>
    leaf.kind === 'cell' ? [leafOf(leaf, undefined)] : [],
  );
  return {
    text: owner.limit,
    origin,
    condition,
    accumulators,
    reads: [...shared, ...accumulators.flatMap(feedFormulas)],
  };
}

function notOnAggregates(): Fault {
  return new Fault('not-available', 'a limit is a condition on aggregates and parameters alone', {
    hint: 'write one such as COUNT(entry) <= 500 AND SUM(Amount) <= param|Cap',
  });
}

function intakeOf(site: Site, group: OutputGroup, call: PlannedCall): AccumulatorIntake {
  const { input, origin } = site;
  const { drivers } = group;
  const intake = planIntake(call, {
    planner: input.planner,
    origin,
    layout: input.side.layout,
    near: drivers.length === 1 ? drivers : [],
    fallback: () => drivers[0],
    at: (subject) => formulaScope({ ...site, node: group.parent ?? group, subject }),
  });
  const trigger = intake.triggers[0]!;
  if (drivers.some((driver) => isTakenWith(driver, trigger))) return intake;
  const whole = drivers.find((driver) => holds(driver, trigger));
  const name = OF_PARTS[call.name];
  if (whole && name) return { name, triggers: [whole], values: [ownScope(input, pointAt(origin, whole, true))(call)] };
  const places = drivers.map(labelOf).join(' or ');
  const message = `it can start anew only before a ${places}, so ${call.name} cannot cover ${labelOf(trigger)} here`;
  const hint = whole
    ? `use ${Object.keys(OF_PARTS).join(', ')}`
    : `cover ${places}, or list ${labelOf(trigger)} in each`;
  throw new Fault('outside-scope', message, { hint });
}

/** Whether the occurrences of `trigger` are at hand when `driver` starts. */
export function isTakenWith(driver: Item, trigger: Item): boolean {
  return driver === trigger || (driver.kind !== 'group' && holds(driver, trigger));
}
