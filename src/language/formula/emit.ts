import { Outcome } from '../../vm/kernel/shared/formula-operations';
import type { Assembler } from '../../vm/assembler';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { ValueType } from '../../base/values/value';
import { COMPARISONS, SAME } from './comparison';
import type { Expression, LookupTable } from './expression';
import { parametersFor } from './functions/descriptor';
import { emitJumpOnBlank, emitJumpOnOutcome, emitJumpOnTruth, emitPaths } from './instructions';
import { emitJumpIfFound, emitMissingKey } from './lookup';
import { callOf, type Call, type Prepared } from './typing';

export { emitJumpIfSame } from './instructions';

export interface Emitter<Leaf> {
  code: Assembler;
  /** Emits whatever the leaf needs. It may be called in a branch that is not always taken. */
  leaf(leaf: Leaf): Slot;
  /** Emits a probe at the start of each result of IF, SWITCH and COALESCE, counted from 0. */
  onBranch?(expression: Expression<Leaf>, branch: number): void;
}

const CONDITIONS = new Set([...COMPARISONS.keys(), 'AND', 'OR', 'NOT', 'IN', 'ISEMPTY']);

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
  else if (CONDITIONS.has(expression.name)) emitTruth(emitter, expression, result);
  else if (expression.name === 'IF' || expression.name === 'SWITCH') emitChoice(emitter, expression, result);
  else if (expression.name === 'COALESCE') emitCoalesce(emitter, expression, result);
  else if (expression.name === 'LOOKUP') emitLookup(emitter, expression, result);
  else emitEager(emitter, expression, result);
}

function emitEager<Leaf>(emitter: Emitter<Leaf>, call: Call<Leaf>, result: Slot): void {
  const { code } = emitter;
  const { descriptor, paths } = call.prepared as Prepared;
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
  } else if (paths.ofQuotient && first?.kind === 'call' && first.name === '/' && first.arguments.length === 2) {
    emitPaths(code, paths.ofQuotient, result, [...first.arguments, ...others].map(emit), ['Numeric', ...types]);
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

/** IF and SWITCH: pairs of a test and a result, and then the result for when no test holds. */
function emitChoice<Leaf>(emitter: Emitter<Leaf>, call: Call<Leaf>, result: Slot): void {
  const { code } = emitter;
  const subject = call.name === 'SWITCH' ? emitExpression(emitter, call.arguments[0]!) : undefined;
  const parts = call.arguments.slice(subject === undefined ? 0 : 1);
  const tests = (parts.length - 1) / 2;
  code.block((done) => {
    for (let branch = 0; branch < tests; branch++) {
      code.block((next) => {
        const test = parts[2 * branch]!;
        if (subject === undefined) emitCondition(emitter, test, next);
        else emitJumpOnOutcome(code, subject, emitExpression(emitter, test), Outcome.Any ^ SAME, next);
        emitter.onBranch?.(call, branch);
        emitInto(emitter, parts[2 * branch + 1]!, result);
        code.jump(done);
      });
    }
    emitter.onBranch?.(call, tests);
    emitInto(emitter, parts.at(-1)!, result);
  });
}

function emitCoalesce<Leaf>(emitter: Emitter<Leaf>, call: Call<Leaf>, result: Slot): void {
  emitter.code.block((done) => {
    call.arguments.forEach((operand, branch) => {
      emitter.onBranch?.(call, branch);
      emitInto(emitter, operand, result);
      if (branch < call.arguments.length - 1) emitJumpOnBlank(emitter.code, result, false, done);
    });
  });
}

function emitLookup<Leaf>(emitter: Emitter<Leaf>, call: Call<Leaf>, result: Slot): void {
  const { code } = emitter;
  const table = call.prepared as LookupTable;
  const key = emitExpression(emitter, call.arguments[1]!);
  const fallback = call.arguments[2];
  code.block((found) => {
    emitJumpIfFound(code, table, key, result, found);
    if (fallback) emitInto(emitter, fallback, result);
    else emitMissingKey(code, table, key);
  });
}

/** Jumps if the condition's truth is `truth`. */
function emitJump<Leaf>(emitter: Emitter<Leaf>, condition: Expression<Leaf>, truth: boolean, target: Label): void {
  const { code } = emitter;
  const emit = (operand: Expression<Leaf>): Slot => emitExpression(emitter, operand);
  if (condition.kind !== 'call' || !CONDITIONS.has(condition.name)) {
    return emitJumpOnTruth(code, emit(condition), truth, target);
  }
  const { name, arguments: operands } = condition;
  if (name === 'NOT') return emitJump(emitter, operands[0]!, !truth, target);
  if (name === 'ISEMPTY') return emitJumpOnBlank(code, emit(operands[0]!), truth, target);
  if (name === 'AND' || name === 'OR') {
    return emitJumps(code, operands, name === 'OR', truth, target, (...jump) => emitJump(emitter, ...jump));
  }
  const left = emit(operands[0]!);
  const outcomes = COMPARISONS.get(name) ?? SAME;
  emitJumps(code, operands.slice(1), true, truth, target, (operand, holds, label) => {
    emitJumpOnOutcome(code, left, emit(operand), holds ? outcomes : Outcome.Any ^ outcomes, label);
  });
}

/** Tests the parts in turn, until one has the truth that is `decisive` for the whole. */
function emitJumps<Part>(
  code: Assembler,
  parts: Part[],
  decisive: boolean,
  truth: boolean,
  target: Label,
  jump: (part: Part, truth: boolean, target: Label) => void,
): void {
  code.block((decided) => {
    for (const part of parts.slice(0, -1)) jump(part, decisive, truth === decisive ? target : decided);
    jump(parts.at(-1)!, truth, target);
  });
}
