// What the slow paths of several functions need from their arguments.
import { Fault, explainingFault } from '../../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../../base/diagnostics/limits';
import { phrase } from '../../../base/diagnostics/phrase';
import { quoted } from '../../../base/diagnostics/suggest';
import { countCharacters, valueToText } from '../../../base/values/text';
import type { Exact, Value, ValueType } from '../../../base/values/value';
import type { Expression } from '../expression';

export const TYPE_NOUNS: Record<ValueType, string> = {
  Char: 'text',
  Numeric: 'a number',
  Date: 'a date',
  Boolean: 'a condition',
};

/** A field with invalid="keep" holds text whatever its type, and nothing can be computed from that. */
export function refuseKeptText(value: Value, type: ValueType): void {
  if (typeof value !== 'string' || type === 'Char') return;
  throw new Fault('kept-text', `${quoted(value)} is not ${TYPE_NOUNS[type]}, so the formula cannot use it`, {
    value,
    hint: phrase`${{ invalid: 'keep' }} passes such a value on as text; with ${{ invalid: 'blank' }} it would be empty`,
  });
}

export function badArgument(expectation: string, value: Value, hint?: string): Fault {
  const text = valueToText(value);
  return new Fault('invalid-argument', `${expectation}, but is ${quoted(text)}`, { value: text, hint });
}

/** `what` names the argument, as in "the count of LEFT". */
export function wholeNumber(value: Exact, what: string, lowest: number = -Infinity): number {
  const unit = 10n ** BigInt(value.scale);
  const count = Number(value.units / unit);
  if (value.units % unit === 0n && count >= lowest) return count;
  throw badArgument(`${what} must be a whole number${lowest > -Infinity ? ` from ${lowest}` : ''}`, value);
}

export function oneCharacter(text: string, what: string): string {
  if (countCharacters(text) !== 1) throw badArgument(`${what} must be one character`, text);
  return text;
}

export function checkLength(length: number, limits: Limits): void {
  if (length > limits.recordLength)
    throw limitFault(limits, 'recordLength', 'the text that the formula makes is too long');
}

/** The most bytes that a fast path may make; they are never fewer than the characters that `checkLength` counts. */
export function longestResult(limits: Limits): number {
  return Math.min(limits.recordLength, 2 ** 28);
}

/** Gives faults that `action` throws the place of `operand`. */
export function blaming<Result>(operand: Pick<Expression<unknown>, 'span'>, action: () => Result): Result {
  return explainingFault((fault) => fault.with({ span: operand.span }), action);
}

/** Compiles the pattern that `operand` gives: now if it is constant, else whenever it changes. */
export function patternCompiler<Compiled>(
  operand: Expression<unknown> | undefined,
  compile: (pattern: string) => Compiled,
): (pattern?: string) => Compiled {
  let last: { pattern: string; compiled: Compiled } | undefined;
  const compiler = (pattern: string = ''): Compiled => {
    if (last?.pattern !== pattern) last = { pattern, compiled: compile(pattern) };
    return last.compiled;
  };
  if (operand?.kind === 'constant') blaming(operand, () => compiler(valueToText(operand.value)));
  return compiler;
}
