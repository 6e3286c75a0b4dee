// What `test` says.
import { titleOf } from '../../tools/test/find-cases';
import { describeCoverage, renderGaps, renderReasons } from '../../tools/test/render-results';
import type { CaseResult, CasesReport } from '../../tools/test/results';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { visible, visibleJson } from '../../base/diagnostics/render';
import type { Messages } from './messages';
import { counted } from './summary';
import { paletteFor, print } from './terminal';

const LABELS: Record<CaseResult['status'], string> = { passed: 'ok     ', failed: 'FAILED ', updated: 'updated' };

export class TestReport {
  /** A template's mistakes fail each of its cases, and are shown for the first. */
  private readonly shown = new WeakSet<Diagnostic[]>();

  constructor(private readonly messages: Messages) {}

  showCase(result: CaseResult): void {
    const { json, quiet } = this.messages.flags;
    const { status, diagnostics } = result;
    if (quiet && status !== 'failed') return;
    if (json) return this.data({ type: 'case', ...result });
    const palette = paletteFor(2);
    const paint = status === 'passed' ? palette?.dim : status === 'failed' ? palette?.red : palette?.yellow;
    // Advice to update is stale once that is done.
    const reasons = status === 'updated' ? diagnostics.map((each) => ({ ...each, hint: undefined })) : diagnostics;
    const lines = this.shown.has(diagnostics) ? [] : renderReasons(reasons, palette);
    this.shown.add(diagnostics);
    this.lines(`${paint?.(LABELS[status]) ?? LABELS[status]} ${visible(titleOf(result))}`, lines);
  }

  showEnd({ passed, cases, coverage }: CasesReport, minCoverage = 0): void {
    const { json, quiet, verbose } = this.messages.flags;
    for (const each of coverage.filter(({ percent }) => !quiet || percent < minCoverage)) {
      if (json) this.data({ type: 'coverage', ...each });
      else this.lines(describeCoverage(each, minCoverage), renderGaps(each.gaps, verbose));
    }
    const count = (status: CaseResult['status']): number => cases.filter((each) => each.status === status).length;
    const counts = { passed: count('passed'), failed: count('failed'), updated: count('updated') };
    const parts = Object.entries(counts).flatMap(([status, number]) => (number > 0 ? `${number} ${status}` : []));
    const low = coverage.filter(({ percent }) => percent < minCoverage).length;
    const shortfall = low > 0 ? `; ${counted(low, 'template')} below ${minCoverage}% coverage` : '';
    this.messages.result(`${counted(cases.length, 'case')}: ${parts.join(', ')}${shortfall}`, {
      passed,
      cases: counts,
    });
    const differs = cases.some(
      ({ status, diagnostics }) =>
        status === 'failed' &&
        diagnostics.some(({ code }) => /-differs?$|-record$/.test(code) && code !== 'unknown-record'),
    );
    if (differs && !json && !quiet) print(2, 'If the new output is right, accept it with --update.\n');
  }

  private lines(heading: string, details: string[]): void {
    print(2, [heading, ...details.map((line) => `  ${line}`), ''].join('\n'));
  }

  private data(value: object): void {
    print(2, `${visibleJson(JSON.stringify(value))}\n`);
  }
}
