import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Logger } from 'pino';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { renderPlace, visibleJson } from '../../../base/diagnostics/render';
import { attempt, ifPossible } from '../../../node/failures';
import type { RunRecord } from './run-record';

export type Level = 'info' | 'warn' | 'error';

export interface LogSettings extends Rotation {
  file: string;
}

export interface LogWatcher {
  line?(level: Level, text: string, data: object): void;
  /** A log that can no longer be written does not stop the work. This is called when that begins. */
  broken(error: unknown): void;
}

const LEVELS = { converted: 'info', skipped: 'warn', rejects: 'warn', failed: 'error' } as const;

interface Rotation {
  /** Bytes at which FILE becomes FILE.1, that becomes FILE.2, and so on. */
  maxSize: number;
  /** How many such older files are kept. */
  keep: number;
}

export const DEFAULT_ROTATION: Rotation = { maxSize: 10 * 1024 * 1024, keep: 10 };

function rotate(file: string, keep: number): void {
  // Another process that logs here may be rotating too.
  for (let age = keep; age > 0; age--) {
    ifPossible(() => renameSync(age > 1 ? `${file}.${age - 1}` : file, `${file}.${age}`));
  }
}

/** Each line is appended at once, so that a kill loses none, and several processes can share the file. */
export function rotatingFile(file: string, { maxSize, keep }: Rotation): (line: string) => void {
  const append = (line: string): void =>
    attempt(`write the log ${file}`, () => {
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats) mkdirSync(dirname(file), { recursive: true });
      else if (stats.isFile() && stats.size >= maxSize) rotate(file, keep);
      appendFileSync(file, line, { mode: 0o640 });
    });
  append('');
  return append;
}

function reason({ place, field, message }: Diagnostic, file: string): string {
  const line = place && (place.file === file ? `line ${place.line}` : renderPlace(place));
  const cause = message.startsWith(`${file}: `) ? message.slice(file.length + 2) : message;
  return [line, field, cause].filter(Boolean).join(': ');
}

export function runSummary({ route, file, status, records, faults }: RunRecord): string {
  const counts = records && `${records.read} read, ${records.written} written, ${records.rejected} rejected`;
  const outcome = status === 'failed' || status === 'skipped' ? reason(faults[0]!, file) : counts;
  return `${route === undefined ? '' : `${route}: `}${file}: ${status}: ${outcome}`;
}

/** The application log: one JSON object a line. */
export class Log {
  private readonly logger: Logger;
  private broken = false;

  constructor(
    settings: LogSettings,
    private readonly watcher: LogWatcher,
  ) {
    const { pino, stdTimeFunctions } = require('pino') as typeof import('pino') & { pino: typeof import('pino') };
    const options = { timestamp: stdTimeFunctions.isoTime, formatters: { level: (level: string) => ({ level }) } };
    const write = rotatingFile(settings.file, settings);
    this.logger = pino(options, { write: (line) => write(visibleJson(line)) });
  }

  write(level: Level, event: string, text: string, data: object = {}): void {
    this.watcher.line?.(level, text, { event, ...data });
    try {
      this.logger[level]({ event, ...data }, '%s', text);
      this.broken = false;
    } catch (error) {
      if (!this.broken) this.watcher.broken(error);
      this.broken = true;
    }
  }

  run(record: RunRecord): void {
    this.write(LEVELS[record.status], 'run', runSummary(record), record);
  }
}
