import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import type { Text } from '../../../base/diagnostics/phrase';
import type { Layout } from '../../../language/layout/layout';
import { findEncoding, type Encoding } from '../../../base/values/encoding';
import { CARRIAGE_RETURN, LINE_FEED } from '../bytes';
import { decodeLeniently, guessEncoding } from '../charset';
import { countsBytes, fedEncoding, hasBinaryFields, hasLengthWords, type Dialect } from '../dialect';
import { Gauge } from './fit';
import { byteRow, rowOf, splitValues, type DiagnosedRow } from './rows';

const SAMPLED_LINES = 20;

export interface MismatchContext {
  layout: Layout;
  dialect: Dialect;
  /** The first bytes of the records, as fed to the reader. */
  head: Uint8Array;
  /** The record at fault as fed, with its line end if it has one. */
  record: Uint8Array | undefined;
  /** It is the file's last record, or the file has ended. */
  atEnd: boolean;
  recordsRead: number;
}

export interface Cause {
  message: string;
  hint: Text;
}

export type Examination = (mismatch: Mismatch) => Cause | undefined;

function isLineEnd(byte: number | undefined): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

function firstLines(head: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  let start = 0;
  for (let end = 0; end <= head.length && lines.length < SAMPLED_LINES; end++) {
    if (end < head.length && !isLineEnd(head[end])) continue;
    if (end > start) lines.push(head.subarray(start, end));
    start = end + 1;
  }
  return lines;
}

/** A fault, and all that is known around it. */
export class Mismatch {
  readonly layout: Layout;
  readonly encoding: Encoding | undefined;
  /** One for each section; and those that the record at fault may be meant for. */
  readonly gauges: Gauge[];
  readonly suspects: Gauge[];
  /** Records are lines of text. */
  readonly lined: boolean;
  /** The first lines, if they are. */
  readonly lines: Uint8Array[];
  /** The record at fault, without its line end. */
  readonly record: Uint8Array | undefined;
  readonly row: DiagnosedRow | undefined;
  readonly text: string;

  constructor(
    readonly context: MismatchContext,
    readonly diagnostic: Diagnostic,
  ) {
    const { layout, dialect, head, record } = context;
    const guessed = record && !hasBinaryFields(layout) ? guessEncoding(record, 0, record.length) : undefined;
    this.layout = layout;
    this.encoding = fedEncoding(dialect) ?? (guessed === undefined ? undefined : findEncoding(guessed));
    this.gauges = layout.sections.map((section) => new Gauge(section, layout, dialect));
    const named = this.gauges.filter(
      ({ section }) =>
        section.code === diagnostic.field || section.fields.some(({ label }) => label === diagnostic.field),
    );
    this.suspects = named.length > 0 ? named : this.gauges;
    this.lined = ['lf', 'crlf', 'cr'].includes(layout.model.newline ?? 'lf') && !dialect.unbroken;
    this.lines = this.lined && !this.encoding?.ebcdic ? firstLines(head) : [];
    let end = record?.length ?? 0;
    while (this.lined && isLineEnd(record?.[end - 1])) end--;
    this.record = end > 0 && !hasLengthWords(layout) ? record?.subarray(0, end) : undefined;
    this.row = this.record && this.cut(this.record);
    this.text = this.record ? this.show(this.record) : '';
  }

  get isFirst(): boolean {
    return (this.diagnostic.record ?? this.context.recordsRead) <= 1;
  }

  show(bytes: Uint8Array): string {
    return decodeLeniently(this.encoding, bytes);
  }

  /** A record cut up as the layout says. */
  cut(bytes: Uint8Array): DiagnosedRow {
    const { layout, encoding } = this;
    if (layout.format.hasPositions)
      return countsBytes(layout) ? byteRow(bytes, encoding) : rowOf([...this.show(bytes)]);
    const values = splitValues(this.show(bytes), this.context.dialect.delimiter ?? ',', layout.model.qualifier);
    return rowOf(layout.model.terminator !== undefined && values.at(-1) === '' ? values.slice(0, -1) : values);
  }

  /** Whether a section that the record may be meant for would match it, if it were cut up as `row` is. */
  isMendedBy(row: DiagnosedRow): boolean {
    const before = this.row!;
    return this.suspects.some((gauge) => {
      if (gauge.matches(row)) return !gauge.matches(before);
      return row.length <= (gauge.length ?? Infinity) && gauge.accepts(row, 2) && !gauge.accepts(before);
    });
  }
}
