import { Cron } from 'croner';

const MINUTE = 60_000;

/** In minutes east of Greenwich. */
function offsetAt(time: number, timeZone: string | undefined): number {
  const name = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }).format(time);
  const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(name) ?? [];
  return (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes));
}

/**
 * The first time of a schedule that is later than `now`. When the clocks go back, a time of day comes once, and a
 * schedule for every hour goes on through the hour that is repeated.
 */
export function nextTime(schedule: string, timeZone: string | undefined, now: number): number {
  const cron = new Cron(schedule, { timezone: timeZone });
  const after = (each: Cron, time: number): number => each.nextRun(new Date(time))?.getTime() ?? Infinity;
  let next = after(cron, now);
  // The library goes by the wall clock, and so answers within the repeated hour with a time that has passed.
  for (let from = now + MINUTE; next <= now; from += MINUTE) next = after(cron, from);
  const isHourly = schedule.trim() === '@hourly' || schedule.trim().split(/\s+/).slice(0, 6).at(-4) === '*';
  if (!isHourly) return next;
  const steady = after(new Cron(schedule, { utcOffset: offsetAt(now, timeZone) }), now);
  return steady > now && steady < next && cron.match(new Date(steady)) ? steady : next;
}
