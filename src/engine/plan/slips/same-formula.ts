import { isExact } from '../../../base/values/value';
import type { Accumulator, Formula } from '../plan-types';

/** Whether two formulas over fields, constants and totals are written alike. */
export function isSameFormula(one: Formula, other: Formula): boolean {
  if (one.kind === 'call' && other.kind === 'call') {
    if (one.name !== other.name || one.table !== other.table) return false;
    const commutes = one.name === '*' || one.name === '+';
    return (
      areSame(one.arguments, other.arguments) || (commutes && areSame(one.arguments.toReversed(), other.arguments))
    );
  }
  if (one.kind === 'constant' && other.kind === 'constant') {
    const [left, right] = [one.value, other.value];
    return isExact(left) && isExact(right) ? left.units === right.units && left.scale === right.scale : left === right;
  }
  if (one.kind !== 'leaf' || other.kind !== 'leaf') return false;
  const [left, right] = [one.leaf, other.leaf];
  if (left.kind === 'decode' && right.kind === 'decode') return left.field === right.field;
  if (left.kind === 'aggregate' && right.kind === 'aggregate')
    return left.accumulator.scope === right.accumulator.scope && takeInAlike(left.accumulator, right.accumulator);
  return left.kind === 'cell' && right.kind === 'cell' && left.cell === right.cell;
}

function areSame(some: Formula[], others: Formula[]): boolean {
  return some.length === others.length && some.every((one, index) => isSameFormula(one, others[index]!));
}

/** Whether two aggregates differ in nothing but their scope. */
export function takeInAlike(one: Accumulator, other: Accumulator): boolean {
  const isAlike = one.name === other.name && one.fedBy === other.fedBy && one.feeds.length === other.feeds.length;
  return (
    isAlike &&
    one.feeds.every(({ trigger, values, condition }, index) => {
      const feed = other.feeds[index]!;
      const conditions = [condition, feed.condition].map((each) => (each ? [each] : []));
      return trigger === feed.trigger && areSame(values, feed.values) && areSame(conditions[0]!, conditions[1]!);
    })
  );
}
