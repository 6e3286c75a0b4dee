import { unknownOptions } from '../../node/unknown-options';
import { findCases, titleOf } from './find-cases';
import { describeCoverage, renderGaps, renderReasons } from './render-results';
import type { CasesOptions } from './results';
import { CaseRunner, CASES_OPTIONS } from './run-cases';

/** `test` of vitest, Jest, Mocha or node:test. */
export type TestFunction = (title: string, body: () => Promise<void>) => unknown;

/** Declares a test for each case; with `minCoverage`, one for each template's coverage too. No case at all throws. */
export function testCases(
  test: TestFunction,
  paths: string | readonly string[],
  options: Omit<CasesOptions, 'coverage' | 'onCase'> = {},
): void {
  const { coverage: _coverage, onCase: _onCase, ...known } = CASES_OPTIONS;
  // There is no report to hold the warning, and a test that passes shows nothing.
  for (const { code, message, hint } of unknownOptions('testCases', options, known))
    process.emitWarning(message, { code, detail: hint });
  const cases = findCases(paths, options);
  const runner = new CaseRunner({ ...options, minCoverage: undefined });
  for (const stored of cases) {
    test(titleOf(stored), async () => {
      const { status, diagnostics } = await runner.run(stored);
      if (status === 'failed') throw new Error(renderReasons(diagnostics).join('\n'));
    });
  }
  if (options.minCoverage === undefined) return;
  for (const template of new Set(cases.map((stored) => stored.template))) {
    // It runs the cases again, so that it holds in any order and under any filter of the test runner.
    test(titleOf({ template, name: '(coverage)' }), async () => {
      const own = cases.filter((stored) => stored.template === template);
      const [coverage] = (await new CaseRunner({ ...options, update: false }).runAll(own)).coverage;
      if (!coverage) throw new Error(`no case of ${template} could be run`);
      if (coverage.percent < options.minCoverage!)
        throw new Error([describeCoverage(coverage, options.minCoverage), ...renderGaps(coverage.gaps)].join('\n'));
    });
  }
}
