import type { Code, Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../base/diagnostics/errors';
import type { Template } from '../load/template';
import type { Report } from '../report';
import { run, type Endpoints } from '../run';
import type { ParseOptions } from './options';

/** Warnings that the values may be wrong. */
const GUESSES: Code[] = [
  'encoding-guessed',
  'encoding-doubted',
  'delimiter-guessed',
  'widths-in-bytes',
  'key-unmatched',
];

/** A caller who does not ask for the report would never hear of them. */
function refuseGuesses({ warnings }: Report): void {
  const guesses = warnings.filter(({ code }) => GUESSES.includes(code));
  if (guesses.length === 0) return;
  const otherwise = 'pass onReport, to accept the guess with a warning';
  throw new DataError(
    guesses.map(({ hint, ...guess }) => ({
      ...guess,
      severity: 'error',
      hint: hint ? `${hint}; or ${otherwise}` : otherwise,
    })),
  );
}

/** Runs one of a layout's templates, with `change` applied to every diagnostic. */
export async function runInTerms(
  change: (diagnostic: Diagnostic) => Diagnostic,
  prepare: () => { template: Template; endpoints: Endpoints },
  options: ParseOptions,
): Promise<Report> {
  let report: Report;
  try {
    const { template, endpoints } = prepare();
    // Objects are made and taken in this thread, and that is most of the work.
    report = await run(template, endpoints, { ...options, threads: 1 });
  } catch (error) {
    const Kind = [DataError, TemplateError].find((kind) => error instanceof kind);
    const { diagnostics, cause } = error as DataError;
    throw Kind ? new Kind(diagnostics.map(change), cause === undefined ? undefined : { cause }) : error;
  }
  report = { ...report, warnings: report.warnings.map(change), rejects: report.rejects.map(change) };
  if (options.onReport) options.onReport(report);
  else refuseGuesses(report);
  return report;
}
