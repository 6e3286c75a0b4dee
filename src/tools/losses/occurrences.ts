// How often the parts of a file can occur.
import type { Block, Node } from '../../language/layout/layout';
import { isOutput } from '../../engine/plan/dependencies';
import type { Accumulator, Check, Plan, Side } from '../../engine/plan/plan-types';
import { holds, isOmitted, lineage, pathFrom, type Item } from '../../engine/plan/tree';
import { valueToText } from '../../base/values/text';
import { declaredRange } from './capacity';

export function checksOf({ steps, closingChecks }: Side): Check[] {
  const inRecords = [...steps.values()].flat().flatMap((step) => (step.kind === 'check' ? [step.check] : []));
  return [...inRecords, ...[...closingChecks.values()].flat()];
}

export function mostRepetitions({ limits }: Plan, { layout }: Side, { repeat }: Block): number {
  if (repeat.kind !== 'field') return repeat.kind === 'count' ? repeat.count : repeat.kind === 'once' ? 1 : Infinity;
  return repeat.max ?? Number(valueToText(declaredRange(repeat.field, layout, limits).high));
}

/** A control that counts records also bounds them: three digits allow 999. */
function countedAtMost({ reading, input, limits }: Plan, scope: Item, trigger: Item): number {
  const bounds = checksOf(reading).map(({ kind, formula, field }) => {
    if (kind !== 'control' || formula.kind !== 'leaf' || formula.leaf.kind !== 'aggregate') return Infinity;
    const { name, feeds, scope: covered } = formula.leaf.accumulator;
    const counts =
      name === 'records'
        ? trigger.kind !== 'block'
        : name === 'occurrences' && feeds.some((feed) => feed.trigger === trigger && !feed.condition);
    if (!counts || !holds(covered, scope)) return Infinity;
    return Number(valueToText(declaredRange({ ...field!, type: 'Numeric' }, input, limits).high));
  });
  return Math.min(...bounds);
}

/** The most times that `trigger` occurs in one `scope` of the same side. */
export function mostIn(plan: Plan, side: Side, scope: Item, trigger: Item): number {
  if (isOmitted(trigger)) return 0;
  const times = (item: Item): number => (item.kind === 'block' ? mostRepetitions(plan, side, item) : item.max);
  const declared = pathFrom(scope, trigger).reduce((product, item) => product * times(item), 1) || 0;
  if (!isOutput(side)) return Math.min(declared, countedAtMost(plan, scope, trigger));
  if (trigger.kind === 'block' || declared <= 1) return declared;
  const { drivers } = lineage(trigger)
    .map((item) => side.nodes.get(item as Node)!)
    .find((node) => node.drivers.length > 0) ?? { drivers: [] };
  const driven = drivers.reduce(
    (sum, driver) => sum + mostIn(plan, plan.reading, inputScope(plan, side, scope as Node, driver), driver),
    0,
  );
  return drivers.length > 0 ? Math.min(declared, driven) : declared;
}

/** The part of the input that an output's group covers. */
function inputScope(plan: Plan, side: Side, scope: Node, trigger: Item): Item {
  const node = isOutput(side) ? side.nodes.get(scope) : undefined;
  const isOwn = node?.kind === 'group' && !node.isKeyGroup && holds(node.subject, trigger);
  return isOwn ? node.subject : plan.input.root;
}

export function mostFed(plan: Plan, { side, scope, fedBy }: Accumulator, trigger: Item, from?: Item): number {
  if (from) return mostIn(plan, plan.reading, from, trigger);
  if (fedBy === 'own') return mostIn(plan, side, scope, trigger);
  return mostIn(plan, plan.reading, inputScope(plan, side, scope, trigger), trigger);
}

export function fewestRecords(node: Node): number {
  if (node.kind === 'section') return 1;
  const counts = node.children.map((child) => (isOmitted(child) ? 0 : child.min * fewestRecords(child)));
  return node.model.choice ? Math.min(...counts) : counts.reduce((sum, count) => sum + count, 0);
}
