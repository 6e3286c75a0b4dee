import { Op } from '../../../vm/opcodes';
import { addDays, addMonths, daysBetween, requireDate, weekday } from '../../../base/values/moment';
import { whole, type Exact, type Moment } from '../../../base/values/value';
import { wholeNumber } from './arguments';
import { required, type FunctionDescriptor, type Paths } from './descriptor';
import { ANYTHING, between, type Range } from '../range';

const DATE = required('date', 'Date');

function dated(moment: Moment): Moment {
  requireDate(moment, 'to calculate with');
  return moment;
}

/** Days or months are added to reach a due date, not another century. */
export function sameYears([date]: Range[]): Range {
  return { ...ANYTHING, years: date!.years };
}

/** `bits` is the shift and the mask that take the part out of a packed date. */
function datePart(part: 'year' | 'month' | 'day', bits: number[], summary: string, result: string): FunctionDescriptor {
  const name = part.toUpperCase();
  const paths: Paths = {
    evaluate: (date: Moment) => whole(dated(date)[part]),
    fast: Op.DatePart,
    extras: () => bits,
  };
  const example: [string, string] = [`${name}('2026-03-31')`, result];
  const range = ([date]: Range[]): Range =>
    between({ year: date!.years, month: [1, 12], day: [1, 31] }[part].map(whole));
  return { name, group: 'date', parameters: [DATE], returns: 'Numeric', summary, example, paths, range };
}

export const DATE_FUNCTIONS: FunctionDescriptor[] = [
  {
    name: 'ADDDAYS',
    group: 'date',
    parameters: [DATE, required('days', 'Numeric')],
    returns: 'Date',
    summary: 'The date that many days later, or earlier if negative.',
    example: ["ADDDAYS('2024-02-28', 2)", '2024-03-01'],
    range: sameYears,
    paths: {
      evaluate: (date: Moment, days: Exact) => addDays(date, wholeNumber(days, 'the days of ADDDAYS')),
      fast: Op.AddDays,
    },
  },
  {
    name: 'ADDMONTHS',
    group: 'date',
    parameters: [DATE, required('months', 'Numeric')],
    returns: 'Date',
    summary: 'The same day that many months later, or the last day of that month if it is shorter.',
    example: ["ADDMONTHS('2024-01-31', 1)", '2024-02-29'],
    range: sameYears,
    paths: {
      evaluate: (date: Moment, months: Exact) => addMonths(date, wholeNumber(months, 'the months of ADDMONTHS')),
      fast: Op.AddMonths,
    },
  },
  {
    name: 'DAYSBETWEEN',
    group: 'date',
    parameters: [required('from', 'Date'), required('to', 'Date')],
    returns: 'Numeric',
    summary: 'The calendar days from one date to the other; negative if `to` is earlier.',
    example: ["DAYSBETWEEN('2026-01-01', '2026-02-01')", '31'],
    otherNames: ['DATEDIFF'],
    range: () => ({ ...ANYTHING, vague: false }),
    paths: {
      evaluate: (from: Moment, to: Moment) => whole(daysBetween(dated(from), dated(to))),
      fast: Op.DaysBetween,
    },
  },
  datePart('year', [9, -1], 'The year.', '2026'),
  datePart('month', [5, 15], 'The month, from 1 to 12.', '3'),
  datePart('day', [0, 31], 'The day of the month.', '31'),
  {
    name: 'WEEKDAY',
    group: 'date',
    parameters: [DATE],
    returns: 'Numeric',
    summary: 'The day of the week, from 1 for Monday to 7 for Sunday.',
    example: ["WEEKDAY('2026-03-01')", '7'],
    range: () => between([whole(1), whole(7)]),
    paths: { evaluate: (date: Moment) => whole(weekday(dated(date))), fast: Op.Weekday },
  },
];
