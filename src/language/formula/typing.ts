// Builds calls whose arguments have the types that their parameters ask for.
import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { DEFAULT_LIMITS, type Limits } from '../../base/diagnostics/limits';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { momentFromText } from '../../base/values/moment';
import { valueToText } from '../../base/values/text';
import type { Value, ValueType } from '../../base/values/value';
import { typeOfValue } from './comparison';
import type { Call, Expression, Lookups } from './expression';
import { blaming, TYPE_NOUNS } from './functions/arguments';
import { parametersFor, signatureOf, type FunctionDescriptor, type FunctionParameter } from './functions/descriptor';
import { DEFAULTING } from './functions/logic';
import { FUNCTIONS } from './functions/table';

const CONVERTERS: Record<ValueType, string> = { Char: 'TEXT', Numeric: 'NUMBER', Date: 'DATE', Boolean: 'BOOLEAN' };

export function constantOf<Leaf>(value: Value, span: Span): Expression<Leaf> {
  return { kind: 'constant', value, type: typeOfValue(value), span };
}

/** A call of one of the language's own functions. Throws a `Fault` if the arguments do not fit. */
export function callOf<Leaf>(name: string, operands: Expression<Leaf>[], span: Span): Expression<Leaf> {
  return buildCall(FUNCTIONS.get(name)!, operands, span, DEFAULT_LIMITS);
}

/** `fallback` where the value is empty. */
export function withDefault<Leaf>(value: Expression<Leaf>, fallback: Expression<Leaf>, span: Span): Expression<Leaf> {
  return buildCall(DEFAULTING, [value, fallback], span, DEFAULT_LIMITS);
}

/** The expression as a value for a field of `type`. Throws a `Fault` if the language has no such conversion. */
export function convertTo<Leaf>(
  expression: Expression<Leaf>,
  type: ValueType,
  span: Span = expression.span,
): Expression<Leaf> {
  if (expression.type === 'Char' && (type === 'Numeric' || type === 'Boolean')) {
    return callOf(CONVERTERS[type], [expression], span);
  }
  return blaming({ span }, () => coerce(expression, type, 'the value must be'));
}

export function buildCall<Leaf>(
  descriptor: FunctionDescriptor,
  given: Expression<Leaf>[],
  span: Span,
  limits: Limits,
  lookups: Lookups = new Map(),
): Call<Leaf> {
  const { name, returns } = descriptor;
  const parameters = parametersFor(descriptor, given.length);
  if (!parameters) {
    throw new Fault('argument-count', `${name} cannot take ${given.length} argument${given.length === 1 ? '' : 's'}`, {
      span,
      hint: `write ${signatureOf(descriptor)}`,
    });
  }
  const shared = (type: string): ValueType | undefined =>
    sharedType(given.filter((_, index) => parameters[index]!.type === type));
  const types = { Compared: shared('Compared'), Result: shared('Result') };
  const operands = given.map((operand, index) => fit(operand, parameters[index]!, descriptor, types));
  for (const parameter of descriptor.parameters) {
    if (parameter.fallback === undefined || parameters.includes(parameter)) continue;
    operands.push(constantOf(parameter.fallback, span));
  }
  const paths = typeof descriptor.paths === 'function' ? descriptor.paths(operands, limits, lookups) : descriptor.paths;
  const type = returns === 'Result' ? types.Result : returns;
  return { kind: 'call', name, descriptor, arguments: operands, type, span, paths };
}

/** The type of an aggregate's result. Throws a `Fault` if it cannot take values of that type. */
export function aggregateType(name: string, argumentType: ValueType | undefined): ValueType {
  const { parameters, returns } = FUNCTIONS.get(name)!;
  if (parameters[0]!.type !== 'Numeric' || argumentType === undefined || argumentType === 'Numeric')
    return returns === 'Result' ? (argumentType ?? 'Char') : returns;
  throw new Fault('type-mismatch', `${name} needs a number, but this is ${TYPE_NOUNS[argumentType]}`, {
    hint:
      argumentType === 'Char'
        ? phrase`give the field ${{ type: 'Numeric' }}, or write ${name}(NUMBER(x)); to count records, use COUNT`
        : 'use COUNT to count, or MIN and MAX for the lowest and highest',
  });
}

/** Constant text gives way to a date, since that is how dates are written. */
function sharedType(operands: Expression<unknown>[]): ValueType | undefined {
  if (operands.some((operand) => operand.type === 'Date') && operands.every(mayBeDate)) return 'Date';
  return operands.find((operand) => operand.type)?.type;
}

function mayBeDate({ type, kind }: Expression<unknown>): boolean {
  return type === undefined || type === 'Date' || (type === 'Char' && kind === 'constant');
}

function fit<Leaf>(
  operand: Expression<Leaf>,
  { name: parameter, type }: FunctionParameter,
  descriptor: FunctionDescriptor,
  shared: Record<'Compared' | 'Result', ValueType | undefined>,
): Expression<Leaf> {
  const name = descriptor.name === 'NEGATE' ? '-' : descriptor.name;
  if (type === 'Any' || type === 'Lookup' || type === 'Calendar' || operand.type === undefined) return operand;
  if (type === 'Compared' || type === 'Result') {
    const wanted = shared[type]!;
    if (operand.type === wanted || (wanted === 'Date' && mayBeDate(operand))) return coerce(operand, wanted, '');
    const [first, second] = [TYPE_NOUNS[wanted], TYPE_NOUNS[operand.type]];
    const clash = type === 'Compared' ? `compare ${first} with ${second}` : `give both ${first} and ${second}`;
    throw new Fault('type-mismatch', `${name} cannot ${clash}`, {
      span: operand.span,
      hint: clashHint(wanted, operand.type),
    });
  }
  const expectation = descriptor.group === 'operator' ? `${name} needs` : `"${parameter}" of ${name} must be`;
  if (type === 'Digits')
    return operand.type === 'Char' ? operand : coerce(operand, 'Numeric', `${expectation} text or`);
  return coerce(operand, type, expectation, name);
}

/** Makes the conversions that need no function: anything to text, and constant text to a date. */
function coerce<Leaf>(
  operand: Expression<Leaf>,
  type: ValueType,
  expectation: string,
  name?: string,
): Expression<Leaf> {
  const { span } = operand;
  if (operand.type === type) return operand;
  if (operand.type === undefined) return { ...operand, type };
  if (type === 'Char') {
    return operand.kind === 'constant'
      ? constantOf(valueToText(operand.value) || null, span)
      : callOf('TEXT', [operand], span);
  }
  if (type === 'Date' && operand.kind === 'constant' && typeof operand.value === 'string') {
    const text = operand.value;
    return constantOf(
      blaming(operand, () => momentFromText(text)),
      span,
    );
  }
  throw new Fault('type-mismatch', `${expectation} ${TYPE_NOUNS[type]}, but this is ${TYPE_NOUNS[operand.type]}`, {
    span,
    hint: conversionHint(operand.type, type, name),
  });
}

function conversionHint(found: ValueType, wanted: ValueType, name: string | undefined): Text {
  if (wanted === 'Boolean') return "compare it with something, as in x = 'Y' or x <> 0, or use NOT ISEMPTY(x)";
  if (wanted === 'Date')
    return phrase`read it with DATE(x, pattern), as in DATE(x, 'YYYYMMDD'), or give the field ${{ type: 'Date' }}`;
  if (found === 'Date') return "use ADDDAYS or DAYSBETWEEN to calculate with dates, or NUMBER(TEXT(x, 'YYYYMMDD'))";
  if (found === 'Boolean') return 'use IF(x, 1, 0)';
  return phrase`use NUMBER(x), or give the field ${{ type: 'Numeric' }}${name === '+' ? '; to join text, use &' : ''}`;
}

function clashHint(first: ValueType, second: ValueType): string {
  const has = (type: ValueType): boolean => first === type || second === type;
  if (has('Date'))
    return "read the other as a date with DATE(x, pattern), write a constant as '2026-01-31', or use TEXT(x, pattern)";
  if (has('Boolean')) return 'write TRUE or FALSE without quotes, or use TEXT(x)';
  return "use NUMBER(x) on the text or TEXT(x) on the number; a constant is text in quotes, as in '1', and a number without";
}
