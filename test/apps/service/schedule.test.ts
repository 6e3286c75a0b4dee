import { expect, it } from 'vitest';
import { nextTime } from '../../../src/apps/server/service/folders/route-runner';

// London's clocks go back at 01:00 UTC on 25 October 2026, and New York's at 06:00 UTC on 1 November.
it.each([
  ['*/30 * * * *', 'Europe/London', '10-25T00:10', ['10-25T00:30', '10-25T01:00', '10-25T01:30', '10-25T02:00']],
  ['0 15 * * * *', 'America/New_York', '11-01T05:00', ['11-01T05:15', '11-01T06:15', '11-01T07:15']],
  ['30 1 * * *', 'Europe/London', '10-25T00:10', ['10-25T00:30', '10-26T01:30']],
  ['30 1,2 * * *', 'Europe/London', '10-25T01:10', ['10-25T02:30', '10-26T01:30']],
  ['30 1 * * *', 'America/New_York', '11-01T06:10', ['11-02T06:30']],
  ['30 1 * * *', 'Europe/London', '03-29T00:10', ['03-29T01:30', '03-30T00:30']],
  ['0 * * * 1', 'Europe/London', '10-24T12:00', ['10-26T00:00']],
  ['0 * * * *', 'Asia/Kolkata', '10-24T12:00', ['10-24T12:30', '10-24T13:30']],
])('"%s" in %s, from %s', (schedule, zone, from, times) => {
  let now = Date.parse(`2026-${from}Z`);
  expect(times.map(() => new Date((now = nextTime(schedule, zone, now))).toISOString().slice(5, 16))).toEqual(times);
});
