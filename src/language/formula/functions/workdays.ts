import { Fault } from '../../../base/diagnostics/fault';
import { quoted, suggest } from '../../../base/diagnostics/suggest';
import { dayNumber } from '../../../base/values/calendar';
import { matchIso, requireDate } from '../../../base/values/moment';
import { valueToText } from '../../../base/values/text';
import { HAS_DATE, type Exact, type Moment } from '../../../base/values/value';
import { calendarOf, CALENDARS, type WorkCalendar } from '../../../base/values/workdays';
import type { Machine } from '../../../vm/machine';
import { Op } from '../../../vm/opcodes';
import type { Expression, Lookups } from '../expression';
import { blaming, wholeNumber } from './arguments';
import { sameYears } from './date';
import { required, type FunctionDescriptor } from './descriptor';

/** The years that the fast path knows. */
const [FIRST_YEAR, LAST_YEAR] = [2000, 2099];
const DATE = required('date', 'Date');
const CALENDAR = required('calendar', 'Calendar');

function holidayOf(key: string, code: string): Moment {
  const day = matchIso(key);
  if (day?.parts === HAS_DATE) return day;
  throw new Fault('invalid-date', `the lookup ${code} is no calendar, since its key ${quoted(key)} is not a date`, {
    hint: 'write each holiday as a key such as 2026-12-25',
  });
}

function calendarNamed(operand: Expression<unknown>, lookups: Lookups): WorkCalendar {
  const names = [...CALENDARS.map(({ name }) => name), ...[...lookups.values()].map(({ code }) => code)];
  const choices = `give one of ${CALENDARS.map(({ name }) => `'${name}'`).join(', ')}, or the code of a lookup of holidays`;
  return blaming(operand, () => {
    if (operand.kind !== 'constant')
      throw new Fault('invalid-argument', 'the calendar must be a name in quotes', { hint: choices });
    const name = valueToText(operand.value);
    const table = lookups.get(name.toLowerCase());
    const holidays = table && [...table.entries.keys()].map((key) => holidayOf(key, table.code));
    const calendar = holidays ? calendarOf(name, holidays) : CALENDARS.find((each) => each.name === name.toLowerCase());
    if (calendar) return calendar;
    throw new Fault('unknown-lookup', `there is no calendar ${quoted(name)}`, {
      hint: suggest(name, names) ?? choices,
    });
  });
}

const tables = new WeakMap<Machine, Map<string, number[]>>();

/** The operands that give the kernel a calendar: its open days, the day number of the first, and how many there are. */
function tableOf(machine: Machine, calendar: WorkCalendar): number[] {
  const known = tables.get(machine) ?? new Map<string, number[]>();
  tables.set(machine, known);
  if (!known.has(calendar.name)) {
    const days = calendar.openDays(FIRST_YEAR, LAST_YEAR);
    const first = dayNumber({ year: FIRST_YEAR, month: 1, day: 1 });
    known.set(calendar.name, [machine.memory.store(days), first, days.length]);
  }
  return known.get(calendar.name)!;
}

export const WORKDAY_FUNCTIONS: FunctionDescriptor[] = [
  {
    name: 'WORKDAY',
    group: 'date',
    parameters: [DATE, required('days', 'Numeric'), CALENDAR],
    returns: 'Date',
    summary: 'The date that many workdays later, or earlier if negative. With 0 it is the date itself, open or not.',
    example: ["WORKDAY('2026-04-02', 1, 'target2')", '2026-04-07'],
    yields: true,
    range: sameYears,
    paths(operands, _, lookups) {
      const calendar = calendarNamed(operands[2]!, lookups);
      return {
        evaluate: (date: Moment, days: Exact) => calendar.addWorkdays(date, wholeNumber(days, 'the days of WORKDAY')),
        arity: 2,
        fast: Op.AddWorkdays,
        extras: (machine) => tableOf(machine, calendar),
      };
    },
  },
  {
    name: 'ISWORKDAY',
    group: 'date',
    parameters: [DATE, CALENDAR],
    returns: 'Boolean',
    summary: 'Whether the calendar is open on that day.',
    example: ["ISWORKDAY('2026-11-26', 'us-federal-reserve')", 'false'],
    yields: true,
    paths(operands, _, lookups) {
      const calendar = calendarNamed(operands[1]!, lookups);
      return {
        evaluate(date: Moment): boolean {
          requireDate(date, 'to look up in a calendar');
          return calendar.isOpen(date);
        },
        arity: 1,
        fast: Op.IsWorkday,
        extras: (machine) => tableOf(machine, calendar),
      };
    },
  },
];
