// What the worker tells the page about a file that is only looked at. All of it is plain data.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';

export interface InspectedRecord {
  line: number;
  /** Absent if no section takes it. */
  section: number | undefined;
  /** Its depth in the tree. The records after it that lie deeper belong to it. */
  level: number;
}

export interface InspectedField {
  /** `section|field`, as in messages. */
  label: string;
  name: string;
  value: string;
  /** Such as `30-39`, where fields have positions. */
  positions: string | undefined;
  /** What its code stands for, or else what the layout says of the field. */
  meaning: string | undefined;
  /** It tells one record from another, so the record's line shows it. */
  isTelling: boolean;
}

export interface RecordContent {
  text: string;
  fields: InspectedField[];
}

export interface Inspection {
  name: string;
  /** Absent if the layout is a guess. */
  layout: { name: string; title: string; unverified: string | undefined } | undefined;
  sections: { title: string; count: number }[];
  records: InspectedRecord[];
  /** `row` is the index of the record. */
  faults: (Diagnostic & { row: number | undefined })[];
  /** Those that the file states, with whether its records bear them out, and then the sums of its amounts. */
  totals: { name: string; value: string; holds: boolean | undefined }[];
}
