import type { Diagnostic } from '../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../base/diagnostics/errors';

/** Under `strict`: fails if there is a warning. The error holds the warnings as they are, and then says why they count. */
export function refuseWarnings(diagnostics: readonly Diagnostic[], about: 'template' | 'data'): void {
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  if (warnings.length === 0) return;
  const codes = [...new Set(warnings.map(({ code }) => code))].join(', ');
  const refusal: Diagnostic = {
    severity: 'error',
    code: 'strict',
    message: `the run is strict, and the ${about} has ${warnings.length > 1 ? 'warnings' : 'a warning'}: ${codes}`,
    hint: 'follow the hint of each warning',
  };
  throw new (about === 'data' ? DataError : TemplateError)([...warnings, refusal]);
}
