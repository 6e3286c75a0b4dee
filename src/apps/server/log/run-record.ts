import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import type { Report } from '../../../node/report';
import { disclose, discloseFailure, type LoggedCause, type Disclosure } from './disclosure';

export interface RunStart {
  /** Only the service gives these two. */
  id?: string;
  route?: string;
  via: 'folder' | 'sftp' | 'http' | 'command';
  template: string;
  templatesVersion?: string;
  file: string;
  started: string;
}

/** A run as the log, the status page and the webhook see it. */
export interface RunRecord extends RunStart {
  status: 'converted' | 'rejects' | 'skipped' | 'failed';
  milliseconds: number;
  cause?: LoggedCause;
  /** Errors, or the warnings and the reasons for rejects. */
  faults: Diagnostic[];
  sha256?: string;
  records?: Report['records'];
  truncated?: number;
  outputs?: { name?: string; size: number; sha256?: string }[];
  /** Where the input is kept, with its receipt or reason. */
  folder?: string;
}

const elapsed = ({ started }: RunStart): number => Date.now() - Date.parse(started);

export function recordSuccess(start: RunStart, report: Report, disclosure: Disclosure): RunRecord {
  const { files, records, warnings, rejects, truncations } = report;
  return {
    ...start,
    status: records.rejected > 0 ? 'rejects' : 'converted',
    milliseconds: elapsed(start),
    faults: disclose([...rejects, ...warnings], 'data', disclosure),
    sha256: files.input.sha256,
    records,
    truncated: truncations.reduce((sum, { count }) => sum + count, 0),
    outputs: files.outputs.map(({ name, part, size, sha256 }) => ({
      name: part === undefined || disclosure.values ? name : undefined,
      size,
      sha256,
    })),
  };
}

export function recordFailure(start: RunStart, error: unknown, disclosure: Disclosure): RunRecord {
  return { ...start, status: 'failed', milliseconds: elapsed(start), ...discloseFailure(error, disclosure) };
}
