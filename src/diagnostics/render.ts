import type { Diagnostic } from './diagnostic';

export function renderDiagnostics(diagnostics: Diagnostic[]): string {
  return diagnostics.map((diagnostic) => diagnostic.message).join('\n');
}
