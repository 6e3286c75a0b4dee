import { SystemError } from '../../../base/diagnostics/errors';
import type { Code } from '../../../base/diagnostics/diagnostic';

export function serviceFailure(code: Code, message: string, hint?: string): SystemError {
  return new SystemError([{ severity: 'error', code, message, hint }]);
}
