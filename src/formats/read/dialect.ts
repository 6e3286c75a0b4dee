import type { Layout } from '../../language/layout/layout';
import { findEncoding, type Encoding } from '../../base/values/encoding';

/** What the start of a file says about how to read it, beyond its layout. */
export interface Dialect {
  /** The file's encoding. Absent until bytes outside ASCII decide it. */
  encoding?: string;
  /** The reader is fed UTF-8 in place of the file's own bytes. */
  recoded?: boolean;
  /** The file has no line ends although its layout expects them, so it is cut by length. */
  unbroken?: boolean;
  /** What separates or terminates delimited values. */
  delimiter?: string;
  headings?: Headings;
  /** JSON: the records stand in an array, whose opening bracket is already taken off. */
  array?: boolean;
  /** The reader is fed a workbook's rows as text. */
  sheet?: boolean;
}

export interface Headings {
  count: number;
  /** By section, then by field: its column, or -1 if the file lacks it. `null` for a section read by position. */
  columns: (number[] | null)[];
}

/** The encoding of the bytes that the reader is fed, if it is known. */
export function fedEncoding(dialect: Dialect): Encoding | undefined {
  if (dialect.encoding === undefined) return undefined;
  return findEncoding(dialect.recoded ? 'utf-8' : dialect.encoding);
}

export function hasBinaryFields(layout: Layout): boolean {
  return layout.sections.some(({ fields }) => fields.some(({ model }) => (model.usage ?? 'display') !== 'display'));
}

export function hasLengthWords({ model }: Layout): boolean {
  return model.newline === 'rdw' || model.newline === 'bdw';
}

/** Whether fixed positions count bytes, whatever the characters are. */
export function countsBytes(layout: Layout): boolean {
  return layout.model.widths === 'bytes' || hasBinaryFields(layout);
}

export function isJson({ format }: Layout): boolean {
  return format === 'json' || format === 'jsonl';
}
