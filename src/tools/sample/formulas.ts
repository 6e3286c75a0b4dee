// The formulas of a plan, and the fields in them.
import type { Field } from '../../language/layout/layout';
import { checksOf } from '../losses/occurrences';
import { steeringOf } from '../../engine/trace/sources';
import type { Formula, InputPlan, Side } from '../../engine/plan/plan-types';
import { feedFormulas, isOutput } from '../../engine/plan/dependencies';

/** Those that decide which section a record is, and which fields it has. */
export function shapingFormulasOf({ conditions, presentIf, derivedCounts }: InputPlan): Formula[] {
  return [
    ...[...conditions.values()].flatMap((each) => [...each.values()]),
    ...presentIf.values(),
    ...derivedCounts.values(),
  ];
}

export function formulasOf(side: Side): Formula[] {
  return [
    ...[...side.steps.values()].flat().flatMap((step) => (step.kind === 'cell' ? (step.cell.formula ?? []) : [])),
    ...checksOf(side).flatMap(({ formula, actual }) => (actual ? [formula, actual] : [formula])),
    ...side.accumulators.flatMap(feedFormulas),
    ...(isOutput(side) ? steeringOf(side).filter((each) => each !== undefined) : shapingFormulasOf(side as InputPlan)),
  ];
}

/** The stored field that the formula is, if it is nothing more. */
export function fieldOf(formula: Formula): Field | undefined {
  if (formula.kind !== 'leaf') return undefined;
  const { leaf } = formula;
  if (leaf.kind === 'decode') return leaf.field;
  return leaf.kind === 'cell' && !leaf.cell.formula ? leaf.cell.field : undefined;
}
