import { DataError } from '../../base/diagnostics/errors';
import { Fault, messageOf } from '../../base/diagnostics/fault';
import { nearest, quoted, suggest } from '../../base/diagnostics/suggest';
import type { ExtraFunction } from '../../base/values/extensions';
import type { Value } from '../../base/values/value';
import { typeOfValue } from './comparison';
import type { Expression, LookupTable, NameResolver, Syntax } from './expression';
import { TYPE_NOUNS } from './functions/arguments';
import { required, type FunctionDescriptor } from './functions/descriptor';
import { FUNCTIONS } from './functions/table';
import { buildCall, constantOf } from './typing';

export { aggregateType, callOf, convertTo } from './typing';

type CallSyntax = Extract<Syntax, { kind: 'call' }>;

/** What stands in for mistakes, so that one mistake is not reported again by the calls around it. */
const mistakes = new WeakSet<Expression<unknown>>();

function evaluateExtra(name: string, extra: ExtraFunction, values: Value[]): Value {
  let result: Value;
  try {
    result = extra.evaluate(values.map((value) => (value === '' ? null : value))) ?? null;
  } catch (error) {
    if (error instanceof DataError) throw error;
    throw new Fault('function-failed', `${name} failed: ${messageOf(error)}`);
  }
  if (result === null || result === '' || typeOfValue(result) === extra.returns) return result;
  throw new Fault('function-failed', `${name} is declared to return ${TYPE_NOUNS[extra.returns]}, but did not`);
}

/** Describes a function of the calling program. */
function describeExtra(name: string, extra: ExtraFunction): FunctionDescriptor {
  return {
    name,
    group: 'extra',
    parameters: extra.parameters.map((type) => required(type, type)),
    returns: extra.returns,
    summary: 'Supplied by the calling program.',
    example: [`${name}(${extra.parameters.join(', ')})`],
    paths: { evaluate: (...values: Value[]) => evaluateExtra(name, extra, values), takesEmpty: true },
  };
}

export function needsScope(name: string): boolean {
  return FUNCTIONS.get(name)?.scoped === true;
}

/** Gives the formula its types. Each mistake goes to `scope.report`, and an untyped empty constant stands in for it. */
export function checkFormula<Leaf>(syntax: Syntax, scope: NameResolver<Leaf>): Expression<Leaf> {
  try {
    if (syntax.kind === 'literal') return constantOf(syntax.value, syntax.span);
    if (syntax.kind !== 'call') return scope.resolve(syntax);
    const descriptor = findFunction(syntax, scope);
    return descriptor.scoped ? scope.resolve(syntax) : checkCall(descriptor, syntax, scope);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    scope.report(error.with({ span: error.details.span ?? syntax.span }));
    return mistake(syntax);
  }
}

function mistake<Leaf>({ span }: Syntax): Expression<Leaf> {
  const standIn = constantOf<Leaf>(null, span);
  mistakes.add(standIn);
  return standIn;
}

function checkCall<Leaf>(
  descriptor: FunctionDescriptor,
  syntax: CallSyntax,
  scope: NameResolver<Leaf>,
): Expression<Leaf> {
  const isLookup = descriptor.parameters[0]?.type === 'Lookup';
  const operands = syntax.arguments.map((operand, index): Expression<Leaf> => {
    const word = descriptor.parameters[index]?.type === 'Calendar' ? bareWord(operand) : undefined;
    if (word && scope.lookups.has(word.toLowerCase())) return constantOf(word, operand.span);
    return isLookup && index === 0 ? constantOf(null, operand.span) : checkFormula(operand, scope);
  });
  const table = isLookup && syntax.arguments[0] && findTable(syntax.arguments[0], scope);
  // A stand-in is no pattern or rounding, and saying so would only repeat its mistake.
  const failed = operands.some(
    (operand, index) => mistakes.has(operand) && descriptor.parameters[index]?.type === 'Char',
  );
  if (failed) return mistake(syntax);
  const call = buildCall(descriptor, operands, syntax.span, scope.limits, scope.lookups);
  return table ? { ...call, table } : call;
}

function findFunction({ name, span }: CallSyntax, { extensions }: NameResolver<unknown>): FunctionDescriptor {
  const builtIn = FUNCTIONS.get(name);
  const extra = builtIn && !builtIn.yields ? undefined : extensions.functions.get(name.toLowerCase());
  const descriptor = extra ? describeExtra(name, extra) : builtIn;
  if (descriptor) return descriptor;
  const own = [...FUNCTIONS.values()].filter(({ group }) => group !== 'operator');
  const close =
    own.find(({ otherNames }) => otherNames?.includes(name))?.name ??
    nearest(name, [...own.map((each) => each.name), ...extensions.functions.keys()]);
  throw new Fault('unknown-function', `there is no function ${quoted(name)}`, {
    span,
    hint: close ? `did you mean ${close.toUpperCase()}?` : 'the functions are listed in docs/formulas.md',
  });
}

function bareWord(syntax: Syntax): string | undefined {
  return syntax.kind === 'reference' && !syntax.section && syntax.indexes.length === 0 ? syntax.name : undefined;
}

/** A table is named in quotes or by a bare word. */
function findTable(syntax: Syntax, { lookups }: NameResolver<unknown>): LookupTable {
  const { span } = syntax;
  const code = syntax.kind === 'literal' ? syntax.value : bareWord(syntax);
  if (typeof code !== 'string') {
    const hint = "write LOOKUP('states', key)";
    throw new Fault('invalid-argument', 'the first argument of LOOKUP must be the code of a lookup', { span, hint });
  }
  const table = lookups.get(code.toLowerCase());
  if (table) return table;
  const codes = [...lookups.values()].map((each) => each.code);
  throw new Fault('unknown-lookup', `there is no lookup ${quoted(code)}`, {
    span,
    hint: suggest(code, codes) ?? `declare it with <lookup code=${quoted(code)}>`,
  });
}
