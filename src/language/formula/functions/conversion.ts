import { Fault, unlessFault } from '../../../base/diagnostics/fault';
import type { Limits } from '../../../base/diagnostics/limits';
import { createCodec, type Codec } from '../../../base/values/codec';
import {
  DEFAULT_PIVOT,
  compileDatePattern,
  partsOf,
  type DatePart,
  type DatePattern,
} from '../../../base/values/date-pattern';
import { powerOfTen } from '../../../base/values/exact';
import { compileNumberPattern } from '../../../base/values/number-pattern';
import { countCharacters, valueToText } from '../../../base/values/text';
import { HAS_DATE, HAS_TIME, type Value, type ValueType } from '../../../base/values/value';
import { MOST_PATTERN_DIGITS, PICTURE_DIGIT } from '../../../vm/kernel/shared/formula-descriptors';
import { Op, type Opcode } from '../../../vm/opcodes';
import type { Expression } from '../expression';
import { ANYTHING, between, extremesOf, isOpen, onlyText, textUpTo, WIDEST_DATE, ZERO, type Range } from '../range';
import { patternCompiler } from './arguments';
import { optional, required, type FunctionDescriptor, type Paths } from './descriptor';

// Fast paths for the constant patterns that are plain enough.

type PatternFastPath = Pick<Paths, 'fast' | 'extras'>;

/** Where each part starts in `YYYYMMDDHHmmss`. */
const PLACES: Partial<Record<DatePart, number>> = { YYYY: 0, YY: 2, MM: 4, DD: 6, HH: 8, mm: 10, ss: 12 };

/** The fast path does not count digits, so the limit must be beyond its reach. */
function hasRoomyDigits(limits: Limits): boolean {
  return limits.digits >= 2 * MOST_PATTERN_DIGITS;
}

function numberFormatFastPath(format: string, limits: Limits): PatternFastPath | undefined {
  const { plain } = compileNumberPattern(format);
  if (!plain || !hasRoomyDigits(limits)) return undefined;
  const counts = [plain.integerDigits, plain.minimumPlaces, plain.maximumPlaces];
  if (Math.max(...counts) > MOST_PATTERN_DIGITS) return undefined;
  return { fast: Op.FormatNumber, extras: () => [...counts, Number(plain.grouped)] };
}

function dateFormatFastPath(format: string): PatternFastPath | undefined {
  return pictureFastPath(Op.FormatDate, compileDatePattern(format));
}

function dateParseFastPath(format: string): PatternFastPath | undefined {
  const pattern = compileDatePattern(format || 'YYYY-MM-DD');
  const letters = partsOf(pattern.tokens).map((part) => part[0]);
  const isWholeDate =
    [...'YMD'].every((letter) => letters.includes(letter)) && new Set(letters).size === letters.length;
  return isWholeDate ? pictureFastPath(Op.ParseDate, pattern) : undefined;
}

function pictureFastPath(fast: Opcode, { tokens, parts }: DatePattern): PatternFastPath | undefined {
  const picture: number[] = [];
  for (const token of tokens) {
    if (token.kind === 'literal') {
      if (!/^[ -~]*$/.test(token.text)) return undefined;
      for (const character of token.text) picture.push(character.charCodeAt(0));
    } else {
      const place = PLACES[token.token];
      if (place === undefined) return undefined;
      for (let digit = 0; digit < token.token.length; digit++) picture.push(PICTURE_DIGIT + place + digit);
    }
  }
  const pivot = partsOf(tokens).includes('YY') ? DEFAULT_PIVOT : 0;
  return { fast, extras: ({ memory }) => [memory.store(Uint8Array.from(picture)), picture.length, parts, pivot] };
}

function codecs(type: ValueType, pattern: Expression<unknown> | undefined, limits: Limits): (format?: string) => Codec {
  return patternCompiler(pattern, (format) => createCodec({ type, format: format || undefined, limits }));
}

/** Paths for a function of a value and a pattern. A constant pattern goes into the paths, and may have a fast one. */
function patterned(
  pattern: Expression<unknown> | undefined,
  evaluate: (value: Value, format: string) => Value,
  fastPath: (format: string) => PatternFastPath | undefined,
): Paths {
  if (pattern && pattern.kind !== 'constant') return { evaluate };
  const format = valueToText(pattern?.value ?? null);
  return { evaluate: (value: Value) => evaluate(value, format), arity: 1, ...fastPath(format) };
}

function formatting([operand, pattern]: Expression<unknown>[], limits: Limits): Paths {
  const { type, span } = operand!;
  if (!pattern || !type) return { evaluate: valueToText, fast: Op.ToText, arity: 1 };
  if (type === 'Char') {
    throw new Fault('type-mismatch', 'TEXT applies a pattern to a number, a date or a condition, but this is text', {
      span,
      hint: 'read it first with NUMBER(x) or DATE(x, pattern), or give the field a type',
    });
  }
  const codec = codecs(type, pattern, limits);
  return patterned(
    pattern,
    (value, format) => (typeof value === 'string' ? value : codec(format).format(value)),
    (format) => {
      if (!format || type === 'Boolean') return undefined;
      return type === 'Date' ? dateFormatFastPath(format) : numberFormatFastPath(format, limits);
    },
  );
}

function parsing(
  type: ValueType,
  fastPath: (format: string) => PatternFastPath | undefined,
  [operand, pattern]: Expression<unknown>[],
  limits: Limits,
): Paths {
  const codec = codecs(type, pattern, limits);
  const isDone = (value: Value): boolean => operand!.type === type && typeof value !== 'string';
  return patterned(
    pattern,
    (value, format) => (isDone(value) ? value : codec(format).parse(valueToText(value))),
    fastPath,
  );
}

function lengthAs(codec: Codec | undefined, range: Range, type: ValueType): number {
  if (type === 'Char') return range.length;
  if (!codec || (type === 'Numeric' && isOpen(range))) return Infinity;
  const samples = { Numeric: () => extremesOf(range), Date: () => [WIDEST_DATE], Boolean: () => [true, false] }[type]();
  const format = (value: Value): string =>
    unlessFault(() => codec.format(value)) ?? codec.format({ ...WIDEST_DATE, parts: HAS_DATE | HAS_TIME });
  return Math.max(0, ...samples.map((value) => countCharacters(format(value))));
}

export const CONVERSION_FUNCTIONS: FunctionDescriptor[] = [
  {
    name: 'TEXT',
    group: 'conversion',
    parameters: [required('value', 'Any'), optional('pattern', 'Char')],
    returns: 'Char',
    summary: 'The value as text, by a number, date or `yes/no` pattern, or else in its default form.',
    example: ["TEXT(1234.5, '#,##0.00')", '1,234.50'],
    range([value, pattern], call, limits) {
      const [{ type = 'Char' }, format] = [call.arguments[0]!, onlyText(pattern) || undefined];
      const isKnown = !pattern || pattern.values?.length === 0 || format;
      return textUpTo(
        lengthAs(isKnown ? unlessFault(() => createCodec({ type, format, limits })) : undefined, value!, type),
      );
    },
    paths: formatting,
  },
  {
    name: 'NUMBER',
    group: 'conversion',
    parameters: [required('text', 'Digits')],
    returns: 'Numeric',
    summary: 'The text read as a number, as a Numeric field would read it. Anything else is an error.',
    example: ["NUMBER('(1,234.50)')", '-1234.50'],
    otherNames: ['VALUE'],
    // Text that is read as a number is taken to be digits, as identifiers and counts are.
    range: ([text]) =>
      between([ZERO, text!.length > 100 ? ANYTHING.high : { units: powerOfTen(text!.length) - 1n, scale: 0 }]),
    keepsValue: true,
    paths: (operands, limits) =>
      parsing('Numeric', () => (hasRoomyDigits(limits) ? { fast: Op.ToNumber } : undefined), operands, limits),
  },
  {
    name: 'DATE',
    group: 'conversion',
    parameters: [required('text', 'Any'), optional('pattern', 'Char')],
    returns: 'Date',
    summary: 'The text or number read as a date, by the pattern or else as ISO 8601.',
    example: ["DATE('31/01/2026', 'DD/MM/YYYY')", '2026-01-31'],
    range: ([, pattern]) =>
      /yyyy/i.test(onlyText(pattern) ?? 'YYYY')
        ? ANYTHING
        : { ...ANYTHING, years: [DEFAULT_PIVOT, DEFAULT_PIVOT + 99] },
    paths: (operands, limits) => parsing('Date', dateParseFastPath, operands, limits),
  },
  {
    name: 'BOOLEAN',
    group: 'conversion',
    parameters: [required('text', 'Any'), optional('pattern', 'Char')],
    returns: 'Boolean',
    summary: 'The text read as a condition, as a Boolean field would read it.',
    example: ["BOOLEAN('J', 'J/N')", 'true'],
    keepsValue: true,
    paths: (operands, limits) => parsing('Boolean', () => undefined, operands, limits),
  },
];
