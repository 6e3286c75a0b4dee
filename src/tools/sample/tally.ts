// An aggregate so far. A tally is never changed, so a record can be tried and then forgotten.
import type { AccumulatorName } from '../../engine/plan/plan-types';
import { add, divide } from '../../base/values/exact';
import { compareValues, isBlank } from '../../base/values/text';
import { isExact, whole, type Exact, type Value } from '../../base/values/value';

export interface Tally {
  count: number;
  value: Value;
}

export const NO_TALLY: Tally = { count: 0, value: null };

export function tallied(name: AccumulatorName, tally: Tally, value: Value): Tally {
  const count = tally.count + 1;
  if (name === 'occurrences' || name === 'first') return { count, value: tally.count === 0 ? value : tally.value };
  if (isBlank(value)) return tally;
  if (tally.count === 0 || name === 'LAST') return { count, value };
  if ((name === 'SUM' || name === 'AVG') && isExact(value)) return { count, value: add(tally.value as Exact, value) };
  const order = compareValues(value, tally.value);
  return { count, value: (name === 'MIN' && order < 0) || (name === 'MAX' && order > 0) ? value : tally.value };
}

export function resultOf(name: AccumulatorName, { count, value }: Tally): Value {
  if (name === 'occurrences' || name === 'COUNT') return whole(count);
  if (name === 'AVG') return isExact(value) ? divide(value, whole(count)) : null;
  return name === 'SUM' ? (value ?? whole(0)) : value;
}
