// The formulas of a plan, and the fields in them.
import type { Field, Section } from '../../language/layout/layout';
import { entryOf, memoized } from '../../engine/collections';
import { checksOf } from '../losses/occurrences';
import { readBy, steeringOf } from '../../engine/trace/sources';
import type { Formula, InputPlan, Plan, Side } from '../../engine/plan/plan-types';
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

const partsByFormula = memoized((_plan: Plan) => new Map<Formula, (Field | Section)[]>());

/** The fields, and the sections read whole, that a formula rests on. A search asks this at every step. */
export function partsBehind(plan: Plan, formula: Formula): readonly (Field | Section)[] {
  return entryOf(partsByFormula(plan), formula, () => [...readBy(plan, [formula], true)]);
}
