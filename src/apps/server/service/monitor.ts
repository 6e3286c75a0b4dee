import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { renderDiagnostic } from '../../../base/diagnostics/render';
import { ifPossible } from '../../../node/failures';
import { renameWithRetries } from '../../../node/output/rename';
import { discloseFailure, type LoggedCause } from '../log/disclosure';
import { runSummary, type Log } from '../log/log';
import type { RunRecord } from '../log/run-record';
import { exists } from '../shared/durable';
import type { Configuration } from './configuration/configuration';
import { newRunId } from './state/jobs';
import { Webhook } from './webhook';

/** Something that is no input's fault, and keeps files waiting until it is mended. */
export interface Problem {
  /** Such as "route acme" or "template acme". */
  subject: string;
  since: string;
  cause: LoggedCause;
  faults: Diagnostic[];
}

const KEPT = 1000;

/** The latest runs, for the status page. Receipts and the log are the lasting record. */
class History {
  private readonly runs = new Map<string | undefined, RunRecord>();
  private readonly path: string;
  private lines: number;

  constructor(state: string) {
    this.path = join(state, 'runs.jsonl');
    const lines = exists(this.path) ? readFileSync(this.path, 'utf8').split('\n') : [];
    // A kill can leave half a line.
    for (const line of lines) ifPossible(() => this.remember(JSON.parse(line) as RunRecord));
    this.lines = lines.length;
  }

  /** The newest comes first. */
  latest(): RunRecord[] {
    return [...this.runs.values()].reverse();
  }

  find(id: string): RunRecord | undefined {
    return this.runs.get(id);
  }

  add(record: RunRecord): void {
    const line = (run: RunRecord): string => `\n${JSON.stringify(run)}`;
    this.remember(record);
    if (++this.lines <= 2 * KEPT) return appendFileSync(this.path, line(record));
    writeFileSync(`${this.path}.new`, [...this.runs.values()].map(line).join(''));
    renameWithRetries(`${this.path}.new`, this.path);
    this.lines = this.runs.size;
  }

  private remember(record: RunRecord): void {
    if (this.runs.set(record.id, record).size > KEPT) this.runs.delete(this.runs.keys().next().value);
  }
}

/** Hears of all that happens, and tells the log, the history, the webhook and its listeners. */
export class Monitor {
  readonly history: History;
  readonly webhook: Webhook | undefined;
  readonly problems = new Map<string, Problem>();
  /** The files in each route's inbox at the last look. */
  readonly waiting = new Map<string, number>();
  readonly listeners: ((record: RunRecord) => void)[] = [];
  private readonly values: boolean;

  constructor(
    { folders, webhook, log: { values } }: Configuration,
    readonly log: Log,
  ) {
    this.values = values;
    this.history = new History(folders.state);
    this.webhook = webhook && new Webhook(webhook, folders.state, log);
  }

  /** It may hear of a run again after a kill. */
  async finished(record: RunRecord): Promise<void> {
    if (this.history.find(record.id!)) return;
    if (record.status === 'failed' || record.status === 'rejects') {
      const notice = { id: record.id!, event: `run-${record.status}`, text: runSummary(record), run: record };
      await this.webhook?.add(notice);
    }
    this.log.run(record);
    for (const listener of this.listeners) listener(record);
    this.history.add(record);
  }

  /** Tells of it once, until it is mended or becomes another. It never throws. */
  async heldUp(subject: string, error: unknown, split = false): Promise<void> {
    const { cause, faults } = discloseFailure(error, { values: this.values, split });
    const known = this.problems.get(subject);
    if (known && known.faults[0]?.code === faults[0]?.code) return void (known.faults = faults);
    const problem = { subject, since: new Date().toISOString(), cause, faults };
    this.problems.set(subject, problem);
    const text = `${subject} is held up: ${renderDiagnostic(faults[0]!)
      .replace(/^error: /, '')
      .replace(/\n\s*/g, '; ')}`;
    this.log.write('error', 'held-up', text, problem);
    const notice = { id: newRunId(problem.since), event: 'held-up', text, problem };
    await this.webhook?.add(notice).catch(() => this.log.write('warn', 'webhook-failed', 'a notice cannot be stored'));
  }

  mended(subject: string): void {
    if (this.problems.delete(subject)) this.log.write('info', 'mended', `${subject} is no longer held up`, { subject });
  }
}
