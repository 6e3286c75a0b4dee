// Which fields a formula rests on.
import type { Field, Section } from '../../language/layout/layout';
import type { Cell, Formula, OutputPlan, Plan } from '../plan/plan-types';
import { feedFormulas, leavesOf, steeringAt } from '../plan/dependencies';

/** What computes a cell. A value that is collected for a repetition has its formula in the feed that collects it. */
export function formulaOfCell({ outputs }: Plan, cell: Cell): Formula | undefined {
  if (cell.kind !== 'collected') return cell.formula;
  for (const source of outputs.flatMap(({ blockSources }) => [...blockSources.values()])) {
    if (source?.kind === 'rows' && source.cells.includes(cell))
      return source.accumulator.feeds[0]!.values[source.cells.indexOf(cell)];
  }
  return undefined;
}

export interface ValueSource {
  /** A field, or a section that is read whole with `LINE()`. */
  part: Field | Section;
  /** It is read through an aggregate. */
  isTotal: boolean;
}

/** What formulas read, in order, and each once. With `deep`, also what stands behind the computed fields among it. */
export function sourcesOf(plan: Plan, formulas: (Formula | undefined)[], deep: boolean): ValueSource[] {
  const found: ValueSource[] = [];
  const [direct, totalled] = [new Set<object>(), new Set<object>()];
  const visit = (formula: Formula | undefined, isTotal: boolean): void => {
    const seen = isTotal ? totalled : direct;
    const add = (part: Field | Section): unknown => seen.has(part) || (seen.add(part), found.push({ part, isTotal }));
    if (!formula || seen.has(formula)) return;
    seen.add(formula);
    for (const leaf of leavesOf(formula)) {
      if (leaf.kind === 'decode') add(leaf.field);
      if (leaf.kind === 'line') add(leaf.section);
      if (leaf.kind === 'aggregate') for (const fed of feedFormulas(leaf.accumulator)) visit(fed, true);
      if (leaf.kind !== 'cell') continue;
      if (leaf.cell.field) add(leaf.cell.field);
      if (deep || !leaf.cell.field) visit(formulaOfCell(plan, leaf.cell), isTotal);
    }
  };
  for (const formula of formulas) visit(formula, false);
  return found;
}

export function readBy(plan: Plan, formulas: (Formula | undefined)[], deep: boolean): Set<Field | Section> {
  return new Set(sourcesOf(plan, formulas, deep).map(({ part }) => part));
}

export function fieldsReadBy(plan: Plan, formulas: (Formula | undefined)[], deep: boolean): Field[] {
  return [...readBy(plan, formulas, deep)].filter((each) => each.kind === 'field');
}

/** The formulas that decide which records an output has, and in what order. */
export function steeringOf({ nodes, sort = [] }: OutputPlan): (Formula | undefined)[] {
  return [
    ...[...nodes.values()].flatMap(steeringAt),
    ...sort.flatMap(({ keys }) => keys.map(({ formula }) => formula)),
  ];
}
