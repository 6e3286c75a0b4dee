import { DataError } from '../../../../base/diagnostics/errors';
import type { Code } from '../../../../base/diagnostics/diagnostic';
import { causeOf } from '../../log/disclosure';

/** A request that is at fault, with the status that says how. */
export class Refusal extends DataError {
  constructor(
    readonly status: number,
    code: Code,
    message: string,
    hint?: string,
  ) {
    super([{ severity: 'error', code, message, hint }]);
  }
}

const BY_CAUSE = { data: 422, template: 400, system: 500, internal: 500 };

export const statusOf = (error: unknown): number =>
  error instanceof Refusal ? error.status : BY_CAUSE[causeOf(error)];
