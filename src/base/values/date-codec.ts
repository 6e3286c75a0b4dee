import type { CodecOptions, TypedCodec } from './codec';
import { dateAsWritten, formatDate } from './date-format';
import { dateNames } from './date-names';
import { createDateReader } from './date-parse';
import { compileDatePattern, DEFAULT_PIVOT, partsOf, type DatePattern } from './date-pattern';
import { dateFault, matchIso, momentFromText, momentToText } from './moment';
import { IN_UTC } from './offset';
import { HAS_DATE, HAS_MILLISECONDS, HAS_TIME, type Moment } from './value';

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

export function createDateCodec(options: CodecOptions): TypedCodec<Moment> {
  dateNames(options.locale);
  if (!options.format) return { parse: parseIso, format: momentToText, asWritten: (moment) => moment };
  const pattern = compileDatePattern(options.format, options.locale);
  const pivot = options.pivot ?? DEFAULT_PIVOT;
  let parse: ((text: string) => Moment | null) | undefined;
  return {
    parse: (text) => (parse ??= createParser(pattern, pivot, options))(text),
    format: (moment) => formatDate(moment, pattern, pivot),
    asWritten: (moment) => dateAsWritten(moment, pattern),
  };
}
