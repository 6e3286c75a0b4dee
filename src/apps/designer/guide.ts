// What the page and the worker say to each other about a table that is fitted to a template. All of it is plain data.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';

/** Properties, as a template spells them. */
export type Settings = Record<string, string>;

export interface SheetRow {
  /** As the spreadsheet numbers it. */
  line: number;
  cells: string[];
  /** What was wrong with it in the file itself. It stands until that cell, or with no column any cell, is corrected. */
  faults?: { column: number | undefined; diagnostic: Diagnostic }[];
  isSetAside?: boolean;
  /** What the corrected cells held, by column. */
  originals?: Record<number, string>;
}

/** A CSV file or a worksheet, as text. */
export interface Sheet {
  name: string;
  /** How a template reads files like it. */
  settings: Settings;
  headings: string[];
  /** For each column, how its values seem to be written, if as numbers or dates. */
  drafted: { type: string | undefined; reading: Settings }[];
  rows: SheetRow[];
  notes: string[];
}

/** An input field of the template. */
export interface WantedColumn {
  code: string;
  type: string;
  remarks: string | undefined;
  isRequired: boolean;
  fallback: string | undefined;
}

export interface WantedParameter extends WantedColumn {
  /** It may be the same next time: it is no date and no counter. */
  isLasting: boolean;
}

export interface Target {
  /** The name of the output's layout. */
  title: string;
  /** What the layout says that it cannot check. */
  unverified: string | undefined;
  columns: WantedColumn[];
  parameters: WantedParameter[];
}

/** A way to read numbers or dates, and what it makes of one of them. */
export interface Reading {
  settings: Settings;
  example: string;
}

/** What fills a field: a column, one value for all rows, or neither. */
export interface Assignment {
  column?: number;
  constant?: string;
  matchedBy?: 'name' | 'values';
  /** The ways that fit the column equally well, and give different values. */
  readings?: Reading[];
  /** Absent while one of several is still to be chosen. The template's own is chosen from the start. */
  reading?: Settings;
}

/** By the field's code. */
export type Assignments = Record<string, Assignment>;

export interface RowFinding {
  /** The index of the row. */
  row: number;
  column: number | undefined;
  diagnostic: Diagnostic;
  /** The value with the zeros that a spreadsheet dropped, if that passes the field's checks. */
  restored?: string;
}

export interface Review {
  /** Errors and warnings, in the order of the rows. */
  findings: RowFinding[];
  /** By the parameter's code. */
  parameters: Record<string, Diagnostic>;
  /** What belongs to no row and no parameter. */
  general: Diagnostic[];
  /** Present if nothing is wrong or missing. */
  result?: { count: number; totals: { code: string; total: string }[]; files: { name: string; content: Blob }[] };
}

/** The fields for which something is still to be chosen. */
export function unsettled({ columns }: Target, assignments: Assignments): WantedColumn[] {
  return columns.filter(({ code, isRequired }) => {
    const { column, constant, reading } = assignments[code] ?? {};
    return column === undefined ? isRequired && !constant?.trim() : reading === undefined;
  });
}

/** Of several faults of one value, the one to show: an error before a warning, and words before a formula. */
export function clearest(diagnostics: Diagnostic[]): Diagnostic {
  const rank = ({ severity, message }: Diagnostic): number =>
    2 * Number(severity !== 'error') + Number(message.includes('breaks the rule'));
  return diagnostics.reduce((best, each) => (rank(each) < rank(best) ? each : best));
}

export function asCsv(rows: string[][]): string {
  const quoted = (cell: string): string => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((cells) => `${cells.map(quoted).join(',') || '""'}\n`).join('');
}
