import fc from 'fast-check';
import { DateTime, Settings } from 'luxon';
import { expect, onTestFinished, test } from 'vitest';
import {
  addDays,
  addMonths,
  compareMoments,
  daysBetween,
  momentFromText,
  momentToText,
  weekday,
} from '../../../src/base/values/moment';
import { valueToText } from '../../../src/base/values/text';
import { runs } from '../../support/property';
import { codecOf, faultOf, textOf, unlessFault } from './support';

const UTC = { zone: 'utc', locale: 'en-US' };
const instants = fc
  .date({ min: new Date('0003-01-01T00:00Z'), max: new Date('9997-12-31T00:00Z'), noInvalidDate: true })
  .map((date) => DateTime.fromJSDate(date, UTC));
const iso = (instant) => instant.toISO({ includeOffset: false });
const date = (format: string, more = {}) => ({ type: 'Date' as const, format, ...more });

test.each([
  ['YYYYMMDD', 'yyyyMMdd'],
  ['M/D/YYYY h:mm:ss A', 'M/d/yyyy h:mm:ss a'],
  ['DD MMMM yyyy, H.mm', 'dd MMMM yyyy, H.mm'],
  ['ddMMMYYYYhhA', 'ddMMMyyyyhha'],
  ['MDDYYYY', 'Mddyyyy'],
  ["YYYYDDD'T'HHmmssSSS", "yyyyooo'T'HHmmssSSS"],
  ['YYYY-MM', 'yyyy-MM'],
  ['HHmm', 'HHmm'],
])('%s writes what luxon writes, and reads it back', (format, luxonFormat) => {
  const codec = codecOf(date(format));
  fc.assert(
    fc.property(instants, (instant) => {
      const moment = momentFromText(iso(instant));
      expect(codec.format(moment)).toBe(instant.toFormat(luxonFormat));
      expect(codec.parse(codec.format(moment))).toEqual(codec.asWritten(moment));
    }),
    runs(150),
  );
});

test('the days that exist are those that luxon knows', () => {
  const codec = codecOf(date('YYYY-M-D'));
  fc.assert(
    fc.property(
      fc.constantFrom(1900, 2000, 2023, 2024),
      fc.nat(13),
      fc.constantFrom(0, 1, 28, 29, 30, 31, 32),
      (year, month, day) => {
        const moment = unlessFault(() => codec.parse(`${year}-${month}-${day}`));
        expect(moment !== undefined).toBe(DateTime.utc(year, month, day).isValid);
      },
    ),
    runs(1000),
  );
});

test('calendar arithmetic agrees with luxon', () => {
  fc.assert(
    fc.property(instants, fc.integer({ min: -700, max: 700 }), (instant, days) => {
      const moment = momentFromText(iso(instant));
      const later = addDays(moment, days);
      expect(momentToText(later)).toBe(iso(instant.plus({ days })));
      expect(daysBetween(moment, later)).toBe(days);
      expect(compareMoments(later, moment)).toBe(Math.sign(days));
      expect(weekday(moment)).toBe(instant.weekday);
    }),
    runs(300),
  );
});

test('adding months keeps the time, and stops at the end of the month, in any zone', () => {
  Settings.defaultZone = 'Pacific/Apia';
  onTestFinished(() => void (Settings.defaultZone = 'system'));
  expect(momentToText(addMonths(momentFromText('2024-01-31'), 1))).toBe('2024-02-29');
  // Samoa skipped 30 December 2011.
  expect(momentToText(addMonths(momentFromText('2011-11-30T02:15'), 1))).toBe('2011-12-30T02:15:00');
});

test('arithmetic stays within the calendar', () => {
  const moment = momentFromText('9999-12-31');
  for (const count of [1, 1e30, -1e7]) {
    expect(faultOf(() => addDays(moment, count)).code).toBe('date-out-of-range');
    expect(faultOf(() => addMonths(moment, count)).code).toBe('date-out-of-range');
  }
  expect(faultOf(() => addDays(momentFromText('08:00'), 1)).code).toBe('time-without-date');
});

test('any pattern and text give a real date or a fault', () => {
  const formats = textOf(['YY', 'M', 'D', 'DDD', 'MMM', 'H', 'h', 'A', 'mm', '-', ' ', '(', '0'], 4);
  fc.assert(
    fc.property(formats, textOf(['0', '1', '12', '31', '366', 'May', 'PM', '-', ' '], 4), (format, text) => {
      const value = unlessFault(() => codecOf(date(format)).parse(text));
      if (value) expect(momentFromText(valueToText(value))).toEqual(value);
    }),
    runs(3000),
  );
});
