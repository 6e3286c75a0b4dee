// What a run of cases gives back.
import type { Diagnostic, Place } from '../../base/diagnostics/diagnostic';
import type { LoadOptions } from '../../node/options';

export interface CaseResult {
  /** The template's path. */
  template: string;
  name: string;
  folder: string;
  status: 'passed' | 'failed' | 'updated';
  /** Why it failed, or what an update changed; and any warning. */
  diagnostics: Diagnostic[];
  seconds: number;
}

/** A part of a template that no case reaches. */
export interface CoverageGap {
  kind: 'section' | 'condition' | 'branch' | 'lookup';
  place?: Place;
  message: string;
}

export interface TemplateCoverage {
  template: string;
  reached: number;
  total: number;
  /** Rounded down to one decimal, so that only full coverage is 100. */
  percent: number;
  gaps: CoverageGap[];
}

export interface CasesReport {
  /** No case failed, and no template is below `minCoverage`. */
  passed: boolean;
  cases: CaseResult[];
  /** Empty unless it was asked for. */
  coverage: TemplateCoverage[];
}

export interface CasesOptions extends LoadOptions {
  /** Only the cases whose `template/name` holds this text, in any letter case. */
  filter?: string;
  /** Makes what the template gives now the expectation. It never turns an expected output into an error, or back. */
  update?: boolean;
  /** Also finds what the cases reach of each template. */
  coverage?: boolean;
  /** The percentage that each template must reach. It implies `coverage`. */
  minCoverage?: number;
  /** A warning fails the case. */
  strict?: boolean;
  signal?: AbortSignal;
  /** Called as each case ends. */
  onCase?(result: CaseResult): void;
}
