// What `explain` finds. It is plain data, and survives JSON.
import type { Place, Span } from '../../base/diagnostics/diagnostic';
import type { ValueType } from '../../base/values/value';

/** One value on the way to a field, and what it was made of. A part of a formula that was not needed is left out. */
export interface Step {
  /** As the template writes it. */
  formula: string;
  /** In the default form of its type; `null` if it is empty. */
  value: string | null;
  type?: ValueType;
  /** Such as "a parameter", or "over 3 records of entry in this batch". */
  note?: string;
  /** Its part in the step above, such as "first". */
  role?: string;
  /** Where it stands in the input. */
  source?: { field: string; line: number; span?: Span; text: string };
  /** Where its formula, or its row of a lookup, is written. */
  definedAt?: Place;
  steps: Step[];
}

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
  derivation: Step | undefined;
}

export interface Explanation {
  line: number;
  section: string;
  record: string;
  /** The line of the input record that it is written for. */
  inputLine: number | undefined;
  fields: ExplainedField[];
}

/** With neither a column nor a field, all the fields of the record. */
export interface Position {
  line: number;
  column?: number;
  field?: string;
  /** The output's code or number, if there are several. */
  output?: string;
  /** The value of `split`. */
  part?: string;
}
