import { Cron } from 'croner';
import { SystemError } from '../../../../base/diagnostics/errors';
import { systemFailure, serviceFailure } from '../../../../node/failures';
import { discloseFailure } from '../../log/disclosure';
import { makeFolder } from '../../shared/durable';
import { isSplitting } from '../catalog';
import type { RouteSettings } from '../configuration/configuration';
import { pause, type ServiceParts } from '../parts';
import { SftpInbox } from '../sftp/sftp-inbox';
import { SftpOutbox } from '../sftp/transfer';
import { newRunId, type ServiceJob } from '../state/jobs';
import { Arrivals, goesByMarkerAlone } from './arrivals';
import type { InboxEntry, Inbox, Outbox } from './boxes';
import { LocalInbox, LocalOutbox } from './local-boxes';
import { checkShares } from './shares';
import { Steps } from './steps';

const LONGEST_PAUSE_SECONDS = 300;
/** A long wait is cut into these, so that it follows a clock that is set or a machine that slept. */
const NAP_SECONDS = 10;
/** A timer may fire a little early. */
const MARGIN_SECONDS = 0.01;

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

/** Works through one route's files, one at a time and in the order of their arrival. */
export class RouteRunner {
  private readonly inbox: Inbox;
  private readonly outbox: Outbox;
  private readonly arrivals: Arrivals;
  private readonly steps: Steps;

  constructor(
    private readonly route: RouteSettings,
    private readonly parts: ServiceParts,
  ) {
    const { pull, push, name } = route;
    this.inbox = pull ? new SftpInbox(pull, parts.configuration.folders.state, name) : new LocalInbox(route.inbox);
    this.outbox = push ? new SftpOutbox(push) : new LocalOutbox(route.outbox);
    this.arrivals = new Arrivals(route);
    this.steps = new Steps(route, this.inbox, this.outbox, parts);
  }

  /** Takes what is there now, whatever the schedule says. */
  async once(): Promise<void> {
    await this.persevere(() => this.sweep(true), false);
  }

  /** Goes on until the service stops or the route's template is taken away. */
  async watch(): Promise<void> {
    const { schedule, timeZone, pollSeconds, pull } = this.route;
    const { stopping } = this.parts;
    await this.persevere(() => this.prepare(), true);
    while (this.isListed() && !stopping.aborted) {
      const due = schedule ? nextTime(schedule, timeZone, Date.now()) : 0;
      while (Date.now() < due && !stopping.aborted)
        await pause(Math.min(NAP_SECONDS, (due - Date.now()) / 1000), stopping);
      await this.persevere(() => this.sweep(Boolean(schedule ?? pull)), true);
      if (!schedule) await pause(pollSeconds, stopping);
    }
    this.parts.monitor.waiting.delete(this.route.name);
    await this.reportUnfit([]);
  }

  private isListed(): boolean {
    return this.parts.catalog.routes().includes(this.route.name);
  }

  private unfinished(): ServiceJob[] {
    return this.parts.jobs.all().filter(({ route }) => route === this.route.name);
  }

  /** Tries again with growing pauses. When the retries are used up it tells the monitor, and ends unless `forever`. */
  private async persevere(work: () => Promise<void>, forever: boolean): Promise<void> {
    const { name, template, retries, retrySeconds } = this.route;
    const { monitor, catalog, stopping, configuration } = this.parts;
    for (let failures = 0; !stopping.aborted; failures++) {
      try {
        await work().finally(() => Promise.all([this.inbox.close?.(), this.outbox.close?.()]));
        return monitor.mended(`route ${name}`);
      } catch (thrown) {
        const error = systemFailure(thrown, `use ${(thrown as NodeJS.ErrnoException).path ?? 'a file'}`);
        const split = isSplitting(catalog.get(template));
        if (failures < retries && error instanceof SystemError) {
          const failure = discloseFailure(error, { values: configuration.log.values, split });
          const text = `${name}: ${failure.faults[0]!.message}; trying again`;
          monitor.log.write('warn', 'retry', text, { route: name, ...failure });
        } else {
          await monitor.heldUp(`route ${name}`, error, split);
          if (!forever) return;
        }
      }
      await pause(Math.min(retrySeconds * 2 ** failures, LONGEST_PAUSE_SECONDS), stopping);
    }
  }

  /** Ends what an earlier try, or an earlier service, began. */
  private async prepare(): Promise<void> {
    for (const job of this.unfinished()) await this.steps.complete(job);
    if (!this.isListed()) return;
    const { route, parts } = this;
    await checkShares(parts.configuration, route);
    if (!route.pull) await makeFolder(route.inbox);
    if (!route.push) await makeFolder(route.outbox);
    await checkShares(parts.configuration, route);
  }

  /** A `patient` sweep waits for files that it sees for the first time, since the next one is far off. */
  private async sweep(patient: boolean): Promise<void> {
    await this.prepare();
    if (!(await this.takeReady()) || !patient || goesByMarkerAlone(this.route)) return;
    await pause(this.route.stableSeconds + MARGIN_SECONDS, this.parts.stopping);
    await this.takeReady();
  }

  private async reportUnfit([first, ...others]: InboxEntry[]): Promise<void> {
    const subject = `a file of ${this.route.name}`;
    if (!first) return this.parts.monitor.mended(subject);
    const more = others.length > 0 ? `; ${others.length} more cannot be taken` : '';
    const message = `${first.name} is left in ${this.inbox.place}, since ${first.unfit}${more}`;
    await this.parts.monitor.heldUp(subject, serviceFailure('not-taken', message, 'mend it, or take it away'));
  }

  /** Gives the number of files that are not complete yet. */
  private async takeReady(): Promise<number> {
    const { name: route, template } = this.route;
    const { jobs, monitor, catalog, stopping } = this.parts;
    if (!this.isListed()) return 0;
    await checkShares(this.parts.configuration, this.route);
    const { ready, incomplete, unfit } = this.arrivals.look(await this.inbox.list());
    await this.reportUnfit(unfit);
    monitor.waiting.set(route, incomplete + ready.length);
    for (const [index, { name: file, stamp, marker }] of ready.entries()) {
      // Files wait for a template that has mistakes; the catalog has told of those.
      if (stopping.aborted || !catalog.get(template)?.facts) return 0;
      const started = new Date().toISOString();
      const job = { id: newRunId(started), route, started, inbox: this.inbox.place, file, stamp, marker };
      await this.steps.complete(await jobs.save({ ...job, step: 'take' }));
      monitor.waiting.set(route, incomplete + ready.length - index - 1);
    }
    return incomplete;
  }
}
