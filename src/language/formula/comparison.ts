import { Outcome } from '../../vm/kernel/shared/formula-descriptors';
import { compareValues } from '../../base/values/text';
import { isExact, isMoment, type Value, type ValueType } from '../../base/values/value';
import { refuseKeptText } from './functions/arguments';

export const SAME = Outcome.Equal | Outcome.BothEmpty;

/** The outcomes for which each comparison holds. */
export const COMPARISONS: ReadonlyMap<string, number> = new Map([
  ['=', SAME],
  ['<>', Outcome.Any ^ SAME],
  ['<', Outcome.Less],
  ['<=', Outcome.Less | Outcome.Equal],
  ['>', Outcome.Greater],
  ['>=', Outcome.Greater | Outcome.Equal],
]);

/** The comparison that holds where this one does not, between values that are not empty. */
export const OPPOSITES: Record<string, string> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '=': '<>', '<>': '=' };

export function typeOfValue(value: Value): ValueType | undefined {
  if (isExact(value)) return 'Numeric';
  if (isMoment(value)) return 'Date';
  if (typeof value === 'string') return 'Char';
  return typeof value === 'boolean' ? 'Boolean' : undefined;
}

export function compare(left: Value, right: Value): Outcome {
  if (left === null || right === null) return left === right ? Outcome.BothEmpty : Outcome.OneEmpty;
  refuseKeptText(left, typeOfValue(right)!);
  refuseKeptText(right, typeOfValue(left)!);
  const order = compareValues(left, right);
  if (order === 0) return Outcome.Equal;
  return order < 0 ? Outcome.Less : Outcome.Greater;
}
