// Keeps amounts small enough that their totals fit the controls.
import type { Field } from '../../language/layout/layout';
import { capacityOf, declaredRange } from '../losses/capacity';
import { checksOf, mostRepetitions } from '../losses/occurrences';
import { greatest, isUnbounded, least, stepOf, within, ZERO, type Range } from '../../language/formula/range';
import { fieldsReadBy } from '../../engine/trace/sources';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { lineage } from '../../engine/plan/tree';
import { compareExact, divide, negate, roundExact, shiftExact } from '../../base/values/exact';
import { whole, type Exact } from '../../base/values/value';
import type { ValueBounds } from './field-values';

export const MOST_REPETITIONS = 4;

/** For each field that is added up, the room in the smallest control that it goes into. */
function totalsOf(plan: Plan): Map<Field, Range> {
  const totals = new Map<Field, Range>();
  const controls = new Map(
    checksOf(plan.reading).flatMap(({ kind, field, formula }) => (kind === 'control' ? [[field!, formula]] : [])),
  );
  const visit = (formula: Formula, room: Range, open: Field[]): void => {
    if (formula.kind === 'call' && formula.name !== 'MOD')
      for (const operand of formula.arguments) visit(operand, room, open);
    const leaf = formula.kind === 'leaf' ? formula.leaf : undefined;
    if ((leaf?.kind !== 'aggregate' && leaf?.kind !== 'repetitions') || leaf.accumulator.name !== 'SUM') return;
    for (const field of fieldsReadBy(
      plan,
      leaf.accumulator.feeds.flatMap(({ values }) => values),
      true,
    )) {
      if (controls.has(field) && !open.includes(field)) visit(controls.get(field)!, room, [...open, field]);
      totals.set(field, within(room, { low: totals.get(field)?.low, high: totals.get(field)?.high }));
    }
  };
  for (const [field, formula] of controls)
    visit(formula, capacityOf({ ...field, type: 'Numeric' }, plan.input, plan.limits), [field]);
  return totals;
}

/** `caution` takes digits off the amounts, for another try after a total did not fit. */
export function boundsFinder(
  plan: Plan,
  records: number,
  boundaries: boolean,
  caution: number,
): (field: Field) => ValueBounds {
  const totals = totalsOf(plan);
  return (field) => {
    const range = declaredRange(field, plan.input, plan.limits);
    const total = totals.get(field);
    if (!total || field.type !== 'Numeric' || isUnbounded(total.high)) return { range, peaks: [], boundaries };
    const blocks = lineage(field.block ?? field.section).filter((item) => item.kind === 'block');
    const times = blocks.reduce(
      (product, block) =>
        product * (block.repeat.kind === 'count' ? mostRepetitions(plan, plan.reading, block) : MOST_REPETITIONS),
      2 * (records + 1),
    );
    const share = (bound: Exact): Exact =>
      roundExact(shiftExact(divide(bound, whole(times)), -caution), Math.max(range.places, 0), 'down');
    const high = least(range.high, greatest(share(total.high), caution > 2 ? ZERO : stepOf(range.places)));
    const low = greatest(range.low, share(total.low), negate(high));
    const mayPeak =
      caution === 0 &&
      compareExact(high, range.high) < 0 &&
      compareExact(range.high, divide(total.high, whole(4))) <= 0;
    return { range: { ...range, low, high }, peaks: mayPeak ? [range.high] : [], boundaries };
  };
}
