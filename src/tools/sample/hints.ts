// What formulas suggest about values: a field that is compared with 'C' should sometimes be C, and one that a mapping
// reads as a date should be a date.
import type { Field, Section } from '../../language/layout/layout';
import { fieldsReadBy } from '../../engine/trace/sources';
import { append } from '../../engine/collections';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { leavesOf } from '../../engine/plan/dependencies';
import { whole, type Value } from '../../base/values/value';
import { fieldOf, formulasOf, shapingFormulasOf } from './formulas';

export type Hint = { field: Field } & (
  | { kind: 'values'; formula: Formula; values: Value[]; likelihood: number }
  /** A call that must not refuse its argument. */
  | { kind: 'accepted'; formula: Formula }
);

const READERS = ['NUMBER', 'DATE', 'BOOLEAN', 'LOOKUP', 'LUHN', 'MOD11', 'MOD97', 'ABACHECK', '/'];

export function hintsOf(plan: Plan): Map<Section, Hint[]> {
  const hints = new Map<Section, Hint[]>();
  const lows = new Map<Section, Hint[]>();
  /** The field that a formula is about, if it reads only one record of the input. */
  const subjectOf = (formula: Formula): Field | undefined => {
    const fields = fieldsReadBy(plan, [formula], true);
    const section = fields[0]?.section;
    const isPlain = leavesOf(formula).every(
      (leaf) => leaf.kind === 'decode' || (leaf.kind === 'cell' && leaf.cell.side === plan.reading),
    );
    return isPlain && fields.every((field) => field.section === section)
      ? fields.find((field) => field.derived === undefined)
      : undefined;
  };
  const suggest = (formula: Formula, others: Formula[], likelihood: number): void => {
    const values = others.flatMap((each) => (each.kind === 'constant' && each.value !== null ? [each.value] : []));
    const field = values.length > 0 ? subjectOf(formula) : undefined;
    if (!field) return;
    const known = hints
      .get(field.section)
      ?.find(
        (hint) =>
          hint.kind === 'values' && hint.field === field && hint.formula.kind === 'leaf' && formula.kind === 'leaf',
      );
    if (known?.kind === 'values') known.values.push(...values);
    else
      append(hints, field.section, {
        kind: 'values',
        field,
        formula,
        values,
        likelihood: field.type === 'Char' ? likelihood : likelihood ** 2,
      });
  };
  /** A field that must exceed the one before starts lowest, and is raised just enough. At random it would run out. */
  const startLow = (formula: Formula, bound: Formula): void => {
    const field = fieldOf(formula);
    if (!field || !leavesOf(bound).some((leaf) => leaf.kind === 'aggregate' && leaf.accumulator.name === 'PREVIOUS'))
      return;
    const lowest = field.type === 'Numeric' ? whole(1) : '1'.padStart(field.size ?? 9, '0');
    if (field.type !== 'Date')
      append(lows, field.section, { kind: 'values', field, formula, values: [lowest], likelihood: 1 });
  };
  const visit = (formula: Formula, likelihood: number, isCertain: boolean): void => {
    if (formula.kind !== 'call') return;
    const { name, arguments: operands } = formula;
    const [first, ...others] = operands as [Formula, ...Formula[]];
    if (['=', '<>', 'IN'].includes(name)) suggest(first, others, likelihood);
    if (name === '<=' || name === '>') startLow(first, others[0]!);
    if (name === 'SWITCH')
      suggest(
        first,
        others.slice(0, -1).filter((_, index) => index % 2 === 0),
        likelihood,
      );
    const field = isCertain && READERS.includes(name) ? subjectOf(formula) : undefined;
    operands.forEach((each, index) =>
      visit(each, likelihood, isCertain && (index === 0 || (name !== 'IF' && name !== 'SWITCH'))),
    );
    if (field) append(hints, field.section, { kind: 'accepted', field, formula });
  };
  for (const formula of shapingFormulasOf(plan.reading)) visit(formula, 0.8, false);
  for (const formula of [plan.reading, ...plan.outputs].flatMap(formulasOf)) visit(formula, 0.4, true);
  for (const list of hints.values())
    list.sort((left, right) => Number(left.kind === 'accepted') - Number(right.kind === 'accepted'));
  for (const [section, list] of lows) for (const hint of list) append(hints, section, hint);
  return hints;
}
