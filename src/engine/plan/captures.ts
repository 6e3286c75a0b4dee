// A capture is what a `by` group keeps of its first record.
import { leavesOf } from './dependencies';
import type { Formula } from './plan-types';

/** Whether it is known once a `by` group has begun: it reads only that group's first record, and parameters. */
export function isSettledAtStart(formula: Formula): boolean {
  return leavesOf(formula).every((leaf) => leaf.kind === 'cell' && (leaf.cell.kind === 'capture' || !leaf.cell.side));
}

/** The formula of the record at hand, where it speaks of the first record of a `by` group. */
export function withoutCaptures(formula: Formula): Formula {
  if (formula.kind === 'call') return { ...formula, arguments: formula.arguments.map(withoutCaptures) };
  const cell = formula.kind === 'leaf' && formula.leaf.kind === 'cell' ? formula.leaf.cell : undefined;
  return cell?.kind === 'capture' && cell.formula ? cell.formula : formula;
}
