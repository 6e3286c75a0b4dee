// The reader's current record as bytes, for tools that change some of them in place.
import { findEncoding, type Encoding } from '../../base/values/encoding';
import type { Field } from '../../language/layout/layout';
import { FORM_FEED, joinBytes, standsAt } from './bytes';
import { cutLine } from './cut/line-cutter';
import { fedEncoding } from './dialect';
import type { RecordStream } from './record-stream';
import type { FieldBounds, Shape } from './shape';

/** `bytes` take the place of `length` bytes. */
export interface Edit {
  start: number;
  length: number;
  bytes: Uint8Array;
}

/** For a record that was joined from several lines: where each of its bytes stands in `source`. */
function originsOf({ current, syntax, closedSeams }: RecordStream, source: Uint8Array): number[] {
  const record = current.bytes;
  let at = 0;
  return Array.from(record, (byte, index) => {
    for (const seam of closedSeams)
      if (seam === index) at = source.indexOf(syntax.delimiter[0]!, at) + syntax.delimiter.length;
    // A continuation starts with the delimiter; the rest of a broken line is joined on with a blank.
    if (source[at] !== byte && standsAt(record, index, syntax.delimiter)) at = source.indexOf(byte, at);
    if (source[at] === byte) return at++;
    at = source.indexOf(record[index + 1]!, at);
    return at - 1;
  });
}

/** For a line whose tabs were replaced by spaces: the whole of it, edited, takes the place of what the file has. */
function withTabsReplaced({ current, syntax }: RecordStream, source: Uint8Array, edits: Edit[]): Edit {
  let bytes = current.bytes;
  for (const edit of edits.toSorted((left, right) => right.start - left.start))
    bytes = joinBytes([bytes.subarray(0, edit.start), edit.bytes, bytes.subarray(edit.start + edit.length)]);
  const start = source.findIndex((byte) => byte === bytes[0] || byte !== FORM_FEED);
  return { start, length: cutLine(syntax, { bytes: source, last: true }, start)!.end - start, bytes: bytes.slice() };
}

/** Its views of bytes are good until the machine runs again. */
export class RawRecord {
  constructor(
    private readonly stream: RecordStream,
    private readonly shape: Shape,
  ) {}

  /** Without its line end, and with any continuations joined on. */
  get bytes(): Uint8Array {
    return this.stream.current.bytes;
  }

  /** All that was cut for it from the bytes that were fed. */
  get source(): Uint8Array {
    const { machine, buffer } = this.stream;
    return machine.memory.bytes.subarray(buffer.source, buffer.cursor);
  }

  /** It may be known only once a record has shown it. */
  get encoding(): Encoding {
    return this.stream.charset.encoding ?? fedEncoding(this.stream.dialect) ?? findEncoding('utf-8');
  }

  /** Only for a format whose fields can be changed in place. */
  boundsOf(field: Field, base: number): FieldBounds {
    return this.shape.bounds!(this.stream.current, field, base);
  }

  /** Turns edits of `bytes` into edits of `source`. */
  inSource(edits: Edit[]): Edit[] {
    const { source, bytes: record } = this;
    const shift = record.byteOffset - source.byteOffset;
    if (shift >= 0 && shift < source.length) return edits.map((edit) => ({ ...edit, start: edit.start + shift }));
    if (this.stream.layout.model.tabs && this.stream.layout.format.hasPositions)
      return [withTabsReplaced(this.stream, source, edits)];
    const origins = this.shape.origins?.(record, source) ?? originsOf(this.stream, source);
    return edits.flatMap(({ start, length, bytes }): Edit[] => {
      if (length !== bytes.length) return [{ start: origins[start] ?? origins.at(-1)! + 1, length, bytes }];
      const changed = [...bytes.keys()].filter((index) => bytes[index] !== record[start + index]);
      return changed.map((index) => ({
        start: origins[start + index]!,
        length: 1,
        bytes: bytes.subarray(index, index + 1),
      }));
    });
  }
}
