import { expect, test } from 'vitest';
import { read, write } from './fields';

const date = (format: string, more = {}) => ({ type: 'Date', format: format || undefined, ...more });

test('an impossible date names the text, the pattern and the cause', async () => {
  expect((await read('20250229', date('YYYYMMDD'))).message).toBe(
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
  ['2025-12-31T00:00:00.0000000001', ''],
  ['2025-12-31T', ''],
])('%s is not a date for %j', async (text, format) => {
  expect((await read(text, date(format))).code).toBe('invalid-date');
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
  ['2025-12-31', date('MM/DD/YYYY', { delimiter: ',' }), '2025-12-31'],
  ['0001012000', date('MMDDYYYY', { pad: '0', align: 'right' }), '2000-01-01'],
  ['0101200000', date('MMDDYYYY', { pad: '0' }), '2000-01-01'],
])('%s with %j is %j', async (text, properties, expected) => {
  expect(await read(text, properties)).toBe(expected);
});

test('ISO is no way round a pattern of the same shape, or round a missing date', async () => {
  expect((await read('2025-12-31', date('YYYY-DD-MM', { delimiter: ',' }))).message).toContain('no month 31');
  expect((await read('08:00', date('YYYYMMDD', { delimiter: ',' }))).code).toBe('invalid-date');
});

test.each([
  ['1930-01-01', '30'],
  ['2029-12-31', '29'],
  ['1929-12-31', expect.objectContaining({ code: 'century-lost' })],
  ['2030-01-01', expect.objectContaining({ code: 'century-lost' })],
])('YY is written only for the hundred years that it can mean: %s', async (value, expected) => {
  expect(await write(value, date('YY', { pivot: 1930 }))).toEqual(expected);
});

test.each(['YYYYMMDDHHMMSS', 'HH:MM', 'dd/mm/yyyy HH:mm', 'ddddd', 'YYY', "YYYY'", '--', 'MD'.repeat(9)])(
  '%s is no pattern',
  async (format) => {
    expect((await read('1', date(format))).code).toBe('invalid-format');
  },
);
