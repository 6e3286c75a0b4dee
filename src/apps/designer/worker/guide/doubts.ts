// What may be wrong with a table though the template cannot tell, since it sees one row at a time and only its columns.
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import type { Plan } from '../../../../engine/plan/plan';
import type { Field } from '../../../../language/layout/layout';
import type { Assignments, RowFinding, Sheet, SheetRow } from '../../guide';
import { tryValues } from './columns';
import { columnsOf } from './target';

/** A spreadsheet seldom drops more. */
const MOST_ZEROS = 4;

const textAt = ({ cells }: SheetRow, column: number): string => cells[column]?.trim() ?? '';
const isDigits = (text: string): boolean => /^\d+$/.test(text);

function textColumns(plan: Plan, assignments: Assignments): { field: Field; column: number }[] {
  return columnsOf(plan).flatMap((field) => {
    const { column } = assignments[field.code!] ?? {};
    return column !== undefined && field.type === 'Char' ? [{ field, column }] : [];
  });
}

/** Digits that fail a field's checks, and pass them with zeros in front, have been through a spreadsheet. */
async function withLostZeros(plan: Plan, field: Field, texts: string[]): Promise<(string | undefined)[]> {
  if (texts.length === 0) return [];
  const tries = MOST_ZEROS + 1;
  const padded = texts.flatMap((text) => Array.from({ length: tries }, (_, zeros) => '0'.repeat(zeros) + text));
  const values = await tryValues(plan, field, {}, padded);
  return texts.map((_text, index) => {
    const zeros = values.slice(index * tries, (index + 1) * tries).findIndex((value) => value !== undefined);
    return zeros > 0 ? padded[index * tries + zeros] : undefined;
  });
}

export async function findLostZeros(
  plan: Plan,
  { rows }: Sheet,
  assignments: Assignments,
  findings: RowFinding[],
): Promise<void> {
  for (const { field, column } of textColumns(plan, assignments)) {
    const textOf = ({ row }: RowFinding): string => textAt(rows[row]!, column);
    const short = findings.filter((each) => each.diagnostic.field === field.label && isDigits(textOf(each)));
    const restored = await withLostZeros(plan, field, short.map(textOf));
    short.forEach((finding, index) => (finding.restored = restored[index]));
  }
}

/** It stays so when the rows that showed it are corrected or set aside. */
async function hasLostZeros(
  plan: Plan,
  { rows }: Sheet,
  assignments: Assignments,
  findings: RowFinding[],
): Promise<boolean> {
  const wasRestored = (row: SheetRow): boolean =>
    Object.entries(row.originals ?? {}).some(([at, before]) =>
      /^0+$/.test(textAt(row, Number(at)).replace(before.trim(), '')),
    );
  if (findings.some(({ restored }) => restored) || rows.some(wasRestored)) return true;
  const aside = rows.filter(({ isSetAside }) => isSetAside);
  for (const { field, column } of textColumns(plan, assignments)) {
    const texts = aside.map((row) => textAt(row, column)).filter(isDigits);
    if ((await withLostZeros(plan, field, texts)).some(Boolean)) return true;
  }
  return false;
}

/** Where one value has lost zeros, so may any other, and most have no check digit to show it. */
export async function doubtShortNumbers(
  plan: Plan,
  sheet: Sheet,
  assignments: Assignments,
  findings: RowFinding[],
): Promise<RowFinding[]> {
  if (!(await hasLostZeros(plan, sheet, assignments, findings))) return [];
  const marked = new Set(findings.map(({ row, column }) => `${row} ${column}`));
  return textColumns(plan, assignments).flatMap(({ column }) => {
    const texts = sheet.rows.map((row) => textAt(row, column));
    const longest = texts.reduce((most, text) => Math.max(most, isDigits(text) ? text.length : 0), 0);
    return texts.flatMap((text, row): RowFinding[] => {
      const { isSetAside, originals } = sheet.rows[row]!;
      const isSeenTo = isSetAside || originals?.[column] !== undefined || marked.has(`${row} ${column}`);
      if (isSeenTo || !/^[1-9]\d*$/.test(text) || text.length >= longest) return [];
      const message = `${text} is shorter than others, and this file has lost leading zeros elsewhere`;
      const hint = 'compare it with your records: nothing here can tell';
      return [{ row, column, diagnostic: { severity: 'warning', code: 'may-lack-zeros', message, hint } }];
    });
  });
}

export function doubtEqualRows({ rows }: Sheet): RowFinding[] {
  const firstLines = new Map<string, number>();
  return rows.flatMap(({ cells, line, isSetAside }, row): RowFinding[] => {
    if (isSetAside) return [];
    const key = JSON.stringify(cells.map((cell) => cell.trim()));
    if (!firstLines.has(key)) firstLines.set(key, line);
    if (firstLines.get(key) === line) return [];
    const message = `the row is the same as row ${firstLines.get(key)}`;
    const hint = 'set it aside, unless both are meant';
    return [{ row, column: undefined, diagnostic: { severity: 'warning', code: 'equal-rows', message, hint } }];
  });
}

/** Left out, such a column would turn a debit into a payment. */
export function doubtUnusedSides({ headings, rows }: Sheet, assignments: Assignments): Diagnostic[] {
  const used = Object.values(assignments).map(({ column }) => column);
  return headings.flatMap((heading, column): Diagnostic[] => {
    const texts = rows.flatMap((row) => (row.isSetAside ? [] : textAt(row, column) || []));
    const namesSides = texts.every((text) => /^(debit|credit|d[rb]?|cr?)$/i.test(text));
    if (used.includes(column) || !namesSides || !texts.some((text) => /^d/i.test(text))) return [];
    const message = `the column "${heading}" marks debits, but is not used, so all rows are written alike`;
    const hint = 'choose it under Columns, or give debits and credits a file each';
    return [{ severity: 'warning', code: 'unused-side', message, hint }];
  });
}
