// A `split` that counts or adds up records, such as `CEILING(SEQ() / 1000)`.
//
// Its value is needed to sort the records into their files, before any file has begun. So it cannot use the totals of
// the output. It keeps its own as the input is read, and the value then travels with each record.
import type { Syntax } from '../../language/formula/expression';
import type { Node } from '../../language/layout/layout';
import { addAccumulator, isAggregate, isRunning, resultOf } from './accumulators';
import { findItem } from './names';
import { ownScope } from './own-scope';
import type { Formula, InputPlan, OutputPlan } from './plan-types';
import { calls, type Resolve, type SidePlanner } from './planner';
import { ONE } from './positions';
import type { Point } from './references';

export function countsRecords(split: Syntax | undefined): boolean {
  return calls(split, (name) => name === 'SEQ' || isAggregate(name));
}

/** The input's own scope, except that `SEQ` and running totals go through the whole file and leave out rejects. */
export function splitScope(input: SidePlanner<InputPlan>, output: OutputPlan, point: Point, moved: Node[]): Resolve {
  const { side } = input;
  const own = ownScope(input, point);
  const withoutRejects = (total: Formula): Formula => {
    if (total.kind === 'leaf' && total.leaf.kind === 'aggregate') total.leaf.accumulator.skipsRejects = true;
    return total;
  };
  return (syntax) => {
    const call = syntax.kind === 'call' && syntax.name === 'FILE' ? syntax.arguments[0] : syntax;
    if (call?.kind !== 'call') return own(syntax);
    if (isRunning(call)) return withoutRejects(own({ kind: 'call', name: 'FILE', arguments: [call], span: call.span }));
    // As anywhere in an output, a part that only the input has is counted as it is read.
    const [part, extra] = call.arguments;
    if (call.name !== 'SEQ' || extra || (part && !findItem(output.layout, part))) return own(syntax);
    const home = { side, scope: side.layout.root, fedBy: 'own', origin: point.origin } as const;
    const triggers = part ? [findItem(side.layout, part) ?? moved].flat() : moved;
    return withoutRejects(resultOf(addAccumulator(home, { name: 'SUM', triggers, values: [ONE] }), false));
  };
}
