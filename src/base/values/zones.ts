import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { offsetsIn } from './calendar-library';
import { momentFromText, momentToText, requireDate, requireInRange } from './moment';
import { inUtc, millisecondsOf, offsetOf, offsetParts, shifted, withOffset } from './offset';
import { HAS_TIME, type Moment } from './value';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

export class Zone {
  private readonly offsetAt: (milliseconds: number) => number;
  /** Asking the runtime takes microseconds, so a day on which the offset does not change is asked about once. */
  private readonly steadyDays = new Map<number, number | undefined>();

  constructor(readonly name: string) {
    const offsets = offsetsIn(name);
    if (!offsets)
      throw new Fault('unknown-zone', `there is no time zone ${quoted(name)}`, {
        value: name,
        hint: 'give a name such as Europe/Berlin, America/New_York or UTC',
      });
    this.offsetAt = offsets;
  }

  /** The same instant on this zone's clock. A time with no offset is taken to be in UTC. */
  show(moment: Moment): Moment {
    requireDate(moment, 'to find its offset by');
    const utc = inUtc(moment);
    const minutes = this.minutesAt(millisecondsOf(utc));
    return requireInRange(this.with(shifted(utc, MINUTE * minutes), minutes), moment);
  }

  /** A time on this zone's clock, with the offset that it has there: the first, if the clock shows it twice. */
  place(moment: Moment): Moment {
    if (offsetOf(moment) !== undefined) return moment;
    requireDate(moment, 'to find its offset by');
    const clock = millisecondsOf(moment);
    const around = [this.minutesAt(clock - DAY), this.minutesAt(clock + DAY)];
    const minutes = around.find((each) => this.minutesAt(clock - MINUTE * each) === each);
    if (minutes !== undefined) return this.with(moment, minutes);
    const value = momentToText(moment);
    throw new Fault('invalid-date', `there is no ${value} in ${this.name}, since its clocks were put forward then`, {
      value,
    });
  }

  private minutesAt(milliseconds: number): number {
    const day = Math.floor(milliseconds / DAY);
    if (!this.steadyDays.has(day)) {
      if (this.steadyDays.size > 50_000) this.steadyDays.clear();
      const first = this.offsetAt(day * DAY);
      this.steadyDays.set(day, first === this.offsetAt((day + 1) * DAY) ? first : undefined);
    }
    return this.steadyDays.get(day) ?? this.offsetAt(milliseconds);
  }

  private with(moment: Moment, minutes: number): Moment {
    const offset = offsetParts(minutes);
    if (offset !== undefined) return withOffset({ ...moment, parts: moment.parts | HAS_TIME }, offset);
    throw new Fault('date-out-of-range', `in ${moment.year}, ${this.name} was not a whole quarter of an hour from UTC`);
  }
}

/** What the clock of a run shows, as ISO text. With no zone, `now` counts as it is written. */
export function clockIn(now: string, zone: string | undefined): string {
  const moment = momentFromText(now);
  if (zone === undefined) return momentToText(withOffset(moment, 0));
  const there = new Zone(zone);
  return momentToText(there.show(there.place(moment)));
}
