// Works out the range of a formula, from what the input declares.
import { unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { whole, type Value } from '../../base/values/value';
import { entryOf } from '../../engine/collections';
import { isOutput, leavesOf } from '../../engine/plan/dependencies';
import type { Accumulator, Cell, Feed, Formula, Leaf, OutputPlan, Plan } from '../../engine/plan/plan-types';
import { holds, lineage, sectionsIn, type Item } from '../../engine/plan/tree';
import { formulaOfCell } from '../../engine/trace/sources';
import { emitExpression } from '../../language/formula/emit';
import type { Call, Expression } from '../../language/formula/expression';
import { parametersFor } from '../../language/formula/functions/descriptor';
import { aggregateOf } from '../../language/formula/functions/table';
import {
  ANYTHING,
  between,
  ofArithmetic,
  rangeOfValues,
  rounded,
  textUpTo,
  union,
  within,
  MOST_VALUES,
  type Range,
} from '../../language/formula/range';
import type { Field, Section } from '../../language/layout/layout';
import { Assembler } from '../../vm/assembler';
import { Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { capacityOf, declaredRange, placesKept } from './capacity';
import { Reasoner, type KnownRanges } from './facts';
import { checksOf, fewestRecords, mostFed, mostIn, mostRepetitions } from './occurrences';

/** The clock, and a date that is given for a run, lie in our own time. */
const THESE_DAYS: Range = { ...ANYTHING, years: [2020, 2049] };

// The range of a function's result, from the ranges of its arguments.

type Apply = (values: Value[]) => Value;

class CallRanges {
  private machine: Machine | undefined;
  private readonly programs = new Map<Call<unknown>, Apply>();

  constructor(private readonly limits: Limits) {}

  of(call: Call<unknown>, ranges: Range[]): Range {
    const { lazy, returns, range = (): Range => ANYTHING } = call.descriptor;
    // It only chooses among its arguments, so trying their values would find no others.
    if (lazy && returns === 'Result') return range(ranges, call, this.limits);
    const exact = this.everyResult(call, ranges);
    return exact ?? (call.type === 'Boolean' ? rangeOfValues([true, false]) : range(ranges, call, this.limits));
  }

  /** Where the arguments have so few values that all can be tried. */
  private everyResult(call: Call<unknown>, ranges: Range[]): Range | undefined {
    let rows: Value[][] = [[]];
    for (const [index, { values }] of ranges.entries()) {
      if (!values || rows.length * values.length > MOST_VALUES) return undefined;
      const tried = call.arguments[index]!.kind === 'constant' && values.length > 0 ? values : [...values, null];
      rows = rows.flatMap((row) => tried.map((value) => [...row, value]));
    }
    const apply = entryOf(this.programs, call, () => this.compile(call));
    return rangeOfValues(rows.map((row) => unlessFault(() => apply(row)) ?? null));
  }

  private compile(call: Call<unknown>): Apply {
    const machine = (this.machine ??= new Machine());
    const [code, { slots }] = [new Assembler(machine), machine];
    const leaves = call.arguments.map(() => slots.temporary());
    const operands = call.arguments.map(({ type, span }, index): Expression<Slot> => ({
      kind: 'leaf',
      leaf: leaves[index]!,
      type,
      span,
    }));
    const result = emitExpression({ code, leaf: (slot) => slot }, { ...call, arguments: operands });
    const entry = code.finish();
    return (values) => {
      machine.reset();
      values.forEach((value, index) => slots.set(leaves[index]!, value));
      machine.start(entry);
      return slots.get(result);
    };
  }
}

function isPosition(formula: Formula): boolean {
  return formula.kind === 'leaf' && formula.leaf.kind === 'cell' && formula.leaf.cell.kind === 'position';
}

export class LossAnalysis {
  /** How many records are assumed wherever the template sets no bound. */
  records = 1;
  private readonly reasoner = new Reasoner((formula, facts) => this.rangeOf(formula, facts));
  private readonly calls: CallRanges;
  private readonly declared = new Map<Field, Range>();
  private readonly cells = new Map<Cell, Map<number, Range>>();
  /** What the input's assertions and conditions say, which holds everywhere. */
  private always: KnownRanges = new Map();
  private section: Section | undefined;

  constructor(private readonly plan: Plan) {
    this.calls = new CallRanges(plan.limits);
    const asserted = checksOf(plan.reading).flatMap(({ kind, severity, formula }) =>
      kind === 'assert' && severity === 'error' ? [formula] : [],
    );
    const own = [...plan.reading.conditions].flatMap(([section, conditions]) => conditions.get(section) ?? []);
    // The condition of one section may test a field of another, and says nothing about that field elsewhere.
    const local = own.filter((formula) =>
      leavesOf(formula).every((leaf) => leaf.kind === 'decode' && !leaf.field.overlaps),
    );
    for (const condition of [...asserted, ...local]) this.always = this.reasoner.given(this.always, condition);
    this.cells.clear();
  }

  /** The value of an output field, which is written only where the conditions hold. */
  rangeAt(section: Section, formula: Formula, conditions: (Formula | undefined)[]): Range {
    this.section = section;
    return this.rangeOf(
      formula,
      conditions.reduce((facts, each) => this.reasoner.given(facts, each), this.always),
    );
  }

  private rangeOf(formula: Formula, facts: KnownRanges): Range {
    if (formula.kind === 'constant') return rangeOfValues([formula.value]);
    const range = formula.kind === 'leaf' ? this.ofLeaf(formula.leaf, facts) : this.ofCall(formula, facts);
    return this.reasoner.narrowed(formula, range, facts);
  }

  private ofCall(call: Call<Leaf>, facts: KnownRanges): Range {
    const { name, descriptor, arguments: operands } = call;
    const parameters = parametersFor(descriptor, operands.length)!;
    const ranges = operands.map((each, index) => {
      const { onlyIf } = parameters[index]!;
      return this.rangeOf(each, onlyIf === undefined ? facts : this.reasoner.given(facts, operands[0], onlyIf));
    });
    if (name === '-' && operands.length >= 2 && operands.slice(0, 2).every(isPosition))
      return ranges.slice(2).reduce((left, right) => ofArithmetic('-', left, right), this.count(1, Infinity));
    return this.calls.of(call, ranges);
  }

  private isNever(condition: Formula | undefined, facts: KnownRanges): boolean {
    return condition !== undefined && this.rangeOf(condition, facts).values?.includes(true) === false;
  }

  private count(fewest: number, most: number): Range {
    return between([whole(fewest), whole(Math.max(fewest, most > 1e15 ? this.records : most))]);
  }

  private stored(field: Field): Range {
    return entryOf(this.declared, field, () => declaredRange(field, this.plan.input, this.plan.limits));
  }

  private ofLeaf(leaf: Leaf, facts: KnownRanges): Range {
    const { plan } = this;
    switch (leaf.kind) {
      case 'decode':
        return this.stored(leaf.field);
      case 'line':
        return textUpTo(plan.input.format.hasPositions && !leaf.section.variable ? leaf.section.extent : Infinity);
      case 'index':
        return this.count(1, mostRepetitions(plan, plan.reading, leaf.block));
      case 'within':
        return this.rangeOf(leaf.formula, this.always);
      case 'arrival':
        return this.count(1, Infinity);
      case 'driven':
        return union([...leaf.cases.values()].map((formula) => this.rangeOf(formula, facts)));
      case 'cell':
        return this.ofCell(leaf.cell, facts);
      default:
        return this.ofAccumulator(leaf.accumulator, leaf.kind === 'repetitions' ? leaf.from : undefined);
    }
  }

  private ofCell(cell: Cell, facts: KnownRanges): Range {
    const { plan } = this;
    if (cell.kind === 'position') return this.count(1, Infinity);
    if (cell.kind === 'presence') return this.count(0, 1);
    if (cell.kind === 'parameter') return THESE_DAYS;
    if (cell.kind === 'joined') return this.ofJoined(cell);
    const formula = formulaOfCell(plan, cell);
    if (!formula) return this.stored(cell.field!);
    const { field, side } = cell;
    if (!field || !side)
      return this.rangeOf(formula, cell.kind === 'capture' || cell.kind === 'collected' ? this.always : facts);
    // Fields may build on one another many times over, so each is worked out once.
    return entryOf(
      entryOf(this.cells, cell, () => new Map()),
      this.records,
      () => {
        const range = this.rangeAsComputed(cell, formula);
        if (field.derived !== undefined) return range;
        // What does not fit a written field never gets past it, and has its own warning.
        const places = field.type === 'Numeric' ? placesKept(field) : undefined;
        const { low, high, length, years } = capacityOf(field, side.layout, plan.limits);
        return within(places === undefined ? range : rounded(range, places, field.style.rounding ?? 'half-up'), {
          low,
          high,
          length,
          years,
        });
      },
    );
  }

  private ofJoined(cell: Cell): Range {
    for (const join of this.plan.reading.joins) {
      const { formula } =
        join.values.find(({ cells }) => cells.includes(cell)) ??
        join.constants.find((each) => each.cell === cell) ??
        {};
      if (!formula) continue;
      const further = new LossAnalysis({ ...this.plan, input: join.side.layout, reading: join.side, outputs: [] });
      further.records = this.records;
      return further.rangeAt(join.keyed, formula, []);
    }
    return rangeOfValues([true, false]);
  }

  private rangeAsComputed({ side, field }: Cell, formula: Formula): Range {
    const outer = this.section;
    const gates = side && isOutput(side) ? conditionsOf(side, field!) : [];
    const range = this.rangeAt(field!.section, formula, gates);
    this.section = outer;
    return range;
  }

  private fed({ values, condition }: Feed, isEndless: boolean): Range {
    const { records } = this;
    // In a total of totals, the records are shared among the groups.
    if (isEndless) this.records = 1;
    const range = this.rangeOf(values[0]!, this.reasoner.given(this.always, condition));
    this.records = records;
    return range;
  }

  private ofAccumulator(accumulator: Accumulator, from: Item | undefined): Range {
    const { name, scope, side } = accumulator;
    const feeds = accumulator.feeds.filter(({ condition }) => !this.isNever(condition, this.always));
    const total = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);
    if (name === 'records')
      return this.count(
        fewestRecords(scope),
        total(sectionsIn(scope).map((each) => mostIn(this.plan, side, scope, each))),
      );
    const most = total(feeds.map(({ trigger }) => mostFed(this.plan, accumulator, trigger, from)));
    if (name === 'occurrences' || name === 'rows') {
      const isOwnNumber =
        name === 'occurrences' &&
        feeds.some(({ trigger, condition }) => !condition && this.section && holds(trigger, this.section));
      return this.count(Number(isOwnNumber), most);
    }
    const range = union(feeds.map((feed) => this.fed(feed, most > 1e15)));
    return aggregateOf(name)?.range?.(range, this.count(0, most)) ?? range;
  }
}

/** What must hold for an output field to be written. */
export function conditionsOf(output: OutputPlan, field: Field): (Formula | undefined)[] {
  return lineage(field.block ?? field.section).map((item) =>
    item.kind === 'block' ? output.presentIf.get(item) : output.nodes.get(item)?.when,
  );
}
