import type { Assembler } from '../../vm/assembler';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { ValueType } from '../../base/values/value';
import type { Call, Expression } from './expression';
import { parametersFor, type InputSpelling, type CallOperands } from './functions/descriptor';
import { emitJumpOnTruth, emitPaths } from './instructions';
import { callOf } from './typing';

export { emitJumpIfSame } from './instructions';

export interface Emitter<Leaf> {
  code: Assembler;
  input?: InputSpelling;
  /** Emits whatever the leaf needs. It may be called in a branch that is not always taken. */
  leaf(leaf: Leaf): Slot;
}

/** The slot that will hold the value. The caller must not write to it. */
export function emitExpression<Leaf>(emitter: Emitter<Leaf>, expression: Expression<Leaf>): Slot {
  const { slots } = emitter.code.machine;
  if (expression.kind === 'constant') return slots.constant(expression.value);
  if (expression.kind === 'leaf') return emitter.leaf(expression.leaf);
  const result = slots.temporary();
  emitInto(emitter, expression, result);
  return result;
}

/** Goes on if the condition holds, and jumps if it is false or empty. */
export function emitCondition<Leaf>(emitter: Emitter<Leaf>, expression: Expression<Leaf>, otherwise: Label): void {
  emitJump(emitter, expression, false, otherwise);
}

/** Applies one function to slots that hold values of `types`. */
export function emitCall(code: Assembler, name: string, slots: Slot[], types: (ValueType | undefined)[]): Slot {
  const span = { start: 0, length: 0 };
  const operands = slots.map((leaf, index): Expression<Slot> => ({ kind: 'leaf', leaf, type: types[index], span }));
  return emitExpression({ code, leaf: (slot) => slot }, callOf(name, operands, span));
}

/** Computes the value straight into `result`, which the expression itself must not read. */
export function emitInto<Leaf>(emitter: Emitter<Leaf>, expression: Expression<Leaf>, result: Slot): void {
  if (expression.kind !== 'call') emitter.code.copy(result, emitExpression(emitter, expression));
  else if (expression.descriptor.emitJump) emitTruth(emitter, expression, result);
  else if (expression.descriptor.emit) expression.descriptor.emit(operandsOf(emitter), expression, result);
  else emitEager(emitter, expression, result);
}

function operandsOf(emitter: Emitter<unknown>): CallOperands {
  return {
    code: emitter.code,
    input: emitter.input,
    value: (operand) => emitExpression(emitter, operand),
    into: (operand, result) => emitInto(emitter, operand, result),
    jump: (condition, truth, target) => emitJump(emitter, condition, truth, target),
  };
}

/** Whether the call takes the two operands of this argument in its place, so as not to round twice. */
export function isFusedQuotient({ paths, arguments: operands }: Call<unknown>, index: number): boolean {
  const part = operands[index];
  return (
    index === 0 && !!paths?.ofQuotient && part?.kind === 'call' && part.name === '/' && part.arguments.length === 2
  );
}

function emitEager<Leaf>(emitter: Emitter<Leaf>, call: Call<Leaf>, result: Slot): void {
  const { code } = emitter;
  const [descriptor, paths] = [call.descriptor, call.paths!];
  const types = parametersFor(descriptor, call.arguments.length)!.map(({ type }) => type);
  const emit = (operand: Expression<Leaf>): Slot => emitExpression(emitter, operand);
  const operands = call.arguments.slice(0, paths.arity);
  const [first, ...others] = operands;
  if (descriptor.folds) {
    let left = emit(first!);
    for (const operand of others) {
      emitPaths(code, paths, result, [left, emit(operand)], [types[0]!, types[0]!]);
      left = result;
    }
    code.copy(result, left);
  } else if (first?.kind === 'call' && isFusedQuotient(call, 0)) {
    emitPaths(code, paths.ofQuotient!, result, [...first.arguments, ...others].map(emit), ['Numeric', ...types]);
  } else {
    emitPaths(code, paths, result, operands.map(emit), types);
  }
}

function emitTruth<Leaf>(emitter: Emitter<Leaf>, condition: Call<Leaf>, result: Slot): void {
  const { code } = emitter;
  code.copy(result, code.machine.slots.constant(false));
  code.block((otherwise) => {
    emitCondition(emitter, condition, otherwise);
    code.copy(result, code.machine.slots.constant(true));
  });
}

/** Jumps if the condition's truth is `truth`. */
function emitJump<Leaf>(emitter: Emitter<Leaf>, condition: Expression<Leaf>, truth: boolean, target: Label): void {
  if (condition.kind === 'call' && condition.descriptor.emitJump)
    condition.descriptor.emitJump(operandsOf(emitter), condition, truth, target);
  else emitJumpOnTruth(emitter.code, emitExpression(emitter, condition), truth, target);
}
