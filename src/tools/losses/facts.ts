// What a condition says about values: in the first branch of IF(A > 0, ...), A is above zero.
import { add, subtract } from '../../base/values/exact';
import { valueToText } from '../../base/values/text';
import { entryOf } from '../../engine/collections';
import type { Formula } from '../../engine/plan/plan-types';
import { OPPOSITES } from '../../language/formula/comparison';
import { isUnbounded, stepOf, union, within, ZERO, type Range } from '../../language/formula/range';

/** Limits on formulas, by their keys. */
export type KnownRanges = ReadonlyMap<string, Partial<Range>[]>;
export type ValueMeasure = (formula: Formula, facts: KnownRanges) => Range;

const MIRRORED: Record<string, string> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=', '<>': '<>' };

export class Reasoner {
  private readonly numbers = new Map<object, string>();
  private readonly keys = new Map<Formula, string>();

  constructor(private readonly measure: ValueMeasure) {}

  /** The same for formulas that say the same. */
  keyOf(formula: Formula): string {
    return entryOf(this.keys, formula, () => {
      if (formula.kind === 'constant') return JSON.stringify(valueToText(formula.value));
      if (formula.kind === 'call')
        return `${formula.name}(${formula.arguments.map((each) => this.keyOf(each)).join()})`;
      const { leaf } = formula;
      if (leaf.kind === 'cell' && leaf.cell.kind === 'capture') return `first ${this.keyOf(leaf.cell.formula!)}`;
      if (leaf.kind === 'aggregate') {
        const { name, scope, feeds } = leaf.accumulator;
        const fed = feeds.map(({ trigger, values, condition }) => [
          this.numberOf(trigger),
          [...values, ...(condition ? [condition] : [])].map((each) => this.keyOf(each)),
        ]);
        return `${name} ${leaf.ahead} ${this.numberOf(scope)}(${fed.join()})`;
      }
      return this.numberOf(
        leaf.kind === 'cell' ? (leaf.cell.field ?? leaf.cell) : leaf.kind === 'decode' ? leaf.field : leaf,
      );
    });
  }

  narrowed(formula: Formula, range: Range, facts: KnownRanges): Range {
    return (facts.size > 0 ? (facts.get(this.keyOf(formula)) ?? []) : []).reduce<Range>(within, range);
  }

  /** `facts`, and what follows if the condition's truth is `truth`. */
  given(facts: KnownRanges, condition: Formula | undefined, truth: boolean = true): KnownRanges {
    if (
      condition?.kind === 'leaf' &&
      condition.leaf.kind === 'cell' &&
      condition.leaf.cell.field?.derived !== undefined
    )
      return this.given(facts, condition.leaf.cell.formula, truth);
    if (condition?.kind !== 'call') return facts;
    const { name, arguments: operands } = condition;
    const [left, right] = operands as [Formula, Formula];
    if (name === 'NOT') return this.given(facts, left, !truth);
    if (name === (truth ? 'AND' : 'OR')) return operands.reduce((known, each) => this.given(known, each, truth), facts);
    if (name === 'IN' && truth)
      return this.limited(facts, left, '=', union(operands.slice(1).map((each) => this.measure(each, facts))));
    const relation = truth ? name : OPPOSITES[name];
    if (!relation || !(relation in MIRRORED) || relation === '<>') return facts;
    return this.related(this.related(facts, left, relation, right), right, MIRRORED[relation]!, left);
  }

  private numberOf(thing: object): string {
    return entryOf(this.numbers, thing, () => `#${this.numbers.size}`);
  }

  private related(facts: KnownRanges, left: Formula, relation: string, right: Formula): KnownRanges {
    if (left.kind === 'constant') return facts;
    const known = this.limited(facts, left, relation, this.measure(right, facts));
    if (left.type !== 'Numeric') return known;
    const sign = { ...(relation[0] !== '<' && { low: ZERO }), ...(relation[0] !== '>' && { high: ZERO }) };
    return adding(known, `-(${this.keyOf(left)},${this.keyOf(right)})`, sign);
  }

  private limited(facts: KnownRanges, formula: Formula, relation: string, other: Range): KnownRanges {
    const own = this.measure(formula, facts);
    const step =
      relation.endsWith('=') || own.vague || own.places === Infinity
        ? ZERO
        : stepOf(Math.max(own.places, other.places, 0));
    const limit: Partial<Range> =
      relation === '='
        ? { ...other, places: other.vague ? undefined : other.places }
        : relation[0] === '<'
          ? { high: subtract(other.high, step), years: [1, other.years[1]] }
          : { low: add(other.low, step), years: [other.years[0], 9999] };
    const known = adding(facts, this.keyOf(formula), limit);
    if (formula.kind !== 'call' || !limit.high || isUnbounded(limit.high)) return known;
    const inner = formula.descriptor.argumentRange?.(limit.high);
    return inner ? adding(known, this.keyOf(formula.arguments[0]!), inner) : known;
  }
}

function adding(facts: KnownRanges, key: string, limit: Partial<Range>): KnownRanges {
  return new Map(facts).set(key, [...(facts.get(key) ?? []), limit]);
}
