// A SUM adds what was read, and the details may be written rounded. Whether the two differ, only the data can show,
// so a second total is kept of the rounded values. Rounded subtotals are treated likewise.
import { compileNumberPattern } from '../../../base/values/number-pattern';
import { isExact, whole } from '../../../base/values/value';
import type { Syntax } from '../../../language/formula/expression';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field, Node } from '../../../language/layout/layout';
import { append } from '../../collections';
import { addAccumulator, resultOf } from '../accumulators';
import { leavesOf } from '../dependencies';
import { runAround, subjectsOf } from '../output-tree';
import type { Accumulator, Formula, Leaf, OutputPlan } from '../plan-types';
import { cellValue, check, NOWHERE, originOf } from '../planner';
import { holds, type Item } from '../tree';
import { isSameFormula, takeInAlike } from './same-formula';
import { isMeant, type SlipPlanner } from './slip-planner';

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
    if (leaf.kind === 'aggregate' && leaf.accumulator.name === 'SUM')
      return mostPlaces(leaf.accumulator.feeds[0]!.values[0]!);
    if (leaf.kind === 'cell' && leaf.cell.field?.derived !== undefined) return Infinity;
    const field = leaf.kind === 'cell' ? leaf.cell.field : leaf.kind === 'decode' ? leaf.field : undefined;
    return (field && storedPlaces(field)) ?? Infinity;
  }
  if (formula.name === 'ROUND') return constantPlaces(formula.arguments[1]);
  const places = formula.arguments.map(mostPlaces);
  if (formula.name === '*') return places.reduce((sum, each) => sum + each, 0);
  return formula.descriptor.keepsPlaces ? Math.max(...places) : Infinity;
}

/** The formula without a default or a rounding around it. */
function core(formula: Formula): Formula {
  const isWrapped =
    formula.kind === 'call' &&
    formula.descriptor.refines &&
    formula.arguments.slice(1).every(({ kind }) => kind === 'constant');
  return isWrapped ? core(formula.arguments[0]!) : formula;
}

/** A `SUM` of input, perhaps multiplied or divided by what is the same all through a run. */
interface Sum {
  accumulator: Accumulator;
  ahead: boolean;
  /** What each record adds to the result. */
  added: Formula;
}

function sumIn(formula: Formula): Sum | undefined {
  if (formula.kind === 'leaf' && formula.leaf.kind === 'aggregate') {
    const { accumulator, ahead } = formula.leaf;
    const isSum = accumulator.name === 'SUM' && accumulator.fedBy === 'input' && accumulator.feeds.length === 1;
    return isSum ? { accumulator, ahead, added: accumulator.feeds[0]!.values[0]! } : undefined;
  }
  if (formula.kind !== 'call' || (formula.name !== '*' && formula.name !== '/')) return undefined;
  const [varying, other] = formula.arguments.filter((operand) => !leavesOf(operand).every(isShared));
  const sum =
    varying && !other && (formula.name === '*' || varying === formula.arguments[0]) ? sumIn(varying) : undefined;
  const operands = formula.arguments.map((operand) => (sum && operand === varying ? sum.added : operand));
  return sum && { ...sum, added: { ...formula, arguments: operands } };
}

const isShared = (leaf: Leaf): boolean => leaf.kind === 'cell' && !leaf.cell.side;

/** A field that writes the parts of a sum rounded, and the sum of what it writes. */
interface Rounded {
  field: Field;
  total: Formula;
}

class RoundedTotals {
  /** The numeric fields that are written once for each occurrence of an input item. */
  private readonly details = new Map<object, Field[]>();
  /** The fields that write one sum each, by the item that it adds up. */
  private readonly sums = new Map<Item, { field: Field; formula: Formula; sum: Sum }[]>();

  constructor(
    private readonly planner: SlipPlanner,
    private readonly output: OutputPlan,
  ) {
    for (const [field, { formula }] of output.values) {
      const node = output.nodes.get(field.section)!;
      const sum = formula && isPlainNumber(field) ? sumIn(core(formula)) : undefined;
      if (sum && sum.accumulator.scope.parent)
        append(this.sums, sum.accumulator.feeds[0]!.trigger, { field, formula: formula!, sum });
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

  /** The formula with each SUM taken over its parts as they are written. `found` gets the fields that write them. */
  overParts(formula: Formula, find: (sum: Sum) => Rounded | undefined, found: Field[]): Formula {
    if (formula.kind === 'call' && (formula.descriptor.keepsPlaces || formula.descriptor.refines))
      return { ...formula, arguments: formula.arguments.map((argument) => this.overParts(argument, find, found)) };
    const sum = sumIn(formula);
    const rounded = sum && find(sum);
    if (rounded) found.push(rounded.field);
    return rounded?.total ?? formula;
  }

  /** The field that writes what a SUM adds, unless some field writes that unrounded. */
  ofDetails({ accumulator, ahead, added }: Sum): Rounded | undefined {
    const { side, scope, fedBy, origin, feeds } = accumulator;
    const { trigger, condition } = feeds[0]!;
    const writers = (this.details.get(trigger) ?? []).flatMap((field) => {
      const { formula } = this.output.values.get(field)!;
      const isDriven = formula?.kind === 'leaf' && formula.leaf.kind === 'driven' ? formula.leaf.cases : undefined;
      const own = isDriven ? isDriven.get(trigger) : formula;
      if (!own || !holds(scope, field.section) || !isSameFormula(core(own), core(added))) return [];
      return [{ field, value: this.asWritten(field, own) }];
    });
    const [detail] = writers;
    if (!detail || writers.some(({ value }) => mostPlaces(value) >= mostPlaces(added))) return undefined;
    const feeder = [...this.output.inputFeeds].find(([, fed]) => fed.includes(feeds[0]!))![0];
    const intake = { name: 'SUM' as const, triggers: [trigger], values: [detail.value], condition };
    const twin = addAccumulator({ side, scope, fedBy, origin }, intake, feeder);
    twin.isAdvisory = true;
    return { field: detail.field, total: resultOf(twin, ahead) };
  }

  /** Likewise, the field that writes the same sum for each group inside. The result is whole once the scope has ended. */
  ofSubtotals({ accumulator, added }: Sum): Rounded | undefined {
    const { side, scope, origin } = accumulator;
    const writers = (this.sums.get(accumulator.feeds[0]!.trigger) ?? []).filter(({ field, sum }) => {
      const inner = sum.accumulator;
      const isPart = inner.scope !== scope && holds(scope, inner.scope) && takeInAlike(inner, accumulator);
      return isPart && isSameFormula(sum.added, added) && this.isWrittenForEach(field, inner.scope, scope);
    });
    const rounds = ({ field, formula }: (typeof writers)[number]): boolean =>
      mostPlaces(this.asWritten(field, formula)) < mostPlaces(added);
    const subtotal = writers.find((one) =>
      writers.every((other) => other.sum.accumulator.scope !== one.sum.accumulator.scope || rounds(other)),
    );
    if (!subtotal) return undefined;
    const { field } = subtotal;
    const cell = this.output.values.get(field)!;
    this.output.fieldCells.set(field, [cell]);
    const intake = { name: 'SUM' as const, triggers: [field.section], values: [cellValue(cell, 'Numeric')] };
    const twin = addAccumulator({ side, scope, fedBy: 'own', origin }, intake);
    twin.isAdvisory = true;
    return { field, total: resultOf(twin, false) };
  }

  /** Whether the field is written once for each `inner` in `scope`, with no condition on the way. */
  isWrittenForEach({ section }: Field, inner: Node, scope: Node): boolean {
    let isInside = true;
    for (let node = this.output.nodes.get(section)!; node.node !== scope; node = node.parent!) {
      isInside &&= node.node !== inner;
      if (node.when || node.parent!.node.model.choice || (isInside && node.drivers.length > 0)) return false;
    }
    return true;
  }
}

const isPlainNumber = ({ type, custom, block, derived }: Field): boolean =>
  type === 'Numeric' && !custom && !block && derived === undefined;

export function planRoundingDoubts(planner: SlipPlanner, output: OutputPlan): void {
  if (!output.accumulators.some(({ name, fedBy }) => name === 'SUM' && fedBy === 'input')) return;
  const totals = new RoundedTotals(planner, output);
  for (const [field, { formula }] of output.values) {
    const origin = originOf(field.label, field.model, 'formula');
    if (!formula || !isPlainNumber(field) || isMeant(planner, 'total-differs-from-details', origin)) continue;
    const doubt = (at: Node, find: (sum: Sum) => Rounded | undefined): void => {
      const parts: Field[] = [];
      const rounded = totals.overParts(formula, find, parts);
      if (parts.length === 0) return;
      const [total, ofDetails] = [totals.asWritten(field, formula), totals.asWritten(field, rounded)];
      append(output.doubts, at, { kind: 'rounded-total', origin, total, ofDetails, detail: parts[0]! });
    };
    doubt(field.section, (sum) => totals.ofDetails(sum));
    // It is computed again at the end of its scope, so it must rest on that alone.
    const leaves = leavesOf(formula).filter((leaf) => !isShared(leaf));
    const [scope, other] = new Set(
      leaves.map((leaf) => (leaf.kind === 'aggregate' ? leaf.accumulator.scope : undefined)),
    );
    const isTotal = (leaf: Leaf): boolean => leaf.kind === 'aggregate' && leaf.accumulator.side === output;
    if (scope && !other && leaves.every(isTotal) && totals.isWrittenForEach(field, scope, scope))
      doubt(scope, (sum) => totals.ofSubtotals(sum));
  }
}
