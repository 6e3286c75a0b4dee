// A layout while it is being worked out, with the sample's records still attached.
import { FORMATS } from '../../formats';
import { formatNamed } from '../../language/layout/format';
import type { Described, FieldModel, LayoutModel } from '../../language/template/model';

export interface SampleRecord {
  /** Fixed: one for each position. Otherwise its values. */
  cells: string[];
  /** The records that follow it in the file were not seen. */
  beforeGap?: boolean;
  /** Unknown at the end of a large file, and where records are not lines. */
  line?: number | undefined;
  /** What shows that it is no detail, if something does. */
  role?: { name: 'header' | 'trailer'; identifier?: RecordKind['identifier'] };
}

/** A line of the sample that may be a record. */
export interface SampleLine extends SampleRecord {
  text: string;
  afterBlank: boolean;
}

export interface LeftOut extends Pick<SampleLine, 'line' | 'text'> {
  /** What it is taken for, such as "a title". */
  as: string;
}

/** A file cut into records. */
export interface Table {
  properties: Omit<LayoutModel, 'children'>;
  records: SampleRecord[];
  /** The columns' names, if the file has them. */
  names?: string[];
  /** Fixed: the details' columns, if headings show them. They go with `names`. */
  spans?: ColumnSpan[];
  isWorkbook?: boolean;
  /** The lines that the layout skips. */
  leftOut?: LeftOut[];
  /** What is uncertain about the file as a whole. */
  doubts: string[];
  /** Where the bytes hold more than text: the byte that a character stands for. */
  byteOf?: (character: string) => number;
}

export interface ColumnSpan {
  start: number;
  size: number;
}

export interface Column extends ColumnSpan {
  field: FieldModel;
  doubt?: string | undefined;
  total?: Total;
}

/** One kind of record, which becomes a section. */
export interface RecordKind {
  code: string;
  records: SampleRecord[];
  identifier?: ColumnSpan & { text: string };
  columns: Column[];
  detail: boolean;
}

/** The file, or a group in it. */
export interface SketchScope {
  code: string;
  children: (RecordKind | SketchScope)[];
  /** The records of each occurrence. */
  occurrences: SampleRecord[][];
}

/** The sum of a column; without one, the count of `of`; without that, the count of all records. */
export interface Total {
  of?: RecordKind | SketchScope;
  column?: Column;
}

export interface Sketch {
  table: Table;
  root: SketchScope;
}

export type Doubts = Map<Described, string>;

export function isKind(part: RecordKind | SketchScope): part is RecordKind {
  return 'columns' in part;
}

/** All kinds and groups inside a scope, in order. */
export function partsOf({ children }: SketchScope): (RecordKind | SketchScope)[] {
  return children.flatMap((child) => (isKind(child) ? [child] : [child, ...partsOf(child)]));
}

export function kindsOf(scope: SketchScope): RecordKind[] {
  return partsOf(scope).filter(isKind);
}

export function isFixed({ properties }: Table): boolean {
  return formatNamed(FORMATS, properties.format).hasPositions;
}

export function headingOf({ names, spans }: Table, { start }: ColumnSpan): string | undefined {
  return names?.[spans ? spans.findIndex((span) => span.start === start) : start];
}

export function textAt({ cells }: SampleRecord, { start, size }: ColumnSpan): string {
  return size === 1 ? (cells[start] ?? '') : cells.slice(start, start + size).join('');
}

export function widthOf(records: SampleRecord[]): number {
  return records.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
}
