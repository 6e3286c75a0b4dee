import type { LoadOptions } from '../../node/options';
import type { CaseResult } from './results';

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
