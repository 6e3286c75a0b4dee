import type { Code, Diagnostic, Place } from '../../base/diagnostics/diagnostic';
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { say } from '../../base/diagnostics/phrase';
import type { Formats } from '../layout/format';
import type { CopybookFinder, TemplateFiles } from './files';
import type { LayoutModel } from './model';

export interface TableRow {
  line: number;
  cells: string[];
}

/** The reader of delimited inputs, for the small tables that are read whole while a template loads. */
export interface TableReader {
  /** The rows that are not blank. */
  rows(text: string, delimiter: string): TableRow[];
  /** Finds the delimiter and the headings. `columns` are those that could be meant by each of `wanted`. */
  table(
    text: string,
    wanted: string[],
  ): { titles: TableRow[]; headings: TableRow; columns: number[][]; rows: TableRow[] } | undefined;
}

export interface ModelOptions {
  formats: Formats;
  tables: TableReader;
  files: TemplateFiles;
  limits: Limits;
  /** Turns a layout file that is not XML, such as a copybook, into a layout. Nothing if it cannot. */
  importLayout?(
    source: { file: string; text: string; findCopybook: CopybookFinder },
    report: (diagnostic: Diagnostic) => void,
    limits: Limits,
  ): LayoutModel | undefined;
}

/** What one load gathers, across the template and every file that it names. */
export class LoadContext {
  readonly diagnostics: Diagnostic[] = [];
  readonly texts = new Map<string, string>();
  /** Fields and blocks copied by `use` so far. */
  copies = 0;
  /** A limit has stopped the expansion of blocks, so sections lack fields. */
  blocksCut = false;

  constructor(readonly options: ModelOptions) {}

  error(code: Code, message: string, place: Place | undefined, hint?: string): void {
    this.diagnostics.push({ severity: 'error', code, message, place, hint });
  }

  warn(code: Code, message: string, place: Place | undefined, hint?: string): void {
    this.diagnostics.push({ severity: 'warning', code, message, place, hint });
  }

  fault(fault: Fault, place: Place | undefined): void {
    const { line, hint } = fault.details;
    this.error(fault.code, fault.message, place && line !== undefined ? { file: place.file, line } : place, say(hint));
  }

  /** The result of `work`; or nothing, with its Fault reported at `place`. */
  attempt<Result>(place: Place | undefined, work: () => Result): Result | undefined {
    return unlessFault(work, (fault) => void this.fault(fault, place));
  }
}
