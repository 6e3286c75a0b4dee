// Computes a formula directly, by the slow paths, for tools that try values out. Conversions never use it.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { isBlank, valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';
import { compare, COMPARISONS, SAME } from './comparison';
import type { Call, Expression } from './expression';
import { refuseKeptText } from './functions/arguments';
import { parametersFor, type ParameterType, type Paths } from './functions/descriptor';

/** A fault, with the call that refused its arguments. */
export class Refusal<Leaf> extends Fault {
  constructor(
    { code, message, details }: Fault,
    readonly call: Call<Leaf>,
  ) {
    super(code, message, details);
  }
}

function apply(paths: Paths, given: Value[], types: ParameterType[]): Value {
  const values = given.map((value, index) => {
    const type = types[index]!;
    if (type === 'Numeric' || type === 'Date' || type === 'Boolean') refuseKeptText(value, type);
    return type === 'Char' ? (value ?? '') : value;
  });
  if (values.includes(null) && !paths.takesEmpty) return null;
  const result = (paths.evaluate as (...values: Value[]) => Value)(...values);
  return result === '' ? null : result;
}

function eager<Leaf>(call: Call<Leaf>, valueOf: (operand: Expression<Leaf>) => Value): Value {
  const [descriptor, paths] = [call.descriptor, call.paths!];
  const types = parametersFor(descriptor, call.arguments.length)!.map(({ type }) => type);
  const operands = call.arguments.slice(0, paths.arity);
  const [first, ...others] = operands;
  if (descriptor.folds)
    return operands.map(valueOf).reduce((left, right) => apply(paths, [left, right], [types[0]!, types[0]!]));
  if (paths.ofQuotient && first?.kind === 'call' && first.name === '/' && first.arguments.length === 2)
    return apply(paths.ofQuotient, [...first.arguments, ...others].map(valueOf), ['Numeric', ...types]);
  return apply(paths, operands.map(valueOf), types);
}

function evaluateCall<Leaf>(call: Call<Leaf>, valueOf: (operand: Expression<Leaf>) => Value): Value {
  const { name, arguments: operands } = call;
  const holds = (operand: Expression<Leaf>): boolean => valueOf(operand) === true;
  if (name === 'IN' || COMPARISONS.has(name)) {
    const left = valueOf(operands[0]!);
    return operands.slice(1).some((right) => compare(left, valueOf(right)) & (COMPARISONS.get(name) ?? SAME));
  }
  switch (name) {
    case 'AND':
      return operands.every(holds);
    case 'OR':
      return operands.some(holds);
    case 'NOT':
      return !holds(operands[0]!);
    case 'ISEMPTY':
      return isBlank(valueOf(operands[0]!));
    case 'IF':
      return valueOf(operands[holds(operands[0]!) ? 1 : 2]!);
    case 'SWITCH': {
      const subject = valueOf(operands[0]!);
      for (let index = 1; index < operands.length - 1; index += 2)
        if (compare(subject, valueOf(operands[index]!)) & SAME) return valueOf(operands[index + 1]!);
      return valueOf(operands.at(-1)!);
    }
    case 'COALESCE':
      return operands.reduce<Value>((found, operand) => (isBlank(found) ? valueOf(operand) : found), null);
    case 'LOOKUP': {
      const [table, key] = [call.table!, valueToText(valueOf(operands[1]!))];
      if (table.entries.has(key)) return table.entries.get(key) || null;
      if (operands[2]) return valueOf(operands[2]);
      throw new Fault('missing-key', `the lookup ${table.code} has no key ${quoted(key)}`, { value: key });
    }
    default:
      return eager(call, valueOf);
  }
}

export function evaluate<Leaf>(expression: Expression<Leaf>, leaf: (leaf: Leaf) => Value): Value {
  if (expression.kind === 'constant') return expression.value;
  if (expression.kind === 'leaf') return leaf(expression.leaf);
  try {
    return evaluateCall(expression, (operand) => evaluate(operand, leaf));
  } catch (error) {
    throw error instanceof Fault && !(error instanceof Refusal) ? new Refusal(error, expression) : error;
  }
}

export { unlessFault } from '../../base/diagnostics/fault';
