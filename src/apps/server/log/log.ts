import type { Logger } from 'pino';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { renderPlace, visibleJson } from '../../../base/diagnostics/render';
import { rotatingFile, type Rotation } from './rotating-file';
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
