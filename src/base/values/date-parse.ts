import { dayFromNumber, dayNumber, daysInYear, timeOf, whyImpossible, type Clock, type Day } from './calendar';
import { formatPart } from './date-format';
import { numberOfName } from './date-names';
import { isOffset, isWeekday, partsOf, type DatePart, type DatePattern, type DateToken } from './date-pattern';
import { dateFault } from './moment';
import { OFFSET_PATTERN, readOffset } from './offset';
import { escapeLiteral } from './pattern-text';
import { HAS_DATE, type Moment } from './value';

/** The year of a date whose pattern has none. It is a leap year, so that 29 February can be read. */
const YEAR_WHEN_ABSENT = 2000;

/** Calendar libraries put a no-break space, often a narrow one, before AM and between other parts. */
const SPACES = /[ \u00a0\u2009\u202f]+/g;

/** Outside English, a name may hold spaces, hyphens and full stops. */
const ANY_NAME = '([^\\s\\d.,/:-][^\\d,/:]{0,24}?)';

type Found = Map<DatePart, number>;

function isName(part: DatePart): boolean {
  return part === 'MMMM' || part === 'MMM' || part === 'A' || isWeekday(part);
}

function touchesDigit(neighbour: DateToken | undefined, edge: RegExp): boolean {
  if (!neighbour) return false;
  return neighbour.kind === 'literal'
    ? edge.test(neighbour.text)
    : !isName(neighbour.token) && !isOffset(neighbour.token);
}

/** A leading zero may be missing only where separators show where the part ends. */
function shapeOf({ tokens, names }: DatePattern, oneOrTwoDigits: string): RegExp {
  const pieces = tokens.map((token, index) => {
    if (token.kind === 'literal') {
      // Spaces at the ends go with the padding, and a space may pad a day or an hour.
      const text = index === 0 ? token.text.trimStart() : token.text;
      return escapeLiteral(index === tokens.length - 1 ? text.trimEnd() : text).replace(SPACES, SPACES.source);
    }
    if (isOffset(token.token)) return `(${OFFSET_PATTERN})`;
    if (isName(token.token)) return token.token === 'A' ? '([AP]M)' : names.locale ? ANY_NAME : '([A-Z]{3,9})';
    const apart = !touchesDigit(tokens[index - 1], /\d$/) && !touchesDigit(tokens[index + 1], /^\d/);
    const varies = token.token.length === 1 || (apart && /^(?:MM|DD|HH|hh)$/.test(token.token));
    return varies ? oneOrTwoDigits : `(\\d{${token.token.length}})`;
  });
  return new RegExp(`^${pieces.join('')}$`, 'i');
}

/** A name gives its number, or 0; PM gives 12; an offset gives its bits of `parts`. */
function readPart(part: DatePart, text: string, { names }: DatePattern): number {
  if (isOffset(part)) return readOffset(text) ?? NaN;
  if (!isName(part)) return Number(text);
  if (part === 'A') return text.toLowerCase() === 'pm' ? 12 : 0;
  return numberOfName(isWeekday(part) ? names.weekdays : names.months, text);
}

function gather(found: Found, pattern: DatePattern, pivot: number): Day & Clock {
  const shortYear = found.get('YY');
  const fallbackYear = pattern.parts & HAS_DATE ? YEAR_WHEN_ABSENT : 1970;
  const year =
    found.get('YYYY') ?? (shortYear === undefined ? fallbackYear : pivot + ((shortYear + 100 - (pivot % 100)) % 100));
  const month = found.get('MM') ?? found.get('M') ?? found.get('MMM') ?? found.get('MMMM') ?? 1;
  const ordinal = found.get('DDD');
  const day = found.get('DD') ?? found.get('D') ?? 1;
  const date = ordinal ? dayFromNumber(dayNumber({ year, month: 1, day: ordinal })) : { month, day };
  const clockHour = found.get('hh') ?? found.get('h') ?? 0;
  const hour = found.get('HH') ?? found.get('H') ?? (found.has('A') ? (clockHour % 12) + found.get('A')! : clockHour);
  const [minute = 0, second = 0, millisecond = 0] = [found.get('mm'), found.get('ss'), found.get('SSS')];
  return { year, month: date.month, day: date.day, hour, minute, second, millisecond };
}

/** The cause and the fix, if the parts name no real day or time. */
function findMistake(
  found: Found,
  fields: Day & Clock,
  { names: { locale } }: DatePattern,
): [string, string?] | undefined {
  const [ordinal, clockHour] = [found.get('DDD'), found.get('hh') ?? found.get('h')];
  const unnamed = [...found].find(([part, number]) => number === 0 && isName(part) && part !== 'A')?.[0];
  if (unnamed) {
    const what = `name of a ${isWeekday(unnamed) ? 'weekday' : 'month'}`;
    return [
      `it has no ${locale ? `${what} in the locale ${locale}` : `English ${what}`}`,
      'if it is in another language, set locale',
    ];
  }
  if (Number.isNaN(found.get('Z') ?? found.get('ZZ'))) return ['no place has its offset'];
  if (ordinal === 0 || (ordinal ?? 1) > daysInYear(fields.year)) return [`${fields.year} has no day ${ordinal}`];
  if (clockHour === 0 || (clockHour ?? 1) > 12) {
    return [`a 12-hour clock has no hour ${clockHour}`, 'for hours from 0 to 23, use HH in the pattern'];
  }
  const reason = whyImpossible(fields);
  if (!reason) return undefined;
  const swapped = fields.month > 12 && !whyImpossible({ ...fields, month: fields.day, day: fields.month });
  return swapped && found.size > 2
    ? [reason, 'if this file has day and month the other way round, change format']
    : [reason];
}

/** A reader gives nothing for text of another shape, and throws for an impossible date. */
export function createDateReader(pattern: DatePattern, pivot: number): (text: string) => Moment | undefined {
  const parts = partsOf(pattern.tokens);
  const shape = shapeOf(pattern, '(\\d\\d?)');
  // With two short parts side by side, as in YYYYMD, 2024111 can be cut in two ways.
  const otherShape = parts.filter((part) => part.length === 1).length > 1 && shapeOf(pattern, '(\\d\\d??)');
  const overlapping =
    parts.includes('DDD') || new Set(parts.map((part) => part[0]!.replace('h', 'H'))).size < parts.length;
  const checksWeekday = ['d', 'Y', 'M', 'D'].every((letter) => parts.some((part) => part[0] === letter));
  const redundant = overlapping || checksWeekday || (parts.includes('A') && parts.some((part) => part[0] === 'H'));

  function read(match: RegExpExecArray, text: string): Moment | [string, string?] {
    const numbers = parts.map((part, index) => readPart(part, match[index + 1]!, pattern));
    const found: Found = new Map(parts.map((part, index) => [part, numbers[index]!]));
    const fields = gather(found, pattern, pivot);
    const moment = {
      year: fields.year,
      month: fields.month,
      day: fields.day,
      time: timeOf(fields),
      parts: pattern.parts | (found.get('Z') ?? found.get('ZZ') ?? 0),
    };
    const mistake = findMistake(found, fields, pattern);
    if (mistake || !redundant) return mistake ?? moment;
    if (
      parts.every(
        (part, index) =>
          isOffset(part) || readPart(part, formatPart(part, moment, pattern), pattern) === numbers[index],
      )
    )
      return moment;
    throw dateFault(text, pattern.source, 'its parts contradict each other');
  }

  return (text) => {
    const match = shape.exec(text);
    if (!match) return undefined;
    const otherMatch = otherShape ? otherShape.exec(text)! : match;
    const cuts = otherMatch.every((piece, index) => piece === match[index]) ? [match] : [match, otherMatch];
    const readings = cuts.map((cut) => read(cut, text));
    const moments = readings.filter((reading): reading is Moment => !Array.isArray(reading));
    if (moments.length > 1) throw dateFault(text, pattern.source, 'it can be read in two ways', 'use MM, DD and HH');
    if (moments[0]) return moments[0];
    throw dateFault(text, pattern.source, ...(readings[0] as [string, string?]));
  };
}
