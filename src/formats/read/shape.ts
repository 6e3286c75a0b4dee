import type { Span } from '../../base/diagnostics/diagnostic';
import type { Fault } from '../../base/diagnostics/fault';
import type { Assembler } from '../../vm/assembler';
import type { Label } from '../../vm/machine';
import type { ReadFastPath } from './fast/fast-path';
import type { Excerpt, Position } from './reader';
import type { Block, Field, Node, Section } from '../../language/layout/layout';
import type { Value } from '../../base/values/value';
import type { RecordView } from './record-view';

/** What stands in a field's place: its text, or a value that the format itself has already typed. */
export type Content = string | { value: Value; text: string };

/** A field's bytes within its record, without any qualifiers. */
export interface FieldBounds {
  start: number;
  end: number;
  isQuoted: boolean;
}

/** How the fields of one format lie in a record. `base` is the count that offsets start from. */
export interface Shape {
  /** Readies a view whose record is set, and whose cells are not. */
  split(view: RecordView, section: Section): void;
  content(view: RecordView, field: Field, base: number): Content;
  /** The field's text for telling sections apart. It never fails. */
  peek(view: RecordView, field: Field): string;
  span(view: RecordView, field: Field, base: number): Span | undefined;
  hasMore(view: RecordView, position: number, block?: Block): boolean;
  /** The positions that a field takes whose size the data decides. */
  sizeOf?(view: RecordView, field: Field, base: number): number;
  /** Settles that the current record ends at `end`. */
  accept(section: Section, end: number, verify: boolean): void;
  /** For records that name their section: jumps unless the current one names this. False leaves it to identifiers. */
  emitIdentify?(code: Assembler, section: Section, otherwise: Label, via: Node | undefined): boolean;
  /** For a record whose bytes are not its text. The view is split if a field is given. */
  excerpt?(view: RecordView, field?: Field, base?: number): Excerpt;
  /** For a format whose fields can be changed in place. */
  bounds?(view: RecordView, field: Field, base: number): FieldBounds;
  /** Whether `content` can refuse the field's value as such, which `invalid` may then tolerate. */
  mayRefuse?(field: Field): boolean;
  /** Whether finding the field can show that the record is wrong. */
  isChecked?(field: Field): boolean;
  /** For a record that is not a range of the file's bytes: where each of its bytes stands in `source`. */
  origins?(record: Uint8Array, source: Uint8Array): number[];
  /** Adds what the record says about the cause of a field's fault. */
  explain?(view: RecordView, field: Field, base: number, fault: Fault): Fault;

  /** The kernel may read the fields as they lie: at their positions, or in the view's cells. */
  readonly hasFastFields?: boolean;
  /** What takes the place of the usual instruction that reads or identifies by a field. */
  adapt?(field: Field, path: ReadFastPath): ReadFastPath;
  fastSplit?(view: RecordView, section: Section): ReadFastPath;
  fastAccept?(section: Section, end: Position): ReadFastPath;
}
