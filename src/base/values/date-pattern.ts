import { dateNames, type DateNames } from './date-names';
import { patternFault } from './pattern-text';
import { HAS_DATE, HAS_MILLISECONDS, HAS_TIME } from './value';

const DATE_PARTS = ['YYYY', 'YY', 'MMMM', 'MMM', 'MM', 'M', 'DD', 'D', 'DDD', 'dddd', 'ddd'] as const;
const TIME_PARTS = ['HH', 'H', 'hh', 'h', 'mm', 'ss', 'SSS', 'A', 'Z', 'ZZ'] as const;

export type DatePart = (typeof DATE_PARTS)[number] | (typeof TIME_PARTS)[number];
export type DateToken = { kind: 'literal'; text: string } | { kind: 'part'; token: DatePart };

export interface DatePattern {
  /** Neighbouring literals are joined. */
  tokens: DateToken[];
  /** The bits of `Moment.parts` that the pattern holds. */
  parts: number;
  source: string;
  names: DateNames;
}

export const DEFAULT_PIVOT = 1970;

/** Keeps the matching of parts that have one or two digits quick. */
const MOST_PARTS = 16;

const ALL_PARTS: readonly string[] = [...DATE_PARTS, ...TIME_PARTS];

function readPart(letters: string, pattern: string): DatePart {
  const token = /^(?:yyyy|yy|dd|d)$/.test(letters) ? letters.toUpperCase() : letters;
  if (ALL_PARTS.includes(token)) return token as DatePart;
  const general = `the parts are ${ALL_PARTS.join(' ')}; other letters go in single quotes, as in '${letters}'`;
  const hint = letters === 'SS' ? 'seconds are ss, and minutes are mm' : general;
  throw patternFault(pattern, 'date', `${letters} is no part of a date`, hint);
}

function readTokens(pattern: string): DateToken[] {
  const tokens: DateToken[] = [];
  for (const [piece, letter] of pattern.matchAll(/([A-Za-z])\1*|'(?:[^']|'')*'|./gsu)) {
    if (piece === "'") throw patternFault(pattern, 'date', 'a quote is left open', "close it, or write '' for a quote");
    const text = piece === "''" ? "'" : piece.replace(/^'(.*)'$/su, '$1').replaceAll("''", "'");
    const last = tokens.at(-1);
    if (letter) tokens.push({ kind: 'part', token: readPart(piece, pattern) });
    else if (last?.kind === 'literal') last.text += text;
    else tokens.push({ kind: 'literal', text });
  }
  return tokens;
}

export function partsOf(tokens: DateToken[]): DatePart[] {
  return tokens.flatMap((token) => (token.kind === 'part' ? [token.token] : []));
}

export function isWeekday(part: DatePart): part is 'dddd' | 'ddd' {
  return part[0] === 'd';
}

export function isOffset(part: DatePart): boolean {
  return part[0] === 'Z';
}

function isDatePart(part: DatePart): boolean {
  return /^[YMDd]/.test(part);
}

/** Spreadsheets tell months from minutes by their neighbours; taking such a pattern as written would misread it. */
function checkMonthsAndMinutes(parts: DatePart[], pattern: string): void {
  const hint = 'MM is the month and mm the minutes, as in YYYY-MM-DD HH:mm';
  const has = (shape: RegExp): boolean => parts.some((part) => shape.test(part));
  const minutes = parts.filter((part) => part === 'mm').length;
  if (minutes > (has(/^[Hh]/) ? 1 : 0) && has(/^[YD]/)) {
    throw patternFault(pattern, 'date', 'it has minutes where the month belongs', hint);
  }
  if (minutes === 0 && parts.some((part, index) => part === 'MM' && /^[Hh]/.test(parts[index - 1] ?? ''))) {
    throw patternFault(pattern, 'date', 'it has the month where minutes belong', hint);
  }
}

export function compileDatePattern(pattern: string, locale?: string): DatePattern {
  const tokens = readTokens(pattern);
  const parts = partsOf(tokens);
  if (parts.length === 0 || parts.length > MOST_PARTS) {
    const reason = parts.length === 0 ? 'it has no part of a date' : `it has more than ${MOST_PARTS} parts`;
    throw patternFault(pattern, 'date', reason, 'write one such as YYYYMMDD or MM/DD/YYYY HH:mm');
  }
  checkMonthsAndMinutes(parts, pattern);
  const date = parts.some(isDatePart) ? HAS_DATE : 0;
  const time = parts.every(isDatePart) ? 0 : HAS_TIME;
  return {
    tokens,
    parts: date | time | (parts.includes('SSS') ? HAS_MILLISECONDS : 0),
    source: pattern,
    names: dateNames(locale),
  };
}
