// Sorts the rows of a specification into records and their fields.
import type { Place } from '../../../base/diagnostics/diagnostic';
import { quoted } from '../../../base/diagnostics/suggest';
import type { TableRow } from '../../template/context';
import { listed, type ImportContext } from '../context';
import { rolesOf, type HeadingRole } from './headings';
import { isRule } from './names';

/** One field's row. A cell that is empty is absent. */
export type TableEntry = Partial<Record<HeadingRole, string>> & { name: string; place: Place };

export interface SpecificationTable {
  title: string | undefined;
  place: Place;
  /** The heading of the column of starts. */
  startHeading: string;
  entries: TableEntry[];
}

type Roles = (HeadingRole | undefined)[];

/** `Field` may number the rows beside `Field name`, and `Position` beside `Start`. */
function settleRoles(context: ImportContext, heading: TableRow, given: Roles, below: TableRow[]): Roles {
  const isNumbers = (index: number): boolean =>
    below.filter(({ cells }) => /^\d+$/.test(cells[index] ?? '')).length > below.length / 2;
  const isRanges = (index: number): boolean => below.some(({ cells }) => /^\d+ ?[-–] ?\d+$/.test(cells[index] ?? ''));
  const roles: Roles = given.map((role, index) => {
    if (role !== 'name') return role;
    return isRanges(index) && !given.includes('start') ? 'start' : isNumbers(index) ? 'number' : role;
  });
  for (const role of new Set(roles)) {
    const columns = roles.flatMap((each, index) => (each === role ? [index] : []));
    if (role === undefined || role === 'remarks' || role === 'number' || columns.length < 2) continue;
    const best = columns.find((index) => /name|start|from|begin|type/i.test(heading.cells[index]!)) ?? columns[0];
    for (const index of columns) if (index !== best) roles[index] = undefined;
  }
  if (!roles.includes('name') && roles.includes('remarks')) roles[roles.indexOf('remarks')] = 'name';
  const unused = heading.cells.filter((cell, index) => cell !== '' && roles[index] === undefined);
  if (unused.length > 0) context.note('unused-columns', `these columns are not used: ${listed(unused.map(quoted))}`);
  return roles;
}

function cellsByRole(roles: Roles, cells: string[]): Partial<Record<HeadingRole, string>> {
  const found: Partial<Record<HeadingRole, string>> = {};
  for (const [index, role] of roles.entries()) {
    if (role && cells[index] && !isRule(cells[index]))
      found[role] = [found[role], cells[index]].filter(Boolean).join('; ');
  }
  return found;
}

/** A record starts at a new name in its column, or where the positions start again. */
function startsRecord(table: SpecificationTable, entry: TableEntry, afterHeadings: boolean): boolean {
  if (entry.record !== undefined) return entry.record !== table.title;
  const [first, start] = [table.entries[0]!, entry].map((each) => parseInt(each.start ?? '', 10));
  return afterHeadings && (Number.isNaN(start) || start! <= first!);
}

/** A row such as "Total length, 94" adds the fields up, and is none of them. */
function isSumRow(context: ImportContext, { entries }: SpecificationTable, entry: TableEntry): boolean {
  const { name, start, end, size, type, format, place } = entry;
  if ((start ?? end ?? type ?? format) !== undefined || !/^(total|record (length|size))\b/i.test(name)) return false;
  const sum = entries.reduce((total, each) => total + Number(each.size), 0);
  const hasStarts = entries.every((each) => each.start !== undefined);
  if (Number(size) !== sum && !(hasStarts && /^total:?$|length|size|bytes/i.test(name))) return false;
  if (Number(size) === sum) context.note('skipped-title', `skipped ${quoted(name)}, which adds up the lengths`, place);
  else context.warn('skipped-row', `skipped ${quoted(name)}, although the lengths do not add up to ${size}`, place);
  return true;
}

/** `file` is what messages call the place of the rows. */
export function tablesOf(context: ImportContext, given: TableRow[], file: string = context.file): SpecificationTable[] {
  const rows = given.map(({ line, cells }) => ({
    line,
    cells: cells.map((cell) => cell.replace(/[\s\p{Cc}]+/gu, ' ').trim()),
  }));
  const tables: SpecificationTable[] = [];
  let [roles, startHeading, afterHeadings]: [Roles | undefined, string, boolean] = [undefined, '', false];
  let loose: { text: string; place: Place }[] = [];
  const skipLoose = (): void => {
    for (const { text, place } of loose) {
      if (tables.length === 0) context.note('skipped-title', `skipped ${quoted(text)}, above the fields`, place);
      else context.warn('skipped-row', `skipped ${quoted(text)}, which gives no position or length`, place);
    }
    loose = [];
  };
  for (const [index, row] of rows.entries()) {
    const place = { file, line: row.line };
    const text = row.cells.filter(Boolean).join(' ');
    if (isRule(text)) continue;
    const headings = /\d/.test(text.replace(/\(.*?\)/g, '')) ? undefined : rolesOf(row.cells);
    if (headings) {
      roles = settleRoles(context, row, headings, rows.slice(index + 1, index + 6));
      [startHeading, afterHeadings] = [row.cells[roles.indexOf('start')] ?? '', true];
      continue;
    }
    const cells = cellsByRole(roles ?? [], row.cells);
    const last = tables.at(-1);
    const isField =
      row.cells.filter(Boolean).length > 1 &&
      (cells.start ?? cells.end ?? cells.size ?? cells.type ?? cells.format) !== undefined;
    if (!isField) {
      const previous = last?.entries.at(-1);
      // A PDF breaks a long description into lines.
      const isWrapped =
        row.cells.length === 1 &&
        roles?.at(-1) === 'remarks' &&
        loose.length === 0 &&
        /^(\p{Ll}|\(|[CYMD/-]{6})(?!.*\d\D+\d)/u.test(text);
      if (previous && (isWrapped || (cells.remarks === text && row.cells[0] === '')))
        previous.remarks = `${previous.remarks ?? ''} ${text}`.trim();
      else loose.push({ text, place });
      continue;
    }
    const entry: TableEntry = { ...cells, name: cells.name ?? '', place };
    if (last && isSumRow(context, last, entry)) continue;
    const isTitled = loose.length > 0 && (afterHeadings || entry.start !== undefined);
    const isNew = !last || startsRecord(last, entry, isTitled || (afterHeadings && entry.start !== undefined));
    const title = isNew ? (entry.record ?? loose.pop()?.text) : undefined;
    skipLoose();
    if (isNew) tables.push({ title, place, startHeading, entries: [] });
    tables.at(-1)!.entries.push(entry);
    afterHeadings = false;
  }
  skipLoose();
  return tables;
}
