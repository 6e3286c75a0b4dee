// Banking days. A calendar is closed on Saturdays, Sundays and its holidays.
import { Fault } from '../diagnostics/fault';
import { dayNumber, type Day } from './calendar';
import { addDays, momentToText, weekdayOfNumber } from './moment';
import type { Moment } from './value';

const [MONDAY, THURSDAY, SATURDAY, SUNDAY] = [1, 4, 6, 7];

export class WorkCalendar {
  private readonly years = new Map<number, Set<number>>();

  /** `holidaysIn` gives day numbers. Its rules do not hold before `firstYear`. */
  constructor(
    readonly name: string,
    readonly firstYear: number,
    readonly holidaysIn: (year: number) => number[],
  ) {}

  isOpen(moment: Moment): boolean {
    const { year } = moment;
    if (year < this.firstYear) {
      const value = momentToText(moment);
      throw new Fault('date-out-of-range', `${value} is before ${this.firstYear}, where ${this.name} starts`, {
        value,
        hint: 'for earlier years, list the holidays in a lookup and give its code as the calendar',
      });
    }
    if (!this.years.has(year)) this.years.set(year, new Set(this.holidaysIn(year)));
    const number = dayNumber(moment);
    return weekdayOfNumber(number) < SATURDAY && !this.years.get(year)!.has(number);
  }

  /** The day itself is not counted, so with no days it is the result, open or not. */
  addWorkdays(moment: Moment, days: number): Moment {
    // There are no more workdays than days, so a count that is far too large fails here at once.
    addDays(moment, days);
    let reached = moment;
    for (let left = Math.abs(days); left > 0; left -= Number(this.isOpen(reached)))
      reached = addDays(reached, Math.sign(days));
    return reached;
  }

  /** A byte for each day of the years, which is 1 if it is open. */
  openDays(firstYear: number, lastYear: number): Uint8Array {
    const first = on(firstYear, 1, 1);
    const days = new Uint8Array(on(lastYear + 1, 1, 1) - first);
    for (let index = 0; index < days.length; index++) days[index] = Number(weekdayOfNumber(first + index) < SATURDAY);
    for (let year = firstYear; year <= lastYear; year++) for (const day of this.holidaysIn(year)) days[day - first] = 0;
    return days;
  }
}

function on(year: number, month: number, day: number): number {
  return dayNumber({ year, month, day });
}

function onOrAfter(number: number, weekday: number): number {
  return number + ((weekday - weekdayOfNumber(number) + 7) % 7);
}

/** The Sunday after the paschal full moon of the Gregorian calendar. */
function easter(year: number): number {
  const [cycle, century] = [year % 19, Math.floor(year / 100)];
  const shift = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const moon = (19 * cycle + 15 + shift) % 30;
  const isEarlier = moon === 29 || (moon === 28 && cycle > 10);
  return onOrAfter(on(year, 3, 22 + moon - Number(isEarlier)), SUNDAY);
}

/** A holiday on a Sunday closes the Monday after it. One on a Saturday closes no other day. */
function federalReserve(year: number): number[] {
  const juneteenth = year >= 2021 ? [on(year, 6, 19)] : [];
  const dated = [on(year, 1, 1), ...juneteenth, on(year, 7, 4), on(year, 11, 11), on(year, 12, 25)];
  const mondays = [on(year, 1, 15), on(year, 2, 15), on(year, 5, 25), on(year, 9, 1), on(year, 10, 8)];
  return [
    ...dated.map((day) => day + Number(weekdayOfNumber(day) === SUNDAY)),
    ...mondays.map((earliest) => onOrAfter(earliest, MONDAY)),
    onOrAfter(on(year, 11, 22), THURSDAY),
  ];
}

function target2(year: number): number[] {
  return [
    on(year, 1, 1),
    on(year, 12, 25),
    ...(year >= 2000 ? [easter(year) - 2, easter(year) + 1, on(year, 5, 1), on(year, 12, 26)] : []),
    ...(year === 1999 || year === 2001 ? [on(year, 12, 31)] : []),
  ];
}

export const CALENDARS: readonly WorkCalendar[] = [
  new WorkCalendar('us-federal-reserve', 1986, federalReserve),
  new WorkCalendar('target2', 1999, target2),
  new WorkCalendar('weekdays', 1, () => []),
];

export function calendarOf(name: string, holidays: Day[]): WorkCalendar {
  return new WorkCalendar(name, 1, (year) => holidays.filter((day) => day.year === year).map(dayNumber));
}
