import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { DataError } from '../../base/diagnostics/errors';
import { quoted } from '../../base/diagnostics/suggest';
import type { ExpectedError } from './case-format';

function errorsOf({ diagnostics }: DataError): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

/** The wording is left out, since a later release may improve it. */
export function expectationOf(error: DataError): ExpectedError {
  const { code, place, field } = errorsOf(error)[0]!;
  return { code, line: place?.line, field };
}

export function isExpected(error: DataError, { code, line, field, message = '' }: ExpectedError): boolean {
  return errorsOf(error).some(
    (found) =>
      (code === undefined || code === found.code) &&
      (line === undefined || line === found.place?.line) &&
      (field === undefined || field.toLowerCase() === found.field?.toLowerCase()) &&
      found.message.includes(message),
  );
}

export function describeError({ code, line, field, message }: ExpectedError): string {
  const parts = [
    code === undefined ? 'an error' : `the error ${code}`,
    line !== undefined && `at line ${line}`,
    field !== undefined && `in ${field}`,
    message !== undefined && `that says ${quoted(message)}`,
  ];
  return parts.filter(Boolean).join(' ');
}
