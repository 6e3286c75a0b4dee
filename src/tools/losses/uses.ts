// Which fields a formula rests on.
import type { Field, Section } from '../../language/layout/layout';
import type { Cell, Formula, OutputPlan, Plan } from '../../engine/plan/plan-types';
import { feedFormulas, leavesOf } from '../../engine/plan/dependencies';

/** What computes a cell. A value that is collected for a repetition has its formula in the feed that collects it. */
export function formulaOfCell({ outputs }: Plan, cell: Cell): Formula | undefined {
  if (cell.kind !== 'collected') return cell.formula;
  for (const source of outputs.flatMap(({ blockSources }) => [...blockSources.values()])) {
    if (source?.kind === 'rows' && source.cells.includes(cell))
      return source.accumulator.feeds[0]!.values[source.cells.indexOf(cell)];
  }
  return undefined;
}

/**
 * The fields that formulas read, and the sections that they read whole with `LINE()`. With `deep`, also those behind
 * the computed ones among them.
 */
export function readBy(plan: Plan, formulas: (Formula | undefined)[], deep: boolean): Set<Field | Section> {
  const found = new Set<Field | Section>();
  const seen = new Set<object>();
  const visit = (formula: Formula | undefined): void => {
    if (!formula || seen.has(formula)) return;
    seen.add(formula);
    for (const leaf of leavesOf(formula)) {
      if (leaf.kind === 'decode') found.add(leaf.field);
      if (leaf.kind === 'line') found.add(leaf.section);
      if (leaf.kind === 'aggregate') feedFormulas(leaf.accumulator).forEach(visit);
      if (leaf.kind !== 'cell') continue;
      if (leaf.cell.field) found.add(leaf.cell.field);
      if (deep || !leaf.cell.field) visit(formulaOfCell(plan, leaf.cell));
    }
  };
  formulas.forEach(visit);
  return found;
}

export function fieldsReadBy(plan: Plan, formulas: (Formula | undefined)[], deep: boolean): Field[] {
  return [...readBy(plan, formulas, deep)].filter((each) => each.kind === 'field');
}

/** The formulas that decide which records an output has, and in what order. */
export function steeringOf({ nodes, sort = [] }: OutputPlan): (Formula | undefined)[] {
  return [
    ...[...nodes.values()].flatMap((node) => [node.when, node.kind === 'group' ? node.key : undefined]),
    ...sort.flatMap(({ keys }) => keys.map(({ formula }) => formula)),
  ];
}
