import type { Diagnostic } from '../../diagnostics/diagnostic';
import { FlatwrightError } from '../../diagnostics/errors';
import { Fault } from '../../diagnostics/fault';

/** Whatever was thrown, as something to show. */
export function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof FlatwrightError) return error.diagnostics;
  if (error instanceof Fault)
    return [{ severity: 'error', code: error.code, message: error.message, hint: error.details.hint }];
  if (error instanceof Error && /^Not(Readable|Found)Error$/.test(error.name)) {
    const hint = 'it may have changed since it was chosen: drop it on the page again';
    return [{ severity: 'error', code: 'unreadable-file', message: 'the browser cannot read the file', hint }];
  }
  const message = `unexpected failure: ${error instanceof Error ? error.message : String(error)}`;
  return [
    { severity: 'error', code: 'internal-error', message, hint: 'this is a fault in Flatwright; please report it' },
  ];
}
