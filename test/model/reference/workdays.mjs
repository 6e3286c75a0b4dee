// docs/formulas.md, "Dates": the calendars.
import { fail } from './values.mjs';

const isOn = (date, ...days) => days.includes(date.toFormat('M/d'));

/** By the anonymous Gregorian algorithm. */
function easterOf(date) {
  const [a, b, c] = [date.year % 19, Math.floor(date.year / 100), date.year % 100];
  const h = (19 * a + b - Math.floor(b / 4) - Math.floor((b - Math.floor((b + 8) / 25) + 1) / 3) + 15) % 30;
  const l = (32 + 2 * (b % 4) + 2 * Math.floor(c / 4) - h - (c % 4)) % 7;
  return date.set({ month: 3, day: 22 }).plus({ days: h + l - 7 * Math.floor((a + 11 * h + 22 * l) / 451) });
}

function isFederal(date) {
  const { year, month, day, weekday } = date;
  const isDated = (each) => isOn(each, '1/1', '7/4', '11/11', '12/25', year >= 2021 && '6/19');
  const week = Math.ceil(day / 7);
  if (isDated(date) || (weekday === 4 && month === 11 && week === 4)) return true;
  const isLastOfMay = month === 5 && date.plus({ weeks: 1 }).month === 6;
  return (
    weekday === 1 && (isDated(date.minus({ days: 1 })) || isLastOfMay || week === { 1: 3, 2: 3, 9: 1, 10: 2 }[month])
  );
}

function isTarget(date) {
  if (isOn(date, '1/1', '12/25', [1999, 2001].includes(date.year) && '12/31')) return true;
  return date.year >= 2000 && (isOn(date, '5/1', '12/26') || [-2, 1].includes(date.diff(easterOf(date), 'days').days));
}

const CALENDARS = { 'us-federal-reserve': [1986, isFederal], target2: [1999, isTarget], weekdays: [1, () => false] };

export function isWorkday(date, calendar) {
  const [firstYear, isHoliday] = CALENDARS[calendar];
  if (date.year < firstYear) fail(`${calendar} starts later`);
  return date.weekday <= 5 && !isHoliday(date);
}

export function workday(date, days, calendar) {
  if (days === 0) return date;
  const next = date.plus({ days: Math.sign(days) });
  return workday(next, isWorkday(next, calendar) ? days - Math.sign(days) : days, calendar);
}
