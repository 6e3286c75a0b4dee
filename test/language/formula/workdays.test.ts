import { expect, it } from 'vitest';
import { convert } from '../../../src/index';
import { input, lines, output, row, section, setting } from '../../engine/mapping/build';
import { evaluate } from './formulas';

const DAYS = input(section('r*', 'Day type="Date"'));
const HOLIDAYS = '<lookup code="shut"><entry key="2026-01-02" value="stocktaking"/></lookup>';

function daysOf(firstYear, lastYear = firstYear) {
  const [start, end] = [Date.UTC(firstYear, 0), Date.UTC(lastYear + 1, 0)];
  const dayAt = (_, index) => new Date(start + index * 86_400_000).toISOString().slice(0, 10);
  return lines(Array.from({ length: (end - start) / 86_400_000 }, dayAt).join(' '));
}

async function run(head, formulas, file, options = {}) {
  const { outputs } = await convert(setting(HOLIDAYS, DAYS, output(row(head, ...formulas))), file, options);
  return outputs[0].text.trim().split('\n').join(' ');
}

it.each([
  ["'us-federal-reserve'", 2020, '0101 0120 0217 0525 0907 1012 1111 1126 1225'],
  ["'us-federal-reserve'", 2022, '0117 0221 0530 0620 0704 0905 1010 1111 1124 1226'],
  ["'us-federal-reserve'", 2023, '0102 0116 0220 0529 0619 0704 0904 1009 1123 1225'],
  ["'us-federal-reserve'", 2027, '0101 0118 0215 0531 0705 0906 1011 1111 1125'],
  ["'target2'", 1999, '0101 1231'],
  ["'target2'", 2001, '0101 0413 0416 0501 1225 1226 1231'],
  ["'target2'", 2008, '0101 0321 0324 0501 1225 1226'],
  ["'target2'", 2038, '0101 0423 0426'],
  // In these two years the paschal full moon is moved back a day.
  ["'target2'", 2049, '0101 0416 0419'],
  ["'target2'", 2076, '0101 0417 0420 0501 1225'],
  ["'weekdays'", 2026, ''],
  ["'shut'", 2026, '0102'],
  ['SHUT', 2026, '0102'],
])('%s is closed on these weekdays of %i', async (calendar, year, closed) => {
  const head = `o* when="WEEKDAY(Day) < 6 AND NOT ISWORKDAY(Day, ${calendar})"`;
  expect(await run(head, ["TEXT(Day, 'MMDD')"], daysOf(year))).toBe(closed);
});

it('gives the same days on both paths, across the ends of the table of the fast one', async () => {
  const formulas = [-30, -1, 0, 3].map((days) => `WORKDAY(Day, ${days}, 'us-federal-reserve')`);
  const file = daysOf(1999, 2000) + daysOf(2099, 2100);
  expect(await run('o*', formulas, file)).toBe(await run('o*', formulas, file, { fastPath: false }));
});

it.each([
  ["WORKDAY('2026-01-03', 0, 'weekdays')", '2026-01-03'],
  ["WORKDAY('2026-01-03', 1, 'weekdays')", '2026-01-05'],
  ["WORKDAY('2026-04-07T09:30:00', -1, 'target2')", '2026-04-02T09:30:00'],
  ["WORKDAY(d, 1, 'target2') & ISWORKDAY(d, 'target2')", ''],
  ["WORKDAY('2026-01-01', 0.5, 'weekdays')", '!invalid-argument'],
  ["WORKDAY('2026-01-01', 999999999, 'weekdays')", '!date-out-of-range'],
  ["ISWORKDAY('1985-12-31', 'us-federal-reserve')", '!date-out-of-range'],
  ["ISWORKDAY('09:30', 'weekdays')", '!time-without-date'],
  ["ISWORKDAY(d, 'target')", '!unknown-lookup'],
  ["ISWORKDAY(d, 'states')", '!invalid-date'],
  ['ISWORKDAY(d, t)', '!invalid-argument'],
])('%s gives %j', async (formula, result) => {
  expect(await evaluate(formula)).toBe(result);
});
