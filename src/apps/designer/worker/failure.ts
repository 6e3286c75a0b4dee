import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { FlatwrightError } from '../../../base/diagnostics/errors';
import { Fault, messageOf } from '../../../base/diagnostics/fault';

function forPage(diagnostic: Diagnostic): Diagnostic {
  const isParameter = diagnostic.code === 'missing-parameter';
  return isParameter ? { ...diagnostic, hint: 'type a value in its box, or give it a default' } : diagnostic;
}

/** Whatever was thrown, as something to show. */
export function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof FlatwrightError) return error.diagnostics.map(forPage);
  if (error instanceof Fault) return [{ severity: 'error', ...error.worded() }];
  if (error instanceof Error && /^Not(Readable|Found)Error$/.test(error.name)) {
    const hint = 'it may have changed since it was chosen: drop it on the page again';
    return [{ severity: 'error', code: 'unreadable-file', message: 'the browser cannot read the file', hint }];
  }
  const message = `unexpected failure: ${messageOf(error)}`;
  return [
    { severity: 'error', code: 'internal-error', message, hint: 'this is a fault in Flatwright; please report it' },
  ];
}

export function needsCommand(): Fault {
  return new Fault('needs-command', 'a browser cannot do this', {
    hint: 'save the template, and run it with the flatwright command',
  });
}
