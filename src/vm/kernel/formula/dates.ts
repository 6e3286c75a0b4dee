// Day numbers count from 1 March of the year 0, so that a leap day is the last of its year.
import { DATE_ONLY } from '../shared/formula-descriptors';
import { Tag } from '../shared/memory-map';
import { detailOf, setBoolean, setDate, setNumber, tagOf } from '../slot';
import { passEmpty } from './text';
import { NOT_WHOLE } from './units';

const DAYS_IN_400_YEARS: u32 = 146097;
const DAYS_IN_4_YEARS: u32 = 1461;
/** The day numbers of 0001-01-01 and 9999-12-31. */
const FIRST_DAY = 306;
const LAST_DAY = 3652364;
/** The day number of 1970-01-01. */
const EPOCH = 719468;

export function hasDate(slot: usize): bool {
  return tagOf(slot) == Tag.Date && (detailOf(slot) & DATE_ONLY) != 0;
}

function dayNumber(slot: usize): i32 {
  const packed = load<u32>(slot);
  const month = (packed >> 5) & 15;
  const year = (packed >> 9) - <u32>(month < 3);
  const dayOfYear = (153 * (month < 3 ? month + 9 : month - 3) + 2) / 5 + (packed & 31) - 1;
  return year * 365 + year / 4 - year / 100 + year / 400 + dayOfYear;
}

function packDay(number: u32): i32 {
  const century = (4 * number + 3) / DAYS_IN_400_YEARS;
  const quarterDays = ((4 * number + 3) % DAYS_IN_400_YEARS) | 3;
  const dayOfYear = (quarterDays % DAYS_IN_4_YEARS) / 4;
  const fromMarch = (5 * dayOfYear + 2) / 153;
  const day = dayOfYear - (153 * fromMarch + 2) / 5 + 1;
  const year = century * 100 + quarterDays / DAYS_IN_4_YEARS + <u32>(fromMarch >= 10);
  return (year << 9) | ((fromMarch >= 10 ? fromMarch - 9 : fromMarch + 3) << 5) | day;
}

export function daysInMonth(year: u32, month: u32): u32 {
  if (month != 2) return 30 + ((month + (month >> 3)) & 1);
  return 28 + <u32>(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

export function addMonths(result: usize, date: usize, months: i32): bool {
  if (months == NOT_WHOLE) return false;
  if (!hasDate(date)) return passEmpty(result, date);
  const packed = load<i32>(date);
  const count = (packed >> 9) * 12 + ((packed >> 5) & 15) - 1 + months;
  const year = count / 12;
  const month = (count % 12) + 1;
  if (year < 1 || year > 9999) return false;
  const day = min<u32>(packed & 31, daysInMonth(year, month));
  setDate(result, (year << 9) | (month << 5) | day, load<i32>(date, 4), detailOf(date));
  return true;
}

export function weekday(result: usize, date: usize): bool {
  if (!hasDate(date)) return passEmpty(result, date);
  // Day 0 was a Wednesday.
  setNumber(result, <f64>(((dayNumber(date) + 2) % 7) + 1), 0);
  return true;
}

export function datePart(result: usize, date: usize, shift: i32, mask: i32): bool {
  if (!hasDate(date)) return passEmpty(result, date);
  setNumber(result, <f64>((load<i32>(date) >> shift) & mask), 0);
  return true;
}

export function addDays(result: usize, date: usize, days: i32): bool {
  if (days == NOT_WHOLE) return false;
  if (!hasDate(date)) return passEmpty(result, date);
  const number = dayNumber(date) + days;
  if (number < FIRST_DAY || number > LAST_DAY) return false;
  setDate(result, packDay(number), load<i32>(date, 4), detailOf(date));
  return true;
}

export function daysBetween(result: usize, start: usize, end: usize): bool {
  if (!hasDate(start)) return (hasDate(end) || tagOf(end) == Tag.Empty) && passEmpty(result, start);
  if (!hasDate(end)) return passEmpty(result, end);
  setNumber(result, <f64>(dayNumber(end) - dayNumber(start)), 0);
  return true;
}

export function isWorkday(result: usize, date: usize, openDays: usize, firstDay: i32, length: u32): bool {
  if (!hasDate(date)) return passEmpty(result, date);
  const index = <u32>(dayNumber(date) - EPOCH - firstDay);
  if (index >= length) return false;
  setBoolean(result, load<u8>(openDays + index) != 0);
  return true;
}

export function addWorkdays(result: usize, date: usize, days: i32, openDays: usize, firstDay: i32, length: u32): bool {
  if (days == NOT_WHOLE) return false;
  if (!hasDate(date)) return passEmpty(result, date);
  let index = dayNumber(date) - EPOCH - firstDay;
  for (let left = abs(days); left > 0; left -= <i32>load<u8>(openDays + index)) {
    index += days < 0 ? -1 : 1;
    if (<u32>index >= length) return false;
  }
  setDate(result, packDay(index + EPOCH + firstDay), load<i32>(date, 4), detailOf(date));
  return true;
}
