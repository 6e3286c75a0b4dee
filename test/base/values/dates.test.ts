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
import { codecOf, faultOf, read, textOf, unlessFault } from './support';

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

test('an impossible date names the text, the pattern and the cause', () => {
  expect(faultOf(() => read('20250229', date('YYYYMMDD'))).message).toBe(
    '"20250229" is not a date (YYYYMMDD): February 2025 has 28 days',
  );
});

test.each([
  ['20240305', 'YYMMDD'],
  ['2024035', 'YYYYMMDD'],
  ['2400', 'HHmm'],
  ['12:60', 'HH:mm'],
  ['13:00', 'hh:mm'],
  ['13:00 AM', 'HH:mm A'],
  ['2023366', 'YYYYDDD'],
  ['2023000', 'YYYYDDD'],
  ['00000101', 'YYYYMMDD'],
  ['01-Mai-24', 'DD-MMM-YY'],
  ['2024-03-05 060', 'YYYY-MM-DD DDD'],
  ['2025-12-31', 'MM/DD/YYYY'],
  ['2025-12-31T00:00:00.0001', ''],
  ['2025-12-31T', ''],
])('%s is not a date for %j', (text, format) => {
  expect(faultOf(() => read(text, date(format))).code).toBe('invalid-date');
});

test.each([
  ['202503090215', date('YYYYMMDDHHmm'), '2025-03-09T02:15:00'],
  ['0229', date('MMDD'), '2000-02-29'],
  ['691231', date('YYMMDD'), '2069-12-31'],
  ['700101', date('YYMMDD'), '1970-01-01'],
  ['2024131', date('YYYYMD'), '2024-01-31'],
  ['Sept  3 2024', date('MMM D YYYY'), '2024-09-03'],
  ["8 o'clock", date("H 'o''clock'"), '08:00:00'],
  ['00/00/0000', date('MM/DD/YYYY'), ''],
  ['0000-00-00 00:00:00', date(''), ''],
  ['00:00:00', date(''), '00:00:00'],
  ['2025-12-31T01:02:03.500000', date(''), '2025-12-31T01:02:03.500'],
  ['2025-12-31', date('MM/DD/YYYY', { delimited: true }), '2025-12-31'],
  ['0001012000', date('MMDDYYYY', { pad: '0', align: 'right' }), '2000-01-01'],
  ['0101200000', date('MMDDYYYY', { pad: '0' }), '2000-01-01'],
])('%s with %j is %j', (text, options, expected) => {
  expect(read(text, options)).toBe(expected);
});

test('ISO is no way round a pattern of the same shape, or round a missing date', () => {
  expect(faultOf(() => read('2025-12-31', date('YYYY-DD-MM', { delimited: true }))).message).toContain('no month 31');
  expect(faultOf(() => read('08:00', date('YYYYMMDD', { delimited: true }))).code).toBe('invalid-date');
});

test('YY is written only for the hundred years that it can mean', () => {
  const write = (text: string) => codecOf(date('YY', { pivot: 1930 })).format(momentFromText(text));
  expect(['1930-01-01', '2029-12-31'].map(write)).toEqual(['30', '29']);
  for (const text of ['1929-12-31', '2030-01-01']) expect(faultOf(() => write(text)).code).toBe('century-lost');
});

test.each(['YYYYMMDDHHMMSS', 'HH:MM', 'dd/mm/yyyy HH:mm', 'ddd', 'YYY', "YYYY'", '--', 'MD'.repeat(9)])(
  '%s is no pattern',
  (format) => {
    expect(faultOf(() => codecOf(date(format))).code).toBe('invalid-format');
  },
);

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
