// Emits a formula so that each part of it gets a slot of its own, and can be watched. The functions are the engine's.
import { emitExpression, isFusedQuotient, type Emitter } from '../../language/formula/emit';
import type { Call, Expression } from '../../language/formula/expression';
import type { Slot } from '../../vm/slots';
import type { Formula, Leaf } from '../plan/plan-types';

/** Called for each part, with the call that it is an argument of. A part that a run does not need is not computed. */
export type Around = (part: Formula, emit: () => Slot, within?: { call: Call<Leaf>; index: number }) => Slot;

type Deferred = Expression<() => Slot>;

export function emitStepwise(emitter: Emitter<Leaf>, formula: Formula, around: Around): Slot {
  const emitPart = (part: Formula): Slot =>
    part.kind === 'call'
      ? emitExpression({ ...emitter, leaf: (emit) => emit() }, deferred(part))
      : emitExpression(emitter, part);
  const deferred = (call: Call<Leaf>): Deferred => ({
    ...call,
    arguments: call.arguments.map((part, index): Deferred => {
      if (isFusedQuotient(call, index)) return deferred(part as Call<Leaf>);
      const leaf = (): Slot => around(part, () => emitPart(part), { call, index });
      return { kind: 'leaf', leaf, type: part.type, span: part.span };
    }),
  });
  return around(formula, () => emitPart(formula));
}
