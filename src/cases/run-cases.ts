import { FlatwrightError } from '../diagnostics/errors';
import { entryOf } from '../mapping/collections';
import type { Template } from '../run/load/template';
import { findCases, type FindOptions, type StoredCase } from './find-cases';
import { openTested } from './produce';
import { readCase } from './read-case';
import type { CaseResult, CasesReport } from './results';
import { runCase, type CaseOptions } from './run-case';

export interface CasesOptions extends FindOptions, CaseOptions {
  /** Called as each case ends. */
  onCase?(result: CaseResult): void;
}

/** A mistake in the template or in the case fails the case, and the others still run. */
async function resultOf(stored: StoredCase, open: () => Template, options: CaseOptions): Promise<CaseResult> {
  const start = performance.now();
  let verdict: Pick<CaseResult, 'status' | 'diagnostics'>;
  try {
    verdict = await runCase(open(), readCase(stored.folder), options);
  } catch (error) {
    if (!(error instanceof FlatwrightError) || error.name === 'SystemError') throw error;
    verdict = { status: 'failed', diagnostics: error.diagnostics };
  }
  return { ...stored, ...verdict, seconds: (performance.now() - start) / 1000 };
}

/**
 * Runs the cases of templates. Each path is a template, its `.cases` folder, one case, or a folder to search.
 * It throws a `TemplateError` with the code `no-cases` if a path leads to none.
 */
export async function runCases(paths: string | readonly string[], options: CasesOptions = {}): Promise<CasesReport> {
  const templates = new Map<string, Template>();
  const cases: CaseResult[] = [];
  for (const stored of findCases(paths, options)) {
    const open = (): Template => entryOf(templates, stored.template, () => openTested(stored.template, options));
    cases.push(await resultOf(stored, open, options));
    options.onCase?.(cases.at(-1)!);
  }
  return { passed: cases.every(({ status }) => status !== 'failed'), cases, coverage: [] };
}
