import type { Moment } from './value';

export type Day = Pick<Moment, 'year' | 'month' | 'day'>;

export interface Clock {
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
}

// prettier-ignore
export const MONTH_NAMES = [
  'January', 'February', 'March', 'April', 'May', 'June',
  'July', 'August', 'September', 'October', 'November', 'December',
];

export const MILLISECONDS_A_DAY = 86_400_000;

export function daysInYear(year: number): number {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 366 : 365;
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return daysInYear(year) === 366 ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Days since 1970-01-01. `Date.UTC` would take the years before 100 for the 1900s. */
export function dayNumber({ year, month, day }: Day): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / MILLISECONDS_A_DAY;
}

export function dayFromNumber(days: number): Day {
  const date = new Date(days * MILLISECONDS_A_DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

export function dayOfYear(day: Day): number {
  return dayNumber(day) - dayNumber({ year: day.year, month: 1, day: 0 });
}

export function clockOf(time: number): Clock {
  return {
    hour: Math.floor(time / 3_600_000),
    minute: Math.floor(time / 60_000) % 60,
    second: Math.floor(time / 1000) % 60,
    millisecond: time % 1000,
  };
}

export function timeOf({ hour, minute, second, millisecond }: Clock): number {
  return ((hour * 60 + minute) * 60 + second) * 1000 + millisecond;
}

/** Why there is no such day or time, if there is none. */
export function whyImpossible({ year, month, day, hour, minute, second }: Day & Clock): string | undefined {
  if (year < 1) return 'there is no year 0';
  if (month < 1 || month > 12) return `there is no month ${month}`;
  if (day < 1) return 'there is no day 0';
  if (day > daysInMonth(year, month)) return `${MONTH_NAMES[month - 1]} ${year} has ${daysInMonth(year, month)} days`;
  if (hour > 23) return `there is no hour ${hour}`;
  if (minute > 59) return `there is no minute ${minute}`;
  return second > 59 ? `there is no second ${second}` : undefined;
}
