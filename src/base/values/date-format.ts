import { Fault } from '../diagnostics/fault';
import { phrase } from '../diagnostics/phrase';
import { clockOf, dayNumber, dayOfYear } from './calendar';
import { isOffset, isWeekday, partsOf, type DatePart, type DatePattern } from './date-pattern';
import { momentToText, padDigits, requireDate } from './moment';
import { offsetBitsOf, offsetOf, offsetToText } from './offset';
import { HAS_DATE, HAS_TIME, type Moment } from './value';

function partNumber(part: DatePart, moment: Moment): number {
  if (part === 'DDD') return dayOfYear(moment);
  if (part[0] === 'Y') return part === 'YY' ? moment.year % 100 : moment.year;
  if (part[0] === 'M') return moment.month;
  if (part[0] === 'D') return moment.day;
  const { hour, minute, second, millisecond } = clockOf(moment.time);
  if (part[0] === 'H') return hour;
  if (part[0] === 'h') return hour % 12 || 12;
  return part === 'mm' ? minute : part === 'ss' ? second : millisecond;
}

const A_MONDAY = dayNumber({ year: 1, month: 1, day: 1 });

function formatOffset(moment: Moment, separator: string): string {
  const offset = offsetOf(moment);
  if (offset !== undefined) return offsetToText(offset, separator);
  const value = momentToText(moment);
  const hint = "give it one with TOZONE(time, zone, from); for a letter Z that is only text, write 'Z' in the pattern";
  throw new Fault('missing-offset', `${value} has no offset from UTC to write`, { value, hint });
}

export function formatPart(part: DatePart, moment: Moment, { names, tokens }: DatePattern): string {
  if (isOffset(part)) return formatOffset(moment, part === 'Z' ? ':' : '');
  if (part === 'A') return clockOf(moment.time).hour < 12 ? 'AM' : 'PM';
  if (!isWeekday(part) && !part.startsWith('MMM')) return padDigits(partNumber(part, moment), part.length);
  const [spellings, index] = isWeekday(part)
    ? [names.weekdays, (dayNumber(moment) - A_MONDAY) % 7]
    : [names.months, moment.month - 1];
  const form = names.locale && partsOf(tokens).some((other) => other[0] === 'D') ? 'inDate' : 'alone';
  return spellings[part.length === 3 ? 'short' : 'long'][form][index]!;
}

function centuryFault(moment: Moment, pattern: DatePattern, pivot: number): Fault {
  const value = momentToText(moment);
  const message = `${value} would lose its century in ${pattern.source}: YY stands for ${pivot} to ${pivot + 99}`;
  const better = moment.year < pivot ? Math.max(1, moment.year - (moment.year % 10)) : moment.year - 99;
  const hint = phrase`write the year as YYYY, or move the first year that YY can mean, as in ${{ pivot: better }}`;
  return new Fault('century-lost', message, { value, hint });
}

export function formatDate(moment: Moment, pattern: DatePattern, pivot: number): string {
  if (pattern.parts & HAS_DATE) requireDate(moment, `to write as ${pattern.source}`);
  if (moment.year < pivot || moment.year > pivot + 99) {
    const parts = partsOf(pattern.tokens);
    if (parts.includes('YY') && !parts.includes('YYYY')) throw centuryFault(moment, pattern, pivot);
  }
  let text = '';
  for (const token of pattern.tokens)
    text += token.kind === 'literal' ? token.text : formatPart(token.token, moment, pattern);
  return text;
}

/** The moment without what is finer than the pattern's finest part. */
export function dateAsWritten(moment: Moment, pattern: DatePattern): Moment {
  const letters = partsOf(pattern.tokens).join('');
  const step = letters.includes('S') ? 1 : letters.includes('s') ? 1000 : letters.includes('m') ? 60_000 : 3_600_000;
  const time = pattern.parts & HAS_TIME ? moment.time - (moment.time % step) : 0;
  const year = pattern.parts & HAS_DATE ? moment.year : 1970;
  const [month, day] = [/[MD]/.test(letters) ? moment.month : 1, letters.includes('D') ? moment.day : 1];
  return { year, month, day, time, parts: pattern.parts | (letters.includes('Z') ? offsetBitsOf(moment) : 0) };
}
