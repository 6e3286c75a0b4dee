import { MILLISECONDS_A_DAY } from '../../../base/values/calendar';
import { dropTrailingZeros } from '../../../base/values/exact';
import { requireDate, requireInRange } from '../../../base/values/moment';
import { millisecondsOf, nanosecondsOf, onOneClock, shifted } from '../../../base/values/offset';
import { HAS_DATE, HAS_MILLISECONDS, HAS_TIME, type Exact, type Moment } from '../../../base/values/value';
import { Zone } from '../../../base/values/zones';
import { badArgument, patternCompiler } from './arguments';
import { sameYears } from './date';
import { optional, required, type FunctionDescriptor } from './descriptor';

const TIME = required('time', 'Date');

function addSeconds(moment: Moment, seconds: Exact): Moment {
  const [scaled, unit] = [1000n * seconds.units, 10n ** BigInt(seconds.scale)];
  if (scaled % unit !== 0n) throw badArgument('the seconds of ADDSECONDS must be whole milliseconds', seconds);
  const parts = moment.parts | HAS_TIME | ((scaled / unit) % 1000n === 0n ? 0 : HAS_MILLISECONDS);
  if (moment.parts & HAS_DATE) return requireInRange({ ...shifted(moment, Number(scaled / unit)), parts }, moment);
  return { ...moment, time: shifted(moment, Number((scaled / unit) % BigInt(MILLISECONDS_A_DAY))).time, parts };
}

function secondsBetween(from: Moment, to: Moment): Exact {
  if ((from.parts | to.parts) & HAS_DATE) for (const moment of [from, to]) requireDate(moment, 'to count from');
  const [start, end] = onOneClock(from, to).map(
    (each) => BigInt(millisecondsOf(each)) * 1_000_000n + BigInt(nanosecondsOf(each)),
  );
  return dropTrailingZeros({ units: end! - start!, scale: 9 });
}

export const TIME_FUNCTIONS: FunctionDescriptor[] = [
  {
    name: 'ADDSECONDS',
    group: 'date',
    parameters: [TIME, required('seconds', 'Numeric')],
    returns: 'Date',
    summary: 'The time that many seconds later, with the same offset. A time of day goes round the clock.',
    example: ["ADDSECONDS('2026-01-31T23:30:00', 3600)", '2026-02-01T00:30:00'],
    yields: true,
    range: sameYears,
    paths: { evaluate: addSeconds },
  },
  {
    name: 'SECONDSBETWEEN',
    group: 'date',
    parameters: [required('from', 'Date'), required('to', 'Date')],
    returns: 'Numeric',
    summary: 'The seconds from one time to the other, with any decimals; negative if `to` is earlier.',
    example: ["SECONDSBETWEEN('2026-01-31T12:00:00+02:00', '2026-01-31T12:00:00Z')", '7200'],
    yields: true,
    paths: { evaluate: secondsBetween },
  },
  {
    name: 'TOZONE',
    group: 'date',
    parameters: [TIME, required('zone', 'Char'), optional('from', 'Char', 'UTC')],
    returns: 'Date',
    summary:
      'The same instant on the clock of a zone, with its offset. A time with no offset is taken to be in `from` (default UTC).',
    example: ["TOZONE('2026-07-01T12:00:00Z', 'Europe/Berlin')", '2026-07-01T14:00:00+02:00'],
    yields: true,
    range: sameYears,
    paths([, ...names]) {
      const zones = new Map<string, Zone>();
      const zoneNamed = (name: string): Zone => zones.get(name) ?? zones.set(name, new Zone(name)).get(name)!;
      const [target, source] = names.map((name) => patternCompiler(name, zoneNamed));
      return { evaluate: (time: Moment, zone: string, from: string) => target!(zone).show(source!(from).place(time)) };
    },
  },
];
