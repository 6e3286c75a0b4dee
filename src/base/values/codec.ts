import type { Limits } from '../diagnostics/limits';
import { withAlternatives } from './alternatives';
import { createBooleanCodec } from './boolean-codec';
import { createDateCodec } from './date-codec';
import type { Rounding } from './exact';
import { formatNumber, numberAsWritten } from './number-format';
import { parseNumber } from './number-parse';
import { resolveNumberStyle } from './number-style';
import type { Sign } from './sign';
import { valueToText } from './text';
import { isExact, isMoment, type Exact, type Value, type ValueType } from './value';

export { zeroPad } from './sign';

export interface CodecOptions {
  type: ValueType;
  format?: string;
  /** Further patterns for reading, between bars. */
  accept?: string;
  locale?: string;
  scale?: number;
  pivot?: number;
  sign?: Sign;
  decimal?: string;
  grouping?: string;
  rounding?: Rounding;
  pad?: string;
  /** Which side a zero-padded date stands on, in a field wider than its pattern. */
  align?: 'left' | 'right' | 'center';
  /** ISO dates are accepted for any pattern. */
  delimited?: boolean;
  /** The file is delimited by `;`, so `1,234` is ambiguous unless `decimal` is given. */
  semicolons?: boolean;
  limits: Limits;
}

/** Text to value and back, for one field. */
export interface Codec {
  /** Takes the text without the field's padding. Blank is empty, except that Char keeps its spaces. */
  parse(text: string): Value;
  /** Gives the text without padding, sign included. Empty has no text, and text that was kept stays as it is. */
  format(value: Value): string;
  /** The value that `format` leaves: rounded, or without the parts that the pattern drops. */
  asWritten(value: Value): Value;
}

/** A codec for values of one type, which sees neither blank text nor empty values. */
export interface TypedCodec<Type extends Value> {
  parse(text: string): Type | null;
  format(value: Type): string;
  asWritten(value: Type): Type;
}

function trimPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === ' ') end--;
  return text.slice(0, end).trim();
}

function forAnyValue<Type extends Value>(codec: TypedCodec<Type>, fits: (value: Value) => value is Type): Codec {
  return {
    parse(text: string): Value {
      const trimmed = trimPadding(text);
      return trimmed === '' ? null : codec.parse(trimmed);
    },
    format: (value) => (fits(value) ? codec.format(value) : valueToText(value)),
    asWritten: (value) => (fits(value) ? codec.asWritten(value) : value),
  };
}

function createNumberCodec(options: CodecOptions): TypedCodec<Exact> {
  const style = resolveNumberStyle(options);
  return {
    parse: (text) => parseNumber(text, style),
    format: (value) => formatNumber(value, style),
    asWritten: (value) => numberAsWritten(value, style),
  };
}

/** Throws a Fault for a bad pattern, or for properties that contradict each other. */
export function createCodec(options: CodecOptions): Codec {
  return options.accept && options.type !== 'Char' ? withAlternatives(options, createSingle) : createSingle(options);
}

function createSingle(options: CodecOptions): Codec {
  switch (options.type) {
    case 'Numeric':
      return forAnyValue(createNumberCodec(options), isExact);
    case 'Date':
      return forAnyValue(createDateCodec(options), isMoment);
    case 'Boolean':
      return forAnyValue(createBooleanCodec(options.format || undefined), (value) => typeof value === 'boolean');
    case 'Char':
      return { parse: (text) => text || null, format: valueToText, asWritten: (value) => value };
  }
}
