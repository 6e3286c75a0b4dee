import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { renameWithRetries } from '../../../../node/output/rename';
import type { RunRecord } from '../../log/run-record';
import { ifPossible } from '../../../../node/failures';
import { exists } from '../../shared/durable';

const KEPT = 1000;

/** The latest runs, for the status page. Receipts and the log are the lasting record. */
export class History {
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
