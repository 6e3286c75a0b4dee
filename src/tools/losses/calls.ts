// The range of a function's result, from the ranges of its arguments.
import { unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Value } from '../../base/values/value';
import { entryOf } from '../../engine/collections';
import { emitExpression } from '../../language/formula/emit';
import type { Call, Expression } from '../../language/formula/expression';
import { ANYTHING, MOST_VALUES, rangeOfValues, type Range } from '../../language/formula/range';
import { Assembler } from '../../vm/assembler';
import { Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';

type Apply = (values: Value[]) => Value;

export class CallRanges {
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
