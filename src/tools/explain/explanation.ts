// What `explain` finds. It is plain data, and survives JSON.
import type { Place, Span } from '../../base/diagnostics/diagnostic';
import type { TraceStep } from '../../engine/trace/trace-leaves';

export type { TraceStep };

export interface ExplainedField {
  /** `section|field`, with the repetition as in `Value[3]`. */
  field: string;
  /** In the record's text. */
  span: Span | undefined;
  /** As it is written, padding included. */
  text: string;
  /** After rounding and truncation. */
  value: string;
  /** The field's properties that shape its text. */
  style: Record<string, string | number>;
  definedAt: Place | undefined;
  derivation: TraceStep | undefined;
}

export interface Explanation {
  line: number;
  section: string;
  record: string;
  /** The line of the input record that it is written for. */
  inputLine: number | undefined;
  /** The further input that this is a line of. */
  inputFile?: string;
  fields: ExplainedField[];
}

/** With neither a column nor a field, all the fields of the record. */
export interface ExplainedPosition {
  line: number;
  column?: number;
  field?: string;
  /** The output's code or number, if there are several. */
  output?: string;
  /** The value of `split`. */
  part?: string;
}
