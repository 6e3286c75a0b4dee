import { Fault, unlessFault } from '../diagnostics/fault';
import type { Limits } from '../diagnostics/limits';
import { phrase } from '../diagnostics/phrase';
import { quoted } from '../diagnostics/suggest';
import { dateAsWritten, formatDate } from './date-format';
import { dateNames } from './date-names';
import { createDateReader } from './date-parse';
import { compileDatePattern, DEFAULT_PIVOT, partsOf, type DatePattern } from './date-pattern';
import type { Rounding } from './exact';
import { dateFault, matchIso, momentFromText, momentToText } from './moment';
import { formatNumber, numberAsWritten } from './number-format';
import { parseNumber } from './number-parse';
import { resolveNumberStyle } from './number-style';
import { IN_UTC } from './offset';
import { patternFault } from './pattern-text';
import type { Sign } from './sign';
import { valueToText, compareValues } from './text';
import {
  isExact,
  isMoment,
  HAS_DATE,
  HAS_MILLISECONDS,
  HAS_TIME,
  type Exact,
  type Value,
  type ValueType,
  type Moment,
} from './value';

export { zeroPad } from './sign';

export interface CodecOptions {
  type: ValueType;
  format?: string;
  /** Further patterns for reading, between bars. */
  accept?: string;
  /** The only currency sign that a number may have. */
  currency?: string;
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
  /** An ISO day may be followed by an offset, as in XML Schema. Elsewhere `2026-01-31-05:00` might be a time. */
  zonedDays?: boolean;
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

const USUAL_YES = ['true', 'yes', 'on', 't', 'y', '1'];
const USUAL_NO = ['false', 'no', 'off', 'f', 'n', '0'];

const ALL_ZEROS = /^0[0 T:./-]*$/;

/** Five digits from 1954 to 2064 are what a spreadsheet saves for a date that has lost its style. */
function dayNumberHint(text: string): string | undefined {
  if (!/^[2-5]\d{4}([.,]\d+)?$/.test(text)) return undefined;
  const formula = "ADDDAYS(DATE('1899-12-30'), FLOOR(Field))";
  return `it may be a spreadsheet's day number: style the column as dates and save it again, or read it as Numeric and use ${formula}`;
}

function parseIso(spaced: string): Moment | null {
  const text = spaced.replace(/[\u00a0\u202f]/, ' ');
  const hint = dayNumberHint(text);
  if (hint) throw dateFault(text, 'YYYY-MM-DD', undefined, hint);
  if (ALL_ZEROS.test(text) && !/^00?:/.test(text)) return null;
  const compact = /^\d{8}$/.test(text) && createDateReader(compileDatePattern('YYYYMMDD'), DEFAULT_PIVOT)(text);
  return compact || momentFromText(text);
}

/** It is the day as it is written, wherever that was. */
function parseZonedDay(text: string): Moment | null {
  return parseIso(text.replace(/^(\d{4}-\d\d-\d\d)(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))$/, '$1'));
}

function sampleOf(pattern: DatePattern, pivot: number): string {
  const year = Math.min(Math.max(2026, pivot), pivot + 99);
  const sample = { year, month: 1, day: 31, time: 30_600_000, parts: HAS_DATE | HAS_TIME | HAS_MILLISECONDS | IN_UTC };
  return formatDate(sample, pattern, pivot);
}

function createParser(pattern: DatePattern, pivot: number, options: CodecOptions): (text: string) => Moment | null {
  const read = createDateReader(pattern, pivot);
  const zerosAreEmpty = partsOf(pattern.tokens).some((part) => /^[MD]/.test(part));
  const width = sampleOf(pattern, pivot).length;

  /** The field may be wider than its pattern, and the pad cannot be told from a digit without the pattern. */
  function readZeroPadded(text: string): Moment | undefined {
    if (text.length <= width || options.pad !== '0') return undefined;
    const [before, after] = [/^0+$/.test(text.slice(0, -width)), /^0+$/.test(text.slice(width))];
    if (options.align === 'right') return before ? read(text.slice(-width)) : undefined;
    return after ? read(text.slice(0, width)) : before ? read(text.slice(-width)) : undefined;
  }

  return (text) => {
    if (zerosAreEmpty && ALL_ZEROS.test(text)) return null;
    const moment = read(text) ?? readZeroPadded(text);
    if (moment) return moment;
    const iso = options.delimited ? matchIso(text) : undefined;
    if (iso && (iso.parts & HAS_DATE || !(pattern.parts & HAS_DATE))) return iso;
    const hint =
      dayNumberHint(text) ??
      `the pattern expects text such as ${sampleOf(pattern, pivot)}; correct the value, or change format; if spellings vary, list the others in accept`;
    throw dateFault(text, pattern.source, undefined, hint);
  };
}

function createDateCodec(options: CodecOptions): TypedCodec<Moment> {
  dateNames(options.locale);
  if (!options.format)
    return { parse: options.zonedDays ? parseZonedDay : parseIso, format: momentToText, asWritten: (moment) => moment };
  const pattern = compileDatePattern(options.format, options.locale);
  const pivot = options.pivot ?? DEFAULT_PIVOT;
  let parse: ((text: string) => Moment | null) | undefined;
  return {
    parse: (text) => (parse ??= createParser(pattern, pivot, options))(text),
    format: (moment) => formatDate(moment, pattern, pivot),
    asWritten: (moment) => dateAsWritten(moment, pattern),
  };
}

function createBooleanCodec(pattern = 'true/false'): TypedCodec<boolean> {
  const [yes = '', no, ...more] = pattern.split('/').map((word) => word.trim());
  if (no === undefined || more.length > 0 || yes.toLowerCase() === no.toLowerCase()) {
    throw patternFault(
      pattern,
      'yes/no',
      'it needs two different words',
      'write the word for yes, a slash and the word for no, as in Y/N',
    );
  }
  // Beside a pattern such as 1/2 or 0/1, the usual spellings would be a guess.
  const isUsual = USUAL_YES.includes(yes.toLowerCase()) && USUAL_NO.includes(no.toLowerCase());
  const [yesWords, noWords] = isUsual ? [USUAL_YES, USUAL_NO] : [[yes.toLowerCase()], [no.toLowerCase()]];
  return {
    parse(text: string): boolean {
      if (yesWords.includes(text.toLowerCase())) return true;
      if (noWords.includes(text.toLowerCase())) return false;
      throw new Fault('invalid-boolean', `${quoted(text)} is neither ${quoted(yes)} nor ${quoted(no)}`, {
        value: text,
        hint: phrase`if the file has other words for yes and no, give them as in ${{ format: 'J/N' }}`,
      });
    },
    format: (value) => (value ? yes : no),
    asWritten: (value) => value,
  };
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

// A field that takes several spellings. None goes first: all that can read a text must agree.

/** The patterns of `accept`, which stand between bars that are outside quotes. */
export function acceptedPatterns(accept: string | undefined): string[] {
  return (accept?.match(/(?:'[^']*'|"[^"]*"|\\.|[^|])+/gs) ?? []).map((pattern) => pattern.trim()).filter(Boolean);
}

function withAlternatives(options: CodecOptions, create: (options: CodecOptions) => Codec): Codec {
  const own = create(options);
  // The ISO date that any pattern lets pass is the last resort, and no rival.
  const codecs = [options.format, ...acceptedPatterns(options.accept)].map((format) => ({
    format,
    codec: create({ ...options, format, delimited: false }),
  }));
  return {
    ...own,
    parse(text) {
      const readings = codecs.flatMap(({ format, codec }) => {
        const value = unlessFault(() => codec.parse(text));
        return value === undefined ? [] : [{ format, value }];
      });
      const [first] = readings;
      if (!first) return own.parse(text);
      const other = readings.find(({ value }) => compareValues(value, first.value) !== 0);
      if (!other) return first.value;
      const both = [first, other].map(
        ({ format, value }) => `${valueToText(value) || 'empty'} by ${format ?? 'the plain form'}`,
      );
      throw new Fault('ambiguous-value', `${quoted(text.trim())} is ${both.join(', but ')}`, {
        value: text.trim(),
        hint: 'keep only one of these patterns, or have the value spelt so that only one reads it',
      });
    },
  };
}
