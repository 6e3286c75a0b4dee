// The single instructions that formulas are made of, each with its slow path.
import { Op } from '../../vm/opcodes';
import type { Assembler } from '../../vm/assembler';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { isBlank } from '../../base/values/text';
import type { Value } from '../../base/values/value';
import { compare, SAME, typeOfValue } from './comparison';
import { refuseKeptText } from './functions/arguments';
import type { ParameterType, Paths } from './functions/descriptor';

/** Applies an eager function to slots; `types` are those of its parameters. */
export function emitPaths(code: Assembler, paths: Paths, result: Slot, operands: Slot[], types: ParameterType[]): void {
  const { machine } = code;
  const evaluate = paths.evaluate as (...values: Value[]) => Value;
  const path = (): void => {
    const values = operands.map((slot, index) => argument(machine.slots.get(slot), types[index]!));
    machine.slots.set(result, values.includes(null) && !paths.takesEmpty ? null : evaluate(...values));
  };
  if (paths.fast === undefined) code.slow(path);
  else code.emit(paths.fast, [result, ...operands, ...(paths.extras?.(machine) ?? [])], path);
}

function argument(value: Value, type: ParameterType): Value {
  if (type === 'Numeric' || type === 'Date' || type === 'Boolean') refuseKeptText(value, type);
  return type === 'Char' ? (value ?? '') : value;
}

export function emitJumpOnOutcome(code: Assembler, left: Slot, right: Slot, outcomes: number, target: Label): void {
  const { slots } = code.machine;
  code.emit(Op.JumpOnOutcome, [target, left, right, outcomes], () => {
    return compare(slots.get(left), slots.get(right)) & outcomes ? target : undefined;
  });
}

/** Jumps if the values are equal or both empty. Unlike `=`, it takes text kept in a typed field as just another value. */
export function emitJumpIfSame(code: Assembler, left: Slot, right: Slot, target: Label): void {
  const { slots } = code.machine;
  code.emit(Op.JumpOnOutcome, [target, left, right, SAME], () => {
    const [first, second] = [slots.get(left), slots.get(right)];
    return typeOfValue(first) === typeOfValue(second) && compare(first, second) & SAME ? target : undefined;
  });
}

export function emitJumpOnTruth(code: Assembler, slot: Slot, truth: boolean, target: Label): void {
  code.emit(Op.JumpOnTruth, [target, slot, Number(truth)], () => {
    return (argument(code.machine.slots.get(slot), 'Boolean') === true) === truth ? target : undefined;
  });
}

export function emitJumpOnBlank(code: Assembler, slot: Slot, blank: boolean, target: Label): void {
  code.emit(Op.JumpOnBlank, [target, slot, Number(blank)], () => {
    return isBlank(code.machine.slots.get(slot)) === blank ? target : undefined;
  });
}
