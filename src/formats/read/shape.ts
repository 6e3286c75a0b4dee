import type { Span } from '../../base/diagnostics/diagnostic';
import type { Field, Section } from '../../language/layout/layout';
import type { Value } from '../../base/values/value';
import type { RecordView } from './record-view';

/** What stands in a field's place: its text, or a value that the format itself has already typed. */
export type Content = string | { value: Value; text: string };

/** How the fields of one format lie in a record: the slow path. `base` is the count that offsets start from. */
export interface Shape {
  /** Readies a view whose record is set, and whose cells are not. */
  split(view: RecordView, section: Section): void;
  content(view: RecordView, field: Field, base: number): Content;
  /** The field's text for telling sections apart. It never fails. */
  peek(view: RecordView, field: Field): string;
  span(view: RecordView, field: Field, base: number): Span | undefined;
  hasMore(view: RecordView, position: number): boolean;
  /** Settles that the current record ends at `end`. */
  accept(section: Section, end: number, verify: boolean): void;
}
