// A date cell is a number of days. Excel counts a 29 February 1900 that never was, so it agrees with other programs
// only from 1 March 1900.
import { dayFromNumber, dayNumber, MILLISECONDS_A_DAY } from '../../base/values/calendar';
import { HAS_DATE, HAS_MILLISECONDS, HAS_TIME, type Moment } from '../../base/values/value';

/** The serial number of 1970-01-01. */
const START_OF_1970 = 25569;
const START_OF_1904 = 1462;
const FIRST_OF_MARCH_1900 = 61;
const START_OF_YEAR_10000 = 2958466;

/** Nothing for a date that programs would not agree on. */
export function toSerial(moment: Moment): number | undefined {
  const fraction = moment.time / MILLISECONDS_A_DAY;
  if (!(moment.parts & HAS_DATE)) return fraction;
  const days = dayNumber(moment) + START_OF_1970;
  return days < FIRST_OF_MARCH_1900 ? undefined : days + fraction;
}

/** `shown` is the parts that the cell's style shows; hidden ones are kept too. Nothing if there is no such day. */
export function fromSerial(serial: number, shown: number, from1904: boolean): Moment | undefined {
  const milliseconds = Math.round(serial * MILLISECONDS_A_DAY);
  const whole = Math.floor(milliseconds / MILLISECONDS_A_DAY);
  const time = milliseconds - whole * MILLISECONDS_A_DAY;
  const timeParts = (time === 0 ? shown & HAS_TIME : HAS_TIME) | (time % 1000 === 0 ? 0 : HAS_MILLISECONDS);
  if (whole === 0 && timeParts && !(from1904 && shown & HAS_DATE))
    return { ...dayFromNumber(0), time, parts: timeParts };
  const days = from1904 ? whole + START_OF_1904 : whole + Number(whole < FIRST_OF_MARCH_1900 - 1);
  const isMissing = !from1904 && (whole === 0 || whole === FIRST_OF_MARCH_1900 - 1);
  if (whole < 0 || isMissing || days >= START_OF_YEAR_10000) return undefined;
  return { ...dayFromNumber(days - START_OF_1970), time, parts: HAS_DATE | timeParts };
}
