// A SUM adds what was read, and the details may be written rounded. Whether the two differ, only the data can show,
// so a second total is kept of the rounded values.
import { compileNumberPattern } from '../../../base/values/number-pattern';
import { isExact, whole } from '../../../base/values/value';
import type { Syntax } from '../../../language/formula/expression';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field } from '../../../language/layout/layout';
import { append } from '../../collections';
import { addAccumulator, resultOf } from '../accumulators';
import { runAround, subjectsOf } from '../output-tree';
import type { Accumulator, Formula, OutputPlan } from '../plan-types';
import { check, NOWHERE, originOf } from '../planner';
import { holds } from '../tree';
import { isMeant, type SlipPlanner } from './slip-planner';
import { isSameFormula } from './same-formula';

/** The functions through which a total is still a total. */
const ADDITIVE = new Set(['+', '-', 'NEGATE', 'ABS', 'COALESCE', 'ROUND']);

/** The places that a field stores, if it fixes them. */
function storedPlaces(field: Field): number | undefined {
  const binary = binaryOptions(field);
  if (binary?.usage.endsWith('float')) return undefined;
  return field.model.scale ?? (binary && 0);
}

function writtenPlaces(field: Field): number | undefined {
  const { format } = field.model;
  const stored = storedPlaces(field);
  if (stored !== undefined || format === undefined) return stored;
  const { maximumPlaces, shift } = compileNumberPattern(format).positive;
  return maximumPlaces + shift;
}

function constantPlaces(formula: Formula | undefined): number {
  return formula?.kind === 'constant' && isExact(formula.value) ? Number(formula.value.units) : Infinity;
}

function mostPlaces(formula: Formula): number {
  if (formula.kind === 'constant') return isExact(formula.value) ? formula.value.scale : 0;
  if (formula.kind === 'leaf') {
    const { leaf } = formula;
    if (leaf.kind === 'cell' && leaf.cell.field?.derived !== undefined) return Infinity;
    const field = leaf.kind === 'cell' ? leaf.cell.field : leaf.kind === 'decode' ? leaf.field : undefined;
    return (field && storedPlaces(field)) ?? Infinity;
  }
  if (formula.name === 'ROUND') return constantPlaces(formula.arguments[1]);
  const places = formula.arguments.map(mostPlaces);
  if (formula.name === '*') return places.reduce((sum, each) => sum + each, 0);
  return ADDITIVE.has(formula.name) ? Math.max(...places) : Infinity;
}

/** The formula without a default or a rounding around it. */
function core(formula: Formula): Formula {
  const isWrapped =
    formula.kind === 'call' &&
    (formula.name === 'ROUND' || formula.name === 'COALESCE') &&
    formula.arguments.slice(1).every(({ kind }) => kind === 'constant');
  return isWrapped ? core(formula.arguments[0]!) : formula;
}

class RoundedTotals {
  /** The numeric fields that are written once for each occurrence of an input item. */
  private readonly details = new Map<object, Field[]>();

  constructor(
    private readonly planner: SlipPlanner,
    private readonly output: OutputPlan,
  ) {
    for (const field of output.values.keys()) {
      const node = output.nodes.get(field.section)!;
      if (field.type !== 'Numeric' || field.custom || field.derived !== undefined || runAround(node)) continue;
      for (const subject of subjectsOf(node)) append(this.details, subject, field);
    }
  }

  /** The value as the field writes it. */
  asWritten(field: Field, value: Formula): Formula {
    const places = writtenPlaces(field);
    if (places === undefined || places >= mostPlaces(value)) return value;
    const literals = [whole(places), field.style.rounding ?? 'half-up'].map((literal): Syntax => ({
      kind: 'literal',
      value: literal,
      span: NOWHERE,
    }));
    const operand: Syntax = { kind: 'source', index: 1, span: NOWHERE };
    const call: Syntax = { kind: 'call', name: 'ROUND', arguments: [operand, ...literals], span: NOWHERE };
    return check(this.planner, originOf(field.label, field.model), call, () => value);
  }

  /** The formula with each SUM taken over the details as they are written. `found` gets those details. */
  overDetails(formula: Formula, found: Field[]): Formula {
    if (formula.kind === 'call' && ADDITIVE.has(formula.name))
      return { ...formula, arguments: formula.arguments.map((argument) => this.overDetails(argument, found)) };
    if (formula.kind !== 'leaf' || formula.leaf.kind !== 'aggregate') return formula;
    const { accumulator, ahead } = formula.leaf;
    const detail = this.roundedDetail(accumulator);
    if (!detail) return formula;
    found.push(detail.field);
    const { side, scope, fedBy, origin, feeds } = accumulator;
    const [{ trigger, condition }] = feeds as [Accumulator['feeds'][number]];
    const feeder = [...this.output.inputFeeds].find(([, fed]) => fed.includes(feeds[0]!))![0];
    const intake = { name: 'SUM' as const, triggers: [trigger], values: [detail.value], condition };
    const twin = addAccumulator({ side, scope, fedBy, origin }, intake, feeder);
    twin.isAdvisory = true;
    return resultOf(twin, ahead);
  }

  /** The field that writes what a SUM adds, unless some field writes that unrounded. */
  private roundedDetail({ name, fedBy, feeds, scope }: Accumulator): { field: Field; value: Formula } | undefined {
    if (name !== 'SUM' || fedBy !== 'input') return undefined;
    const { trigger, values } = feeds[0]!;
    const added = values[0]!;
    const writers = (this.details.get(trigger) ?? []).flatMap((field) => {
      const { formula } = this.output.values.get(field)!;
      const isDriven = formula?.kind === 'leaf' && formula.leaf.kind === 'driven' ? formula.leaf.cases : undefined;
      const own = isDriven ? isDriven.get(trigger) : formula;
      if (!own || !holds(scope, field.section) || !isSameFormula(core(own), core(added))) return [];
      return [{ field, value: this.asWritten(field, own) }];
    });
    const keepsAll = ({ value }: { value: Formula }): boolean => mostPlaces(value) >= mostPlaces(added);
    return writers.some(keepsAll) ? undefined : writers[0];
  }
}

export function planRoundingDoubts(planner: SlipPlanner, output: OutputPlan): void {
  if (!output.accumulators.some(({ name, fedBy }) => name === 'SUM' && fedBy === 'input')) return;
  const totals = new RoundedTotals(planner, output);
  for (const [field, { formula }] of output.values) {
    const origin = originOf(field.label, field.model, 'formula');
    const isTotal = formula && field.type === 'Numeric' && !field.custom && !field.block && field.derived === undefined;
    if (!isTotal || isMeant(planner, 'total-differs-from-details', origin)) continue;
    const details: Field[] = [];
    const rounded = totals.overDetails(formula, details);
    if (details.length === 0) continue;
    const [total, ofDetails] = [totals.asWritten(field, formula), totals.asWritten(field, rounded)];
    append(output.doubts, field.section, { kind: 'rounded-total', origin, total, ofDetails, detail: details[0]! });
  }
}
