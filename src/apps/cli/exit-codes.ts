import { DataError, TemplateError } from '../../base/diagnostics/errors';

export const EXIT = { done: 0, data: 1, call: 2, rejects: 3, system: 4 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** From best to worst. A run with rejects has an output, so it is better than any failure. */
const ORDER: ExitCode[] = [EXIT.done, EXIT.rejects, EXIT.data, EXIT.call, EXIT.system];

export function worse(left: ExitCode, right: ExitCode): ExitCode {
  return ORDER.indexOf(left) > ORDER.indexOf(right) ? left : right;
}

export function exitCodeOf(error: unknown): ExitCode {
  if (error instanceof DataError) return EXIT.data;
  return error instanceof TemplateError ? EXIT.call : EXIT.system;
}
