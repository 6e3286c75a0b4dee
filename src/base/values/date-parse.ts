import {
  dayFromNumber,
  dayNumber,
  daysInYear,
  MONTH_NAMES,
  timeOf,
  whyImpossible,
  type Clock,
  type Day,
} from './calendar';
import { formatPart } from './date-format';
import { partsOf, type DatePart, type DatePattern, type DateToken } from './date-pattern';
import { dateFault } from './moment';
import { escapeLiteral } from './pattern-text';
import { HAS_DATE, type Moment } from './value';

/** The year of a date whose pattern has none. It is a leap year, so that 29 February can be read. */
const YEAR_WHEN_ABSENT = 2000;

type Found = Map<DatePart, number>;

function isName(part: DatePart): boolean {
  return part === 'MMMM' || part === 'MMM' || part === 'A';
}

function touchesDigit(neighbour: DateToken | undefined, edge: RegExp): boolean {
  if (!neighbour) return false;
  return neighbour.kind === 'literal' ? edge.test(neighbour.text) : !isName(neighbour.token);
}

/** A leading zero may be missing only where separators show where the part ends. */
function shapeOf(tokens: DateToken[], oneOrTwoDigits: string): RegExp {
  const pieces = tokens.map((token, index) => {
    if (token.kind === 'literal') {
      // Spaces at the ends go with the padding, and a space may pad a day or an hour.
      const text = index === 0 ? token.text.trimStart() : token.text;
      return escapeLiteral(index === tokens.length - 1 ? text.trimEnd() : text).replace(/ +/g, ' +');
    }
    if (isName(token.token)) return token.token === 'A' ? '([AP]M)' : '([A-Z]{3,9})';
    const apart = !touchesDigit(tokens[index - 1], /\d$/) && !touchesDigit(tokens[index + 1], /^\d/);
    const varies = token.token.length === 1 || (apart && /^(?:MM|DD|HH|hh)$/.test(token.token));
    return varies ? oneOrTwoDigits : `(\\d{${token.token.length}})`;
  });
  return new RegExp(`^${pieces.join('')}$`, 'i');
}

/** A month's name gives its number, or 0; PM gives 12. */
function readPart(part: DatePart, text: string): number {
  if (!isName(part)) return Number(text);
  const word = text.toLowerCase();
  if (part === 'A') return word === 'pm' ? 12 : 0;
  return 1 + MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(word));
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
function findMistake(found: Found, fields: Day & Clock): [string, string?] | undefined {
  const [ordinal, clockHour] = [found.get('DDD'), found.get('hh') ?? found.get('h')];
  if (found.get('MMM') === 0 || found.get('MMMM') === 0) return ['it has no English name of a month'];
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
  const shape = shapeOf(pattern.tokens, '(\\d\\d?)');
  // With two short parts side by side, as in YYYYMD, 2024111 can be cut in two ways.
  const otherShape = parts.filter((part) => part.length === 1).length > 1 && shapeOf(pattern.tokens, '(\\d\\d??)');
  const overlapping =
    parts.includes('DDD') || new Set(parts.map((part) => part[0]!.replace('h', 'H'))).size < parts.length;
  const redundant = overlapping || (parts.includes('A') && parts.some((part) => part[0] === 'H'));

  function read(match: RegExpExecArray, text: string): Moment | [string, string?] {
    const numbers = parts.map((part, index) => readPart(part, match[index + 1]!));
    const found: Found = new Map(parts.map((part, index) => [part, numbers[index]!]));
    const fields = gather(found, pattern, pivot);
    const moment = {
      year: fields.year,
      month: fields.month,
      day: fields.day,
      time: timeOf(fields),
      parts: pattern.parts,
    };
    const mistake = findMistake(found, fields);
    if (mistake || !redundant) return mistake ?? moment;
    if (parts.every((part, index) => readPart(part, formatPart(part, moment)) === numbers[index])) return moment;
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
