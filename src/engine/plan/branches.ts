// Which argument of `IF`, `SWITCH` or `COALESCE` is computed for which records.
import { callOf } from '../../language/formula/check';
import { isOutput, leavesOf } from './dependencies';
import type { Formula } from './plan-types';
import { NOWHERE } from './planner';

const call = (name: string, ...operands: Formula[]): Formula => callOf(name, operands, NOWHERE);

/** Whether it reads only input fields and parameters, and so can be computed wherever its record is at hand. */
function isOfInput(formula: Formula): boolean {
  return leavesOf(formula).every((leaf) =>
    leaf.kind === 'cell' ? !leaf.cell.side || !isOutput(leaf.cell.side) : leaf.kind === 'decode',
  );
}

function switchConditions([subject, ...parts]: Formula[], index: number): Formula[] {
  const cases = parts.filter((_, place) => place % 2 === 0 && place < parts.length - 1);
  const own = cases[Math.floor((index - 1) / 2)];
  if (own) return index % 2 === 0 ? [call('=', subject!, own)] : [];
  return index > 0 ? cases.map((other) => call('<>', subject!, other)) : [];
}

function conditionsFor(name: string, operands: Formula[], index: number): Formula[] {
  if (name === 'IF' && index > 0) return [index === 1 ? operands[0]! : call('NOT', operands[0]!)];
  if (name === 'COALESCE') return operands.slice(0, index).map((earlier) => call('ISEMPTY', earlier));
  return name === 'SWITCH' ? switchConditions(operands, index) : [];
}

/** What must hold for an argument of a call to be computed, as far as the input record tells. */
export function branchConditions({ name, arguments: operands }: Formula & { kind: 'call' }, index: number): Formula[] {
  return conditionsFor(name, operands, index).filter(isOfInput);
}
