import type { Day } from './calendar';

let library: typeof import('luxon') | undefined;

/** The same day some months on, or that month's last. The options keep the machine's zone and locale out. */
export function plusMonths({ year, month, day }: Day, months: number): Day {
  library ??= require('luxon') as typeof import('luxon');
  const options = { zone: 'utc', locale: 'en-US', numberingSystem: 'latn' };
  const moved = library.DateTime.fromObject({ year, month, day }, options).plus({ months });
  return { year: moved.year, month: moved.month, day: moved.day };
}
