// Where the fields of the reader's current record stand in the file.
import { CELL_END, CELL_QUOTED } from '../../vm/kernel/shared/read-operations';
import type { Field } from '../../language/layout/layout';
import { standsAt } from '../../formats/read/bytes';
import { columnOf } from '../../formats/read/dialect';
import { FixedShape } from '../../formats/fixed/shape';
import type { RecordReader } from '../sample/reading';
import type { Edit } from './edits';

/** The field's bytes within the record, without its qualifiers. */
export function boundsOf({ stream, shape }: RecordReader, field: Field, base: number): [start: number, end: number] {
  const view = stream.current;
  const { bytes: record, count } = view;
  if (shape instanceof FixedShape) {
    const { bytes } = shape.place(view, base + field.offset, field.size!);
    const start = bytes.byteOffset - record.byteOffset;
    return [start, start + bytes.length];
  }
  const { column, based } = columnOf(stream.dialect, field);
  const cell = based ? base + column : column;
  if (cell < 0 || cell >= count) return [record.length, record.length];
  if (!field.model.greedy || (cell === count - 1 && view.flaw !== count))
    return [view.startOf(cell), view.endOf(cell) & CELL_END];
  const { qualifier, terminated, delimiter } = stream.syntax;
  return [
    view.startOf(cell) - (view.endOf(cell) & CELL_QUOTED ? qualifier.length : 0),
    record.length - (terminated ? delimiter.length : 0),
  ];
}

/** For a record that was joined from several lines: where each of its bytes stands in `source`. */
function originsOf({ stream }: RecordReader, source: Uint8Array): number[] {
  const { current, syntax } = stream;
  const record = current.bytes;
  let at = 0;
  return Array.from(record, (byte, index) => {
    // A continuation starts with the delimiter; the rest of a broken line is joined on with a blank.
    if (source[at] !== byte && standsAt(record, index, syntax.delimiter)) at = source.indexOf(byte, at);
    if (source[at] === byte) return at++;
    at = source.indexOf(record[index + 1]!, at);
    return at - 1;
  });
}

/** Turns edits of the record into edits of its source, counted from where that starts. */
export function inSource(reader: RecordReader, edits: Edit[]): Edit[] {
  const { current, buffer, machine } = reader.stream;
  const source = machine.memory.bytes.subarray(buffer.source, buffer.cursor);
  const record = current.bytes;
  const shift = record.byteOffset - source.byteOffset;
  if (shift >= 0 && shift < source.length) return edits.map((edit) => ({ ...edit, start: edit.start + shift }));
  const origins = originsOf(reader, source);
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
