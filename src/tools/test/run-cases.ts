import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { FlatwrightError } from '../../base/diagnostics/errors';
import { entryOf } from '../../engine/collections';
import { wrongCall } from '../../node/failures';
import type { Template } from '../../node/load/template';
import { LOAD_OPTIONS, unknownOptions, type OptionNames } from '../../node/unknown-options';
import { Coverage } from './coverage';
import { findCases, placeWarnings, readCase, type StoredCase } from './find-cases';
import { openTested } from './produce';
import type { CasesOptions, CaseResult, CasesReport } from './results';
import { runCase, trialOf } from './run-case';

/** @internal */
export const CASES_OPTIONS: OptionNames<CasesOptions> = {
  filter: true,
  update: true,
  coverage: true,
  minCoverage: true,
  strict: true,
  signal: true,
  onCase: true,
  ...LOAD_OPTIONS,
};

/** @internal Loads each template once, and keeps its coverage or why it cannot be loaded. */
export class CaseRunner {
  readonly templates = new Map<string, Template | FlatwrightError>();
  readonly coverages = new Map<string, Coverage>();

  /** `optionWarnings` go with the first case. */
  constructor(
    private readonly options: CasesOptions,
    private readonly optionWarnings: Diagnostic[] = [],
  ) {
    const { minCoverage = 0 } = options;
    if (!(minCoverage >= 0 && minCoverage <= 100))
      throw wrongCall('invalid-option', 'the least coverage must be from 0 to 100');
  }

  /** A mistake in the template or in the case fails the case, so that the others can still run. */
  async run(stored: StoredCase): Promise<CaseResult> {
    const { options } = this;
    const start = performance.now();
    let verdict: Pick<CaseResult, 'status' | 'diagnostics'>;
    try {
      const [template, files] = [this.open(stored.template), readCase(stored.folder)];
      verdict = await runCase(template, files, options);
      if (options.coverage || options.minCoverage !== undefined) {
        await entryOf(this.coverages, stored.template, () => new Coverage(template)).add(
          trialOf(template, files, options.signal),
        );
      }
    } catch (error) {
      if (!(error instanceof FlatwrightError) || error.name === 'SystemError') throw error;
      verdict = { status: 'failed', diagnostics: error.diagnostics };
    }
    const warnings = [...this.optionWarnings.splice(0), ...placeWarnings(stored)];
    if (warnings.length > 0) verdict = { ...verdict, diagnostics: [...warnings, ...verdict.diagnostics] };
    return { ...stored, ...verdict, seconds: (performance.now() - start) / 1000 };
  }

  async runAll(stored: StoredCase[]): Promise<CasesReport> {
    const cases: CaseResult[] = [];
    for (const each of stored) {
      cases.push(await this.run(each));
      this.options.onCase?.(cases.at(-1)!);
    }
    const coverage = [...this.coverages].map(([template, each]) => each.result(template));
    const isCovered = coverage.every(({ percent }) => percent >= (this.options.minCoverage ?? 0));
    return { passed: isCovered && cases.every(({ status }) => status !== 'failed'), cases, coverage };
  }

  private open(path: string): Template {
    const opened = entryOf(this.templates, path, () => {
      try {
        return openTested(path, this.options);
      } catch (error) {
        if (error instanceof FlatwrightError) return error;
        throw error;
      }
    });
    if (opened instanceof FlatwrightError) throw opened;
    return opened;
  }
}

/**
 * Runs the cases of templates. Each path is a template, its `.cases` folder, one case, or a folder to search.
 * It throws a `TemplateError` with the code `no-cases` if a path leads to none.
 */
export async function runCases(paths: string | readonly string[], options: CasesOptions = {}): Promise<CasesReport> {
  return new CaseRunner(options, unknownOptions('runCases', options, CASES_OPTIONS)).runAll(findCases(paths, options));
}
