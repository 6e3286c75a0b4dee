import type { Diagnostic } from './diagnostic';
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
