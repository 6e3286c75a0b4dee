// What the first rows show of a file's habits. One row with a value too many may be shifted; all rows are not.
import { Fault } from '../../base/diagnostics/fault';
import type { Node, Section } from '../../language/layout/layout';
import { columnOf, headedCount, type Dialect } from '../read/dialect';
import { identityOf } from '../read/field/padding';
import { SAMPLED_ROWS, type Opening } from '../read/open/opening';
import { fits, isOpen } from './delimiter';
import { sampleRows } from './sample';

export function repeats(node: Node): boolean {
  return node.detail || node.max > 1 || (node.parent !== undefined && repeats(node.parent));
}

export function isMarked({ fields }: Section): boolean {
  return fields.some(({ model }) => model.identifier !== undefined);
}

/** Whether the row has all the identifiers of the section, which may have none. */
export function identifies(dialect: Dialect, section: Section, values: string[]): boolean {
  return section.fields.every((field) => {
    const { identifier } = field.model;
    return (
      identifier === undefined ||
      identityOf(field, values[columnOf(dialect, field).column] ?? '') === identityOf(field, identifier)
    );
  });
}

/** Headings that end in delimiters which no row has. */
function dropSpareHeadings({ dialect: { headings } }: Opening, names: string[], rows: string[][]): void {
  const named =
    Math.max(
      names.findLastIndex((name) => name.trim() !== ''),
      ...headings!.columns.flatMap((columns) => columns ?? []),
    ) + 1;
  if (rows.some(({ length }) => length === named) && rows.every(({ length }) => length <= named))
    headings!.count = named;
}

/** `names` are the headings, if there are any. */
export function surveyRows(opening: Opening, names: string[] | undefined): void {
  const { layout, dialect } = opening;
  const { terminator, endmark, continuation } = layout.model;
  if (!layout.format.isText || (terminator ?? endmark ?? continuation) !== undefined) return;
  const sampled = sampleRows(opening, dialect.delimiter!, SAMPLED_ROWS).rows.filter(({ cut }) => cut.cells!.flaw === 0);
  const rows = sampled.map(({ values }) => values);
  if (names) dropSpareHeadings(opening, names, rows);
  const takers = (values: string[]): Section[] =>
    layout.sections.filter(
      (section) => identifies(dialect, section, values) && fits(section, values.length, headedCount(dialect, section)),
    );
  const misfits = rows.filter((values) => takers(values).length === 0);
  const spare = misfits.filter((values) => values.at(-1)!.trim() === '' && takers(values.slice(0, -1)).length > 0);
  const isExact = (section: Section): boolean => !isOpen(section) && (repeats(section) || layout.sections.length === 1);
  if (spare.length > 0 && !rows.some((values) => takers(values).some(isExact))) {
    dialect.spareDelimiter = true;
    if (spare.length > 1) return;
    const message = 'the row has one value too many, which is empty and is taken for a spare delimiter';
    const hint = 'if a value before it holds the delimiter, the row is shifted: put that value in qualifiers';
    return opening.warn(new Fault('spare-delimiter', message, { line: sampled[rows.indexOf(spare[0]!)]!.line, hint }));
  }
  const count = misfits[0]?.length;
  const alike = misfits.filter(({ length }) => length === count).length;
  if (alike > 1 && alike === misfits.length && !rows.some((values) => takers(values).some(isExact)))
    dialect.strayCount = count;
}
