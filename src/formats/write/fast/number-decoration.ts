// Patterns that are a plain one between literals, such as `$#,#0.00;($#,#0.00)` and `0.0%`.
import { LONGEST_LITERAL, NUMBER_LITERALS, NUMBER_SHIFT } from '../../../vm/kernel/shared/write-descriptors';
import type { NumberSection } from '../../../base/values/number-pattern';
import type { NumberStyle } from '../../../base/values/number-style';
import type { Descriptor } from './cell-descriptor';

const DIGIT_RULES = ['hasDigits', 'integerDigits', 'minimumPlaces', 'maximumPlaces', 'grouped', 'shift'] as const;
const utf8 = new TextEncoder();

interface Decoration {
  /** The style of the digits alone. */
  style: NumberStyle;
  shift: number;
  /** Before and after a number, and before and after a negative one. */
  literals: Uint8Array[];
}

function hasInnerLiterals({ integerLiterals, fractionLiterals }: NumberSection): boolean {
  return integerLiterals.size + fractionLiterals.size > 0;
}

export function decorationOf(style: NumberStyle): Decoration | undefined {
  const { pattern, sign, scale } = style;
  if (!pattern || pattern.plain || pattern.zero || sign || scale !== undefined) return undefined;
  const { positive, negative = { ...positive, prefix: `-${positive.prefix}` } } = pattern;
  const sections = [positive, negative];
  const literals = sections.flatMap(({ prefix, suffix }) => [utf8.encode(prefix), utf8.encode(suffix)]);
  if (positive.shift < 0 || DIGIT_RULES.some((rule) => positive[rule] !== negative[rule])) return undefined;
  if (sections.some(hasInnerLiterals) || literals.some(({ length }) => length > LONGEST_LITERAL)) return undefined;
  return { style: { ...style, pattern: { ...pattern, plain: positive } }, shift: positive.shift, literals };
}

export function describeDecoration(descriptor: Descriptor, { shift, literals }: Decoration): void {
  const { memory } = descriptor;
  descriptor.set(NUMBER_SHIFT, shift);
  descriptor.set(NUMBER_LITERALS, memory.storeWords(literals.flatMap((bytes) => [memory.store(bytes), bytes.length])));
}
