import { DateTime } from 'luxon';
import { expect, it } from 'vitest';
import { convert } from '../../../src/index';
import { group, lines, mapping, row, section } from '../../engine/mapping/build';
import { evaluate } from './formulas';

it.each([
  ['d', '2026-01-31T23:30:00+02:00', '2026-01-31T23:30:00+02:00'],
  ['d', '2026-01-31 23:30Z', '2026-01-31T23:30:00Z'],
  ['d', '2026-01-31T23:30:00-0330', '2026-01-31T23:30:00-03:30'],
  ['d', '23:30:00+01', '23:30:00+01:00'],
  ['d', '2026-01-31T23:30:00.999999999-14:00', '2026-01-31T23:30:00.999999999-14:00'],
  ['d', '2026-01-31T23:30:00.1234', '2026-01-31T23:30:00.123400'],
  ['d2', '2026-01-31T23:30:00.1234567891', '!invalid-date'],
  ['d2', '2026-01-31T23:30:00+02:07', '!invalid-date'],
  ["TEXT(d, 'DD HH:mm Z ZZ')", '2026-01-31T23:30:00Z', '31 23:30 +00:00 +0000'],
  ["TEXT(d, 'YYYYMMDD HHmm')", '2026-01-31T23:30:00-05:00', '20260131 2330'],
  ["TEXT(d, 'HH:mm Z')", '2026-01-31T23:30:00', '!missing-offset'],
  ["DATE('31.01.2026 23:30 -0500', 'DD.MM.YYYY HH:mm ZZ')", '', '2026-01-31T23:30:00-05:00'],
  ["DATE('202601312330Z', 'YYYYMMDDHHmmZ')", '', '2026-01-31T23:30:00Z'],
  ['ADDDAYS(d, 1)', '2026-01-31T23:30:00.000001+02:00', '2026-02-01T23:30:00.000001+02:00'],
  ["d = '2026-02-01T04:30:00Z'", '2026-01-31T23:30:00-05:00', 'true'],
  ["d = '2026-01-31T23:30:00Z'", '2026-01-31T23:30:00-05:00', 'false'],
  ["d < '2026-02-01'", '2026-01-31T23:30:00-05:00', 'true'],
  ["d > '2026-01-31T23:30:00'", '2026-01-31T23:30:00.000000001', 'true'],
  ['ADDSECONDS(d, -0.5)', '2026-01-01', '2025-12-31T23:59:59.500'],
  ['ADDSECONDS(d, 7200)', '23:00', '01:00:00'],
  ['ADDSECONDS(d, 0.0001)', '23:00', '!invalid-argument'],
  ['ADDSECONDS(d, 99999999999999999999)', '2026-01-01', '!date-out-of-range'],
  ["SECONDSBETWEEN('2026-01-01', d)", '2026-01-02T00:00:00.000001', '86400.000001'],
  ["SECONDSBETWEEN('08:00', d)", '07:59', '-60'],
  ["SECONDSBETWEEN('08:00', d)", '2026-01-01', '!time-without-date'],
  ["TOZONE(d, 'Asia/Kathmandu')", '2026-01-31T23:30:00', '2026-02-01T05:15:00+05:45'],
  ["TOZONE(d, 'UTC', 'Europe/Berlin')", '2026-10-25T02:30:00', '2026-10-25T00:30:00+00:00'],
  ["TOZONE(d, 'UTC', 'Europe/Berlin')", '2026-03-29T02:30:00', '!invalid-date'],
  ["TOZONE(d, 'Europe/Berlin')", '1850-01-01', '!date-out-of-range'],
  ["TOZONE(d, 'Europe/Berlyn')", '', '!unknown-zone'],
  ["TOZONE(d, 'system')", '', '!unknown-zone'],
  ["TOZONE(d, 'UTC')", '', ''],
])('%s of %j gives %j', async (formula, time, result) => {
  for (const fastPath of [true, false])
    expect(await evaluate(formula, { d: time, d2: formula === 'd2' ? time : '' }, { fastPath })).toBe(result);
});

const TIMES = section('r*', 'At type="Date"');

it.each(['America/New_York', 'Australia/Lord_Howe'])('moves times to %s as luxon does', async (zone) => {
  const start = DateTime.utc(2026, 3, 1);
  const times = Array.from({ length: 700 }, (_, index) => start.plus({ minutes: 83 * index }));
  const textOf = (time) => time.toISO({ suppressMilliseconds: true });
  const { text } = await convert(
    mapping(TIMES, row('o*', `TOZONE(At, '${zone}')`)),
    lines(times.map(textOf).join(' ')),
  );
  expect(text).toBe(lines(times.map((time) => textOf(time.setZone(zone))).join(' ')));
});

it('sorts, groups and counts times by their instant', async () => {
  const file = '2026-01-01T01:00:00+02:00 2026-01-01T00:00:00.000001Z 2026-01-01T00:00:00Z 2025-12-31T23:00:00Z';
  const groups = [group('g by="At"', row('t', 'At', 'COUNT(r)')), row('all', 'COUNTDISTINCT(At)')];
  const { text } = await convert(mapping(TIMES, groups, 'sort="At"'), lines(file));
  expect(text).toBe(lines('2026-01-01T01:00:00+02:00,2 2026-01-01T00:00:00Z,1 2026-01-01T00:00:00.000001Z,1 3'));
});

it.each([
  ['', { now: '2026-01-31T02:00:00+09:00' }, '2026-01-31,2026-01-31T02:00:00'],
  ['', { now: '2026-01-31T02:00:00Z', zone: 'America/Los_Angeles' }, '2026-01-30,2026-01-30T18:00:00-08:00'],
  ['zone="Asia/Tokyo"', { now: new Date('2026-01-31T20:00:00Z') }, '2026-02-01,2026-02-01T05:00:00+09:00'],
  ['zone="Asia/Tokyo"', { now: '2026-01-31T20:00:00' }, '2026-01-31,2026-01-31T20:00:00+09:00'],
  ['zone="Asia/Tokyo"', { now: '2026-01-31T20:00:00Z', zone: 'Europe/Paris' }, '2026-01-31,2026-01-31T21:00:00+01:00'],
])('the clock with %j and %j', async (property, options, expected) => {
  const template = mapping(TIMES, row('t', 'TODAY()', 'NOW()')).replace('<setting', `<setting ${property}`);
  const { text, report } = await convert(template, '', options);
  expect([text, report.now]).toEqual([`${expected}\n`, expected.slice(11)]);
});

it('refuses a zone that does not exist, in the template or for the run', async () => {
  const template = mapping(TIMES, row('t', 'TODAY()'));
  await expect(convert(template.replace('<setting', '<setting zone="Mars"'), '')).rejects.toThrow(
    /no time zone "Mars"/,
  );
  await expect(convert(template, '', { zone: 'Mars' })).rejects.toThrow(/no time zone "Mars"/);
});
