// What may be told outside the folders that hold the data. A message can hold a value anywhere, quoted or not, so
// messages are dropped unless they are known to hold none.
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import {
  DataError,
  diagnosticsOf,
  SystemError,
  TemplateError,
  FlatwrightError,
} from '../../../base/diagnostics/errors';

export interface Disclosure {
  /** Field values are asked for. */
  values: boolean;
  /** The template splits an output, so the names of its files hold field values. */
  split: boolean;
}

export type LoggedCause = 'data' | 'template' | 'system' | 'internal';

/** These speak of a file as a whole, a key, a server or the call. */
const FREE_OF_VALUES =
  /^(?:pgp-.*|bundle-.*|outside-bundle|no-cases|(?:missing|invalid)-plugin|sftp-connection|sftp-host-key|sftp-incomplete|missing-(?:secret|package|route|parameter|template|input)|unknown-placeholder|repeat-delivery|input-changed|(?:size|digest)-mismatch|truncated-archive|upload-.*)$/;

export function causeOf(error: unknown): LoggedCause {
  if (error instanceof DataError) return 'data';
  if (error instanceof TemplateError) return 'template';
  return error instanceof SystemError ? 'system' : 'internal';
}

function isFreeOfValues({ code, place, record }: Diagnostic, cause: LoggedCause, split: boolean): boolean {
  if (FREE_OF_VALUES.test(code)) return true;
  if (record !== undefined) return false;
  if (cause === 'template') return place !== undefined && !code.includes('parameter');
  return !split && (cause === 'system' || code === 'output-exists');
}

export function disclose(
  diagnostics: readonly Diagnostic[],
  cause: LoggedCause,
  { values, split }: Disclosure,
): Diagnostic[] {
  if (values) return [...diagnostics];
  return diagnostics.map((diagnostic) => {
    const { severity, code, place, record, field, definedAt, count, message, hint } = diagnostic;
    // This one's hint names only the run, and nothing moves until somebody follows it.
    const bare = { message: code.replaceAll('-', ' '), ...(code === 'delivery-unknown' && { hint }) };
    const words = isFreeOfValues(diagnostic, cause, split) ? { message, hint } : bare;
    return { severity, code, ...words, place, record, field, definedAt, count };
  });
}

export function discloseFailure(error: unknown, disclosure: Disclosure): { cause: LoggedCause; faults: Diagnostic[] } {
  const cause = causeOf(error);
  return { cause, faults: disclose(diagnosticsOf(error), cause, disclosure) };
}

/** An error in a form that can pass between threads and processes. */
export interface FailureData {
  cause: LoggedCause;
  diagnostics: Diagnostic[];
}

const CLASSES = { data: DataError, template: TemplateError, system: SystemError, internal: FlatwrightError };

export const failureToData = (error: unknown): FailureData => ({
  cause: causeOf(error),
  diagnostics: diagnosticsOf(error),
});

export const failureFromData = ({ cause, diagnostics }: FailureData): Error => new CLASSES[cause](diagnostics);
