import { SystemError } from '../../../base/diagnostics/errors';

export function serviceFailure(code: string, message: string, hint?: string): SystemError {
  return new SystemError([{ severity: 'error', code, message, hint }]);
}
