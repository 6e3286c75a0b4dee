import type { Limits } from '../../../base/diagnostics/limits';
import type { Formula } from '../../../vm/kernel/shared/formula-operations';
import type { Machine } from '../../../vm/machine';
import type { Value, ValueType } from '../../../base/values/value';
import type { Expression } from '../expression';

/**
 * `Char` takes any value, in its default form. `Digits` is Char or Numeric. The `Compared` arguments of a call must be
 * of one type, and so must the `Result` ones.
 */
export type ParameterType = ValueType | 'Any' | 'Digits' | 'Compared' | 'Result';

export interface Parameter {
  name: string;
  type: ParameterType;
  optional?: boolean;
  /** Stands in for an optional argument that is left out. */
  fallback?: Value;
  /** It takes all further arguments; or, where two parameters repeat, they take them in pairs. */
  repeats?: boolean;
}

/** How an eager function is computed. */
export interface Routes {
  /**
   * The slow path. Each value is of its parameter's type, and an empty `Char` is ''. Any other empty argument makes
   * the result empty without a call, unless the function `takesEmpty`.
   */
  evaluate(...values: never[]): Value;
  /** An operation, whose operands are the result, the arguments and then `extras`. */
  fast?: Formula;
  extras?(machine: Machine): number[];
  takesEmpty?: boolean;
  /** How many arguments the paths take, where the others were constants that went into making them. */
  arity?: number;
  /**
   * Paths that take a dividend and a divisor in place of the first argument. A quotient that does not end has too many
   * digits for the kernel, but its rounded value does not.
   */
  ofQuotient?: Routes;
}

export type FunctionGroup =
  'operator' | 'text' | 'number' | 'date' | 'conversion' | 'logic' | 'integrity' | 'position' | 'aggregate' | 'extra';

/** A function that has neither `paths` nor `scoped` is compiled to jumps. */
export interface FunctionDescriptor {
  name: string;
  group: FunctionGroup;
  parameters: Parameter[];
  /** `Result` is the type of the `Result` arguments. */
  returns: ValueType | 'Result';
  summary: string;
  /** A formula, and its result in the default form unless that depends on the records. */
  example: [formula: string, result?: string];
  /** As a function it is called when the template is checked, and throws a `Fault` for a bad constant argument. */
  paths?: Routes | ((operands: Expression<unknown>[], limits: Limits) => Routes);
  /** The paths take two arguments, and are applied from left to right. */
  folds?: boolean;
  /** The scope resolves it, since it depends on the records or the clock. */
  scoped?: boolean;
}

export function required(name: string, type: ParameterType): Parameter {
  return { name, type };
}

export function optional(name: string, type: ParameterType, fallback?: Value): Parameter {
  return { name, type, optional: true, fallback };
}

export function repeated(name: string, type: ParameterType): Parameter {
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
export function parametersFor({ parameters }: FunctionDescriptor, count: number): Parameter[] | undefined {
  const needed = parameters.filter((parameter) => !parameter.optional);
  const cycle = parameters.filter((parameter) => parameter.repeats);
  if (count < needed.length) return undefined;
  while (cycle.length > 0 && needed.length + cycle.length <= count) needed.push(...cycle);
  const all = needed.concat(parameters.filter((parameter) => parameter.optional));
  return count <= all.length ? all.slice(0, count) : undefined;
}
