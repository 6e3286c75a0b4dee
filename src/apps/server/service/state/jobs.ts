// The files that are on their way. Each has a folder, whose job.json says which step is next; every step can be
// done again after a kill.
import { randomBytes } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { serviceFailure } from '../../../../node/failures';
import type { Report } from '../../../../node/report';
import type { RunRecord } from '../../log/run-record';
import { exists, namesIn, readState, writeState } from '../../shared/durable';
import type { Counts } from '../../shared/counters';

export interface ServiceJob {
  id: string;
  route: string;
  step: 'take' | 'convert' | 'decide' | 'finish';
  started: string;
  /** The input as the inbox listed it. */
  inbox: string;
  file: string;
  stamp: string;
  marker?: string;
  /** From `decide` on. */
  report?: Report;
  templatesVersion?: string;
  /** The route's counters, once the outputs are delivered. */
  counts?: Counts;
  /** From `finish` on. If there is a reason, nothing is delivered. */
  record?: RunRecord;
  reason?: Diagnostic[];
  outbox?: string;
  /** The name of each in the job's folder, and in the outbox. */
  outputs?: { written: string; name: string }[];
}

/** They sort by time. */
export function newRunId(started: string): string {
  return `${started.replace(/[-:.Z]/g, '').replace('T', '-')}-${randomBytes(4).toString('hex')}`;
}

export class Jobs {
  private readonly open = new Map<string, ServiceJob>();

  private constructor(private readonly folder: string) {}

  static async load(state: string): Promise<Jobs> {
    const jobs = new Jobs(join(state, 'jobs'));
    for (const id of await namesIn(jobs.folder)) {
      const path = jobs.path({ id }, 'job.json');
      if (exists(path)) jobs.open.set(id, readState(path));
      else if (!exists(jobs.path({ id }, 'input'))) await jobs.remove({ id });
      else throw serviceFailure('damaged-state', `${path} is missing`, 'move its folder, which holds an input, away');
    }
    return jobs;
  }

  all(): ServiceJob[] {
    return [...this.open.values()];
  }

  path({ id }: Pick<ServiceJob, 'id'>, ...names: string[]): string {
    return join(this.folder, id, ...names);
  }

  async save(job: ServiceJob): Promise<ServiceJob> {
    await writeState(this.path(job, 'job.json'), job);
    this.open.set(job.id, job);
    return job;
  }

  async remove(job: Pick<ServiceJob, 'id'>): Promise<void> {
    await rm(this.path(job), { recursive: true, force: true });
    this.open.delete(job.id);
  }
}
