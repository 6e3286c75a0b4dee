import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Template } from '../run/load/template';
import type { Report } from '../run/report';
import { run, type Route } from '../run/run';
import type { ParseOptions } from './options';
import { restated } from './wording';

/** Runs one of a layout's templates, with every message put in the caller's terms. */
export async function runInTerms(
  change: (diagnostic: Diagnostic) => Diagnostic,
  prepare: () => { template: Template; route: Route },
  options: ParseOptions,
): Promise<Report> {
  let report: Report;
  try {
    const { template, route } = prepare();
    // Objects are made and taken in this thread, and that is most of the work.
    report = await run(template, route, { ...options, threads: 1 });
  } catch (error) {
    throw restated(error, change);
  }
  report = { ...report, warnings: report.warnings.map(change), rejects: report.rejects.map(change) };
  options.onReport?.(report);
  return report;
}
