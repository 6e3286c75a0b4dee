import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { forFiles, phrase, type Text } from '../diagnostics/phrase';
import { clockOf, dayFromNumber, dayNumber, timeOf, whyImpossible, type Day } from './calendar';
import { plusMonths } from './calendar-library';
import {
  IN_UTC,
  nanosecondParts,
  nanosecondsOf,
  offsetBitsOf,
  offsetOf,
  offsetToText,
  onOneClock,
  readOffset,
} from './offset';
import { HAS_DATE, HAS_MILLISECONDS, HAS_TIME, type Moment } from './value';

const ISO =
  /^(?:(\d{4})-(\d\d)-(\d\d)(?:$|[T ](?!$)))?(?:(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([Zz]|[+-]\d\d(?::?\d\d)?))?)?$/;
const MONTHS_IN_RANGE = 12 * 9999;

export function compareMoments(first: Moment, second: Moment): number {
  const [left, right] = onOneClock(first, second);
  const byDay = left.year - right.year || left.month - right.month || left.day - right.day;
  return Math.sign(byDay || left.time - right.time || nanosecondsOf(left) - nanosecondsOf(right));
}

/** `origin` is what it was computed from. */
export function requireInRange(moment: Moment, origin: Moment): Moment {
  if (moment.year >= 1 && moment.year <= 9999) return moment;
  throw new Fault('date-out-of-range', `${momentToText(origin)} would be moved outside the years 1 to 9999`);
}

function moved(from: Moment, to: Day | undefined, step: string): Moment {
  if (to && to.year >= 1 && to.year <= 9999) return { ...to, time: from.time, parts: from.parts };
  throw new Fault('date-out-of-range', `${momentToText(from)} plus ${step} is outside the years 1 to 9999`);
}

/** Refuses a time alone, whose day is only a stand-in. */
export function requireDate(moment: Moment, purpose: string): void {
  if (moment.parts & HAS_DATE) return;
  const value = momentToText(moment);
  throw new Fault('time-without-date', `${quoted(value)} is a time of day, and has no date ${purpose}`, {
    value,
    hint: 'use a value that has a date, or a pattern of time parts only, such as HH:mm:ss',
  });
}

export function addDays(moment: Moment, days: number): Moment {
  requireDate(moment, 'to add days to');
  return moved(moment, dayFromNumber(dayNumber(moment) + days), `${days} days`);
}

/** A day that the new month lacks becomes its last. */
export function addMonths(moment: Moment, months: number): Moment {
  requireDate(moment, 'to add months to');
  return moved(moment, Math.abs(months) < MONTHS_IN_RANGE ? plusMonths(moment, months) : undefined, `${months} months`);
}

/** Calendar days, positive when `to` is later. The time of day does not count. */
export function daysBetween(from: Moment, to: Moment): number {
  return dayNumber(to) - dayNumber(from);
}

/** As in ISO 8601: Monday is 1 and Sunday is 7. */
export function weekday(moment: Moment): number {
  return weekdayOfNumber(dayNumber(moment));
}

export function weekdayOfNumber(days: number): number {
  return ((((days + 3) % 7) + 7) % 7) + 1;
}

export function padDigits(count: number, width: number): string {
  return String(count).padStart(width, '0');
}

export function momentToText(moment: Moment): string {
  const { year, month, day, time, parts } = moment;
  const date = `${padDigits(year, 4)}-${padDigits(month, 2)}-${padDigits(day, 2)}`;
  if (!(parts & HAS_TIME)) return date;
  const { hour, minute, second, millisecond } = clockOf(time);
  const fraction = parts & HAS_MILLISECONDS ? `.${padDigits(millisecond, 3)}` : '';
  const finer = padDigits(nanosecondsOf(moment), 6).replace(/(000)+$/, '');
  const offset = offsetOf(moment);
  const zone = offset === undefined ? '' : offsetBitsOf(moment) === IN_UTC ? 'Z' : offsetToText(offset, ':');
  const clock = `${padDigits(hour, 2)}:${padDigits(minute, 2)}:${padDigits(second, 2)}${fraction}${finer}${zone}`;
  return parts & HAS_DATE ? `${date}T${clock}` : clock;
}

export function dateFault(text: string, pattern: string, reason?: string, hint?: Text): Fault {
  const message = `${quoted(text)} is not a date (${pattern})${reason ? `: ${reason}` : ''}`;
  return new Fault('invalid-date', message, { value: text, hint });
}

/** Nothing if the text has another shape; a Fault if it has the shape but names no real day or time. */
export function matchIso(text: string): Moment | undefined {
  const [, year, month = 1, day = 1, hour, minute = 0, second = 0, fraction = '', zone] = ISO.exec(text) ?? [];
  if (!year && !hour) return undefined;
  const date = { year: Number(year ?? 1970), month: Number(month), day: Number(day) };
  const millisecond = Number(fraction.slice(0, 3).padEnd(3, '0'));
  const clock = { hour: Number(hour ?? 0), minute: Number(minute), second: Number(second), millisecond };
  const reason = whyImpossible({ ...date, ...clock });
  if (reason) throw dateFault(text, 'ISO 8601', reason);
  if (/[1-9]/.test(fraction.slice(9))) {
    throw dateFault(text, 'ISO 8601', 'it is finer than a nanosecond', 'read it as Char to keep every digit');
  }
  const parts = (year ? HAS_DATE : 0) | (hour ? HAS_TIME : 0) | (fraction ? HAS_MILLISECONDS : 0);
  const offset = zone ? readOffset(zone) : 0;
  if (offset === undefined) throw dateFault(text, 'ISO 8601', `no place has the offset ${zone}`);
  const finer = nanosecondParts(Number(fraction.slice(3, 9).padEnd(6, '0')));
  return { ...date, time: timeOf(clock), parts: parts | offset | finer };
}

export function momentFromText(text: string): Moment {
  const moment = matchIso(text);
  if (moment) return moment;
  const otherwise = forFiles(phrase`, or give its pattern, such as ${{ format: 'MM/DD/YYYY' }}`);
  throw dateFault(text, 'ISO 8601', undefined, phrase`write it as in 2026-01-31 or 2026-01-31T08:00:00${otherwise}`);
}
