import { isExact } from '../../../base/values/value';
import type { Formula } from '../plan-types';

/** Whether two formulas over fields and constants are written alike. */
export function isSameFormula(one: Formula, other: Formula): boolean {
  if (one.kind === 'call' && other.kind === 'call') {
    const { length } = one.arguments;
    const isAlike = one.name === other.name && length === other.arguments.length;
    return isAlike && one.arguments.every((argument, index) => isSameFormula(argument, other.arguments[index]!));
  }
  if (one.kind === 'constant' && other.kind === 'constant') {
    const [left, right] = [one.value, other.value];
    return isExact(left) && isExact(right) ? left.units === right.units && left.scale === right.scale : left === right;
  }
  if (one.kind !== 'leaf' || other.kind !== 'leaf') return false;
  const [left, right] = [one.leaf, other.leaf];
  if (left.kind === 'decode' && right.kind === 'decode') return left.field === right.field;
  return left.kind === 'cell' && right.kind === 'cell' && left.cell === right.cell;
}
