import type { Day } from './calendar';
import type { DateNames } from './date-names';

let library: typeof import('luxon') | undefined;
const luxon = (): typeof import('luxon') => (library ??= require('luxon') as typeof import('luxon'));

/** The same day some months on, or that month's last. The options keep the machine's zone and locale out. */
export function plusMonths({ year, month, day }: Day, months: number): Day {
  const options = { zone: 'utc', locale: 'en-US', numberingSystem: 'latn' };
  const moved = luxon().DateTime.fromObject({ year, month, day }, options).plus({ months });
  return { year: moved.year, month: moved.month, day: moved.day };
}

export function namesInLanguage(locale: string): DateNames {
  const { Info } = luxon();
  const options = { locale, numberingSystem: 'latn', outputCalendar: 'gregory' } as const;
  const months = (length: 'long' | 'short'): DateNames['months']['long'] => ({
    alone: Info.months(length, options),
    inDate: Info.monthsFormat(length, options),
  });
  const weekdays = (length: 'long' | 'short'): DateNames['months']['long'] => ({
    alone: Info.weekdays(length, options),
    inDate: Info.weekdaysFormat(length, options),
  });
  return {
    months: { long: months('long'), short: months('short') },
    weekdays: { long: weekdays('long'), short: weekdays('short') },
  };
}

/** A zone's minutes east of UTC at each instant, if there is such a zone. The machine's own has no name here. */
export function offsetsIn(name: string): ((milliseconds: number) => number) | undefined {
  if (name.toUpperCase() === 'UTC') return () => 0;
  const { IANAZone } = luxon();
  const zone = IANAZone.isValidZone(name) ? IANAZone.create(name) : undefined;
  return zone && ((milliseconds): number => zone.offset(milliseconds));
}
