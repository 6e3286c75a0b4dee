import type { Cell, Check, Formula, InputPlan, OutputPlan, Side, Step } from './plan-types';
import { feedFormulas, isOutput, leavesOf, steeringAt } from './dependencies';

function isDerived({ field }: Cell): boolean {
  return field?.derived !== undefined;
}

function formulasOfCheck({ formula, actual }: Check): (Formula | undefined)[] {
  return [formula, actual];
}

/** Every formula of a side, but those of derived fields. */
export function formulasOf(side: Side): (Formula | undefined)[] {
  const checks = [...side.steps.values()].flat().flatMap((step) => (step.kind === 'check' ? [step.check] : []));
  const own = [
    ...[...checks, ...[...side.closingChecks.values()].flat()].flatMap(formulasOfCheck),
    ...side.accumulators.flatMap(feedFormulas),
    ...side.presentIf.values(),
  ];
  if (!isOutput(side)) return own;
  const gates = [...side.nodes.values()].flatMap((node) =>
    node.kind === 'group' ? [...steeringAt(node), ...node.captures.map((cell) => cell.formula)] : steeringAt(node),
  );
  const keys = (side.sort ?? []).flatMap((level) => level.keys.map((key) => key.formula));
  const written = [...side.values.values()].filter((cell) => !isDerived(cell));
  return [...own, ...gates, ...keys, ...side.wraps.values(), ...written.map((cell) => cell.formula)];
}

function hasChecks({ field, formula }: Cell): boolean {
  const { required, pattern, values, value } = field!.model;
  return formula !== undefined && (required === true || (pattern ?? values ?? value) !== undefined);
}

/** Drops the derived fields that nothing uses or checks, and the values that only those read. */
export function dropUnused(input: InputPlan, outputs: OutputPlan[]): void {
  const used = new Set([...input.fieldCells.values()].flat().filter(hasChecks));
  const use = (formula: Formula | undefined): void => {
    for (const leaf of formula ? leavesOf(formula) : []) if (leaf.kind === 'cell') used.add(leaf.cell);
  };
  [input, ...outputs].flatMap(formulasOf).forEach(use);
  for (const conditions of input.conditions.values()) for (const condition of conditions.values()) use(condition);
  for (const { on } of input.joins) on.forEach(use);
  for (const count of input.derivedCounts.values()) use(count);
  for (const cell of used) use(cell.formula);
  for (const [field, cells] of input.fieldCells)
    input.fieldCells.set(
      field,
      cells.filter((cell) => used.has(cell)),
    );
  const isNeeded = (step: Step): boolean => step.kind !== 'cell' || !isDerived(step.cell) || used.has(step.cell);
  for (const { steps } of [input, ...outputs]) for (const [item, all] of steps) steps.set(item, all.filter(isNeeded));
}
