import type { Diagnostic } from './diagnostic';
import { messageOf } from './fault';
import { renderDiagnostics } from './render';

/** Every error that Flatwright throws on purpose. */
export class FlatwrightError extends Error {
  constructor(
    readonly diagnostics: Diagnostic[],
    options?: ErrorOptions,
  ) {
    super(renderDiagnostics(diagnostics.filter((diagnostic) => diagnostic.severity === 'error')), options);
  }
}

/** The template is wrong, or the call that uses it. */
export class TemplateError extends FlatwrightError {
  override readonly name = 'TemplateError';
}

/** The input does not fit its layout, or a value cannot be written. */
export class DataError extends FlatwrightError {
  override readonly name = 'DataError';
}

/** The disk, the network or a thread failed. */
export class SystemError extends FlatwrightError {
  override readonly name = 'SystemError';
}

/** What to tell of anything that was thrown. */
export function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof FlatwrightError) return error.diagnostics;
  const message = `unexpected failure: ${messageOf(error)}`;
  const hint = 'this is a fault in Flatwright; please report it, with the details that FLATWRIGHT_DEBUG=1 prints';
  return [{ severity: 'error', code: 'internal-error', message, hint }];
}
