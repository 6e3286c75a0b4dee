// All that is known of a function. Checker, code generator, tools and manual ask its descriptor, and never its name.
import type { Limits } from '../../../base/diagnostics/limits';
import type { Opcode } from '../../../vm/opcodes';
import type { Storage } from '../../../base/storage/spool';
import type { Assembler } from '../../../vm/assembler';
import type { Label, Machine } from '../../../vm/machine';
import type { Slot } from '../../../vm/slots';
import type { Exact, Value, ValueType } from '../../../base/values/value';
import type { Call, Expression, Lookups } from '../expression';
import type { Range } from '../range';

/**
 * `Char` takes any value, in its default form. `Digits` is Char or Numeric. The `Compared` arguments of a call must be
 * of one type, and so must the `Result` ones. `Lookup` is the code of a lookup, which becomes the call's `table`.
 * `Calendar` is a constant name, which needs no quotes if it is the code of a lookup.
 */
export type ParameterType = ValueType | 'Any' | 'Digits' | 'Compared' | 'Result' | 'Lookup' | 'Calendar';

export interface FunctionParameter {
  name: string;
  type: ParameterType;
  optional?: boolean;
  /** Stands in for an optional argument that is left out. */
  fallback?: Value;
  /** It takes all further arguments; or, where two parameters repeat, they take them in pairs. */
  repeats?: boolean;
  /** It is computed only if the first argument has this truth. */
  onlyIf?: boolean;
}

/** How an eager function is computed. */
export interface Paths {
  /**
   * The slow path. Each value is of its parameter's type, and an empty `Char` is ''. Any other empty argument makes
   * the result empty without a call, unless the function `takesEmpty`.
   */
  evaluate(...values: never[]): Value;
  /** An operation, whose operands are the result, the arguments and then `extras`. */
  fast?: Opcode;
  extras?(machine: Machine): number[];
  takesEmpty?: boolean;
  /** How many arguments the paths take, where the others were constants that went into making them. */
  arity?: number;
  /**
   * Paths that take a dividend and a divisor in place of the first argument. A quotient that does not end has too many
   * digits for the kernel, but its rounded value does not.
   */
  ofQuotient?: Paths;
}

export type FunctionGroup =
  'operator' | 'text' | 'number' | 'date' | 'conversion' | 'logic' | 'integrity' | 'position' | 'aggregate' | 'extra';

/** What only the file at hand shows of how it writes numbers. */
export interface InputSpelling {
  hasSemicolons: boolean;
  /** It is XML or JSON, whose numbers are seldom grouped. */
  hasKeys: boolean;
  /** Its format tells numbers from text. */
  hasNumbers: boolean;
  /** A slot that is empty if a text field holds separators of its own, and so no such number. None if its record is gone. */
  emitIfNumber(field: object): Slot | undefined;
}

/** How a function that emits its own instructions has its arguments computed. */
export interface CallOperands {
  code: Assembler;
  input: InputSpelling | undefined;
  value(operand: Expression<unknown>): Slot;
  into(operand: Expression<unknown>, result: Slot): void;
  /** Jumps if the condition's truth is `truth`. */
  jump(condition: Expression<unknown>, truth: boolean, target: Label): void;
}

/** One whose state slots are all empty has seen nothing, so a fresh machine needs no reset. */
export interface Aggregator {
  emitReset(code: Assembler): void;
  /** Most skip a value that is empty or only white space. `more` are the arguments between it and the condition. */
  emitAdd(code: Assembler, value: Slot, ...more: Slot[]): void;
  /** The result so far. Emit it again after further values, and copy it to keep it past them. */
  emitResult(code: Assembler): Slot;
}

export interface Aggregate {
  create(machine: Machine, type: ValueType | undefined, storage: () => Storage, limits: Limits): Aggregator;
  /** From the range of its values, and that of their number. By default the result is one of the values. */
  range?(values: Range, count: Range): Range;
  /** It is the result so far of the aggregate with this name. */
  runningOf?: string;
  /** Given the code of a section or group, it counts their occurrences. */
  countsParts?: boolean;
}

/** It is computed by one of `paths`, `emit` and `emitJump`, unless it is `scoped`. */
export interface FunctionDescriptor {
  name: string;
  /** What spreadsheets and SQL call it, for suggestions. */
  otherNames?: string[];
  /** A program's own function of this name takes its place. Every function that is added after a release does so. */
  yields?: boolean;
  /** Its table in the manual. */
  group: FunctionGroup;
  parameters: FunctionParameter[];
  /** `Result` is the type of the `Result` arguments. */
  returns: ValueType | 'Result';
  summary: string;
  /** A formula, and its result in the default form unless that depends on the records. */
  example: [formula: string, result?: string];
  /** As a function it is called when the template is checked, and throws a `Fault` for a bad constant argument. */
  paths?: Paths | ((operands: Expression<unknown>[], limits: Limits, lookups: Lookups) => Paths);
  /** The paths take two arguments, and are applied from left to right. */
  folds?: boolean;
  emit?(operands: CallOperands, call: Call<unknown>, result: Slot): void;
  /** For a condition: jumps if its truth is `truth`. */
  emitJump?(operands: CallOperands, call: Call<unknown>, truth: boolean, target: Label): void;
  /** It computes the arguments after the first only where it needs them. */
  lazy?: boolean;
  /** A fault in its first argument is none of the run's. */
  catches?: boolean;
  /** What test coverage says of each argument that is never computed, given the texts of those that are written. */
  branches?(texts: string[]): [index: number, message: string][];
  /** The scope resolves it, since it depends on the records or the clock. */
  scoped?: boolean;
  aggregate?: Aggregate;
  /** Its results, from the ranges of its arguments. By default it may give anything. */
  range?(ranges: Range[], call: Call<unknown>, limits: Limits): Range;
  /** What holds of its first argument, if its result is at most `highest`. */
  argumentRange?(highest: Exact): Partial<Range>;
  /** It gives its first argument back, where that already has the form of a result. */
  keepsValue?: boolean;
  /** Its result has no more decimal places than its arguments. */
  keepsPlaces?: boolean;
  /** With constants for the others, it is its first argument but for a rounding or a default. */
  refines?: boolean;
  /** What a trace calls it where planning has added it to a field's formula. */
  whereImplied?: string;
}

export function required(name: string, type: ParameterType): FunctionParameter {
  return { name, type };
}

export function optional(name: string, type: ParameterType, fallback?: Value): FunctionParameter {
  return { name, type, optional: true, fallback };
}

export function repeated(name: string, type: ParameterType): FunctionParameter {
  return { name, type, repeats: true };
}

/** Such as `ROUND(number, [places], [rounding])`. */
export function signatureOf({ name, parameters }: FunctionDescriptor): string {
  const shown = parameters.map((parameter, index) => {
    if (parameter.optional) return `[${parameter.name}]`;
    return parameter.repeats && !parameters[index + 1]?.repeats ? `${parameter.name}, ...` : parameter.name;
  });
  return `${name}(${shown.join(', ')})`;
}

/** The parameter that each of `count` arguments stands for, or nothing if the function does not take that many. */
export function parametersFor({ parameters }: FunctionDescriptor, count: number): FunctionParameter[] | undefined {
  const needed = parameters.filter((parameter) => !parameter.optional);
  const cycle = parameters.filter((parameter) => parameter.repeats);
  if (count < needed.length) return undefined;
  while (cycle.length > 0 && needed.length + cycle.length <= count) needed.push(...cycle);
  const all = needed.concat(parameters.filter((parameter) => parameter.optional));
  return count <= all.length ? all.slice(0, count) : undefined;
}
