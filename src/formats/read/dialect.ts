import { holdsAnyBytes } from '../../language/layout/codec-options';
import type { Field, Layout, Section } from '../../language/layout/layout';
import { findEncoding, type Encoding } from '../../base/values/encoding';

/** What the start of a file says about how to read it, beyond its layout. */
export interface Dialect {
  /** The file's encoding. Absent until bytes outside ASCII decide it. */
  encoding?: string;
  /** The reader is fed UTF-8 in place of the file's own bytes. */
  recoded?: boolean;
  /** The file has no line ends although its layout expects them, so it is cut by length. */
  unbroken?: boolean;
  /** Every line has this many bytes, so a line end before that may be part of a value. */
  lineLength?: number;
  /** What separates or terminates delimited values. */
  delimiter?: string;
  headings?: Headings;
  /** Rows end in a delimiter that starts no value. */
  spareDelimiter?: boolean;
  /** The number of values in most of the first rows, where no section takes that many. */
  strayCount?: number;
  blankLines?: BlankLines;
  /** JSON: the records stand in an array, whose opening bracket is already taken off. */
  array?: boolean;
}

/** What the start of a file shows about blank lines inside its records of several lines. */
export interface BlankLines {
  /** The index of the section that starts such a record. */
  first: number;
  /** For each line of the record, the traits that it usually has. */
  usual: (string | null)[][];
  /** What they all are, if that is settled. With `spacing`, one follows every line. */
  always?: 'kept' | 'skipped' | 'spacing';
  /** What one is if the lines after it do not tell. */
  otherwise: 'kept' | 'skipped';
}

export interface Headings {
  count: number;
  /** The columns among those whose heading is blank. */
  blank: number[];
  /** By section, then by field: its column, or -1 if the file lacks it. `null` for a section read by position. */
  columns: (number[] | null)[];
  /** Where records stand above the headings: the last section of those, and the lines among them that are no records. */
  above?: { section: number; passedLines: number[] };
}

/** The encoding of the bytes that the reader is fed, if it is known. */
export function fedEncoding(dialect: Dialect): Encoding | undefined {
  if (dialect.encoding === undefined) return undefined;
  return findEncoding(dialect.recoded ? 'utf-8' : dialect.encoding);
}

export function hasBinaryFields(layout: Layout): boolean {
  return layout.format.hasPositions && layout.sections.some(({ fields }) => fields.some(holdsAnyBytes));
}

export function hasLengthWords({ format, model }: Layout): boolean {
  return format.isText && (model.newline === 'rdw' || model.newline === 'bdw');
}

export function skipsRecords({ model, groups }: Layout): boolean {
  return (
    model.skipwhen !== undefined ||
    [model, ...groups.map((group) => group.model)].some(({ unknown }) => unknown === 'skip')
  );
}

/** Whether fixed positions count bytes, whatever the characters are. */
export function countsBytes(layout: Layout): boolean {
  return layout.model.widths === 'bytes' || hasBinaryFields(layout);
}

/** Where a field's value is: its column, and whether that counts from the base. A column of -1 is not in the file. */
export function columnOf({ headings }: Dialect, field: Field): { column: number; based: boolean } {
  const columns = headings?.columns[field.section.index];
  if (!columns) return { column: field.offset, based: true };
  return { column: columns[field.section.fields.indexOf(field)]!, based: isRepeated(field) };
}

export function isRepeated(field: Field): boolean {
  let { block } = field;
  while (block?.repeat.kind === 'once') block = block.block;
  return block !== undefined;
}

/** The number of values that the headings demand of a record, if they apply to its section. */
export function headedCount({ headings }: Dialect, section: Section): number | undefined {
  return headings?.columns[section.index] ? headings.count : undefined;
}

/** The layout's `charset`, where it applies. */
export function prescribedCharset({ format, model }: Layout): string | undefined {
  return format.hasPositions ? model.charset : undefined;
}
