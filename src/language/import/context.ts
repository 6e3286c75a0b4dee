import type { Code, Diagnostic, Place } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { say } from '../../base/diagnostics/phrase';
import type { CopybookFinder, TemplateFiles } from '../template/files';
import type { Described, LayoutModel } from '../template/model';

/** What the layout specification does not say. Each is a flag of `flatwright import`. */
export interface ImportOptions extends Pick<LayoutModel, 'encoding' | 'newline' | 'rdw' | 'skipstart' | 'skipend'> {
  /** The length to which every record is padded. */
  recordLength?: number;
  /** Copybook: the field that tells the kinds of record apart. */
  by?: string;
  /** Copybook: the level 01s or redefinitions that become sections, with the values of `by` for each. */
  sections?: { item: string; values: string[] }[];
  /** Copybook: of the items that share a place, only these are kept. Schema: the paths to keep. */
  keep?: string[];
  /** Copybook: `false` keeps only the first of the items that share a place. */
  redefines?: boolean;
  /** Copybook: `all` if `DEPENDING ON` tables always take their full room. */
  stored?: 'used' | 'all';
  /** Copybook: what `COMP-1` and `COMP-2` are. */
  float?: 'ibm' | 'ieee';
  /** Table: numbers are padded with zeros. */
  zeros?: boolean;
  /** Specification table: the number of a record's first position. */
  base?: 0 | 1;
  /** Workbook: the sheet's name, or its number from 1. */
  sheet?: string;
  /** Schema: how the files that it includes and imports are read. */
  files?: TemplateFiles;
  limits?: Limits;
  /** Copybook: the file that a COPY statement in the file `from` names, if there is one. */
  findCopybook?: CopybookFinder;
}

/** What one import gathers. */
export class ImportContext {
  readonly diagnostics: Diagnostic[] = [];
  /** The XML comments to write above parts of the layout. */
  readonly comments = new Map<Described, string>();
  private readonly said = new Set<string>();

  constructor(
    readonly file: string,
    readonly options: ImportOptions,
    readonly limits: Limits,
  ) {}

  get failed(): boolean {
    return this.diagnostics.some(({ severity }) => severity === 'error');
  }

  at(line: number, column?: number): Place {
    return { file: this.file, line, ...(column !== undefined && { column }) };
  }

  /** Once only, although an item may be in several sections. */
  report(diagnostic: Diagnostic): void {
    const key = JSON.stringify([diagnostic.place, diagnostic.message]);
    if (!this.said.has(key)) this.diagnostics.push(diagnostic);
    this.said.add(key);
  }

  error(code: Code, message: string, place?: Place, hint?: string): void {
    this.report({ severity: 'error', code, message, place, hint });
  }

  warn(code: Code, message: string, place?: Place, hint?: string): void {
    this.report({ severity: 'warning', code, message, place, hint });
  }

  note(code: Code, message: string, place?: Place, hint?: string): void {
    this.report({ severity: 'note', code, message, place, hint });
  }

  /** The result of `work`; or nothing, with its Fault reported at `place`. */
  attempt<Result>(place: Place | undefined, work: () => Result, prefix: string = ''): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.fault(error, place, prefix);
      return undefined;
    }
  }

  fault(error: unknown, place?: Place, prefix: string = ''): void {
    if (!(error instanceof Fault)) throw error;
    const { line } = error.details;
    this.error(error.code, prefix + error.message, line === undefined ? place : this.at(line), say(error.details.hint));
  }
}

/** "A, B and C", shortened if long. */
export function listed(names: string[]): string {
  if (names.length > 8) return `${names.slice(0, 7).join(', ')} and ${names.length - 7} more`;
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}
