import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import {
  DataError,
  diagnosticsOf,
  FlatwrightError,
  SystemError,
  TemplateError,
} from '../../../base/diagnostics/errors';
import { causeOf, type LoggedCause } from '../log/disclosure';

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
