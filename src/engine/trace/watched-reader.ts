// Hears of every record that the reader cuts, also of those that no section takes.
import type { Instance } from '../codegen/instance';
import { CELL_END } from '../../vm/kernel/shared/read-descriptors';
import { decodeLeniently } from '../../formats/read/charset';
import { fedEncoding, hasBinaryFields } from '../../formats/read/dialect';
import type { RecordView } from '../../formats/read/record-view';
import type { Span } from '../../base/diagnostics/diagnostic';
import { hasOwnPlaces } from '../../language/layout/held-values';

export interface InputRecord {
  line: number;
  /** Its place in the file, from 1. */
  number: number;
  /** Absent if no section takes it. */
  section: number | undefined;
  text: string;
  /** Of a delimited record. */
  values?: string[];
  /** Of a record of a document: where on its line it starts. */
  column?: number;
  /** Where fields stand in neither columns nor fixed positions: by field, its part of `text`. */
  spans?: (Span | undefined)[];
}

/** Stands for the further bytes of a character, where positions count bytes. */
const CONTINUED = '\u2219';
const ASCII = /^[\0-\x7f]*$/;

/** The list fills as the run goes on, each record once. `onAccept` gets an index in it, in every pass. */
export function watchReads(instance: Instance, onAccept: (index: number | undefined) => void): InputRecord[] {
  const records: InputRecord[] = [];
  const rows = new Map<number, number>();
  let latest: number | undefined;
  const { reader, machine } = instance;
  const [emitNext, emitAccept] = [reader.emitNext.bind(reader), reader.emitAccept.bind(reader)];
  const isCutLate = instance.plan.input.model.newline === 'none' || instance.dialect.unbroken;
  const { hasSegments } = instance.plan.input.format;
  // A segment that is passed over is listed too, and keeps its number.
  const counter = hasSegments ? reader.physicalNumber : reader.number;
  const rowNow = (): number | undefined => rows.get(machine.slots.count(counter));
  reader.emitNext = (code, after, blank) => {
    emitNext(code, after, blank);
    code.slow(() => {
      if (rowNow() !== undefined || !machine.slots.holdsBytes(reader.current.record)) return;
      const [line, number] = [machine.slots.count(reader.line), machine.slots.count(counter)];
      rows.set(number, records.push({ line, number, section: undefined, ...contentOf(instance) }) - 1);
    });
  };
  const emitSkip = reader.emitSkip.bind(reader);
  reader.emitSkip = (code) => {
    if (hasSegments && !instance.plan.reading.skips) return emitSkip(code);
    code.slow(() => {
      // In a later pass, the number of a skipped line is already that of the record after it.
      if (records[rowNow()!]?.line !== machine.slots.count(reader.line)) return;
      rows.delete(records.pop()!.number);
    });
    emitSkip(code);
  };
  reader.emitAccept = (code, section, end, verify) => {
    code.slow(() => {
      onAccept((latest = rowNow()));
      if (latest === undefined) return;
      records[latest]!.section = section.index;
      if (hasOwnPlaces(instance.plan.input))
        records[latest]!.spans = section.fields.map((field) => reader.excerpt(reader.current.record, field).span);
    });
    emitAccept(code, section, end, verify);
    if (isCutLate) code.slow(() => void Object.assign(records[latest!] ?? {}, contentOf(instance)));
  };
  return records;
}

function contentOf({ reader, plan, dialect }: Instance): Pick<InputRecord, 'text' | 'values' | 'column' | 'spans'> {
  const view = reader.current as RecordView;
  const { text, column } = reader.excerpt(view.record);
  const layout = plan.input;
  if (hasOwnPlaces(layout)) return { text, spans: [] };
  if (layout.format.hasKeys) return { text, ...(column !== undefined && { column }) };
  const isNarrow = text.length === view.bytes.length || ASCII.test(text);
  const encoding = fedEncoding(dialect);
  if (!layout.format.hasPositions) {
    const values = Array.from({ length: view.count }, (_, cell) => {
      const [from, to] = [view.startOf(cell), view.endOf(cell) & CELL_END];
      return isNarrow ? text.slice(from, to) : decodeLeniently(encoding, view.bytes.subarray(from, to));
    });
    return { text, values };
  }
  if (isNarrow || layout.model.widths !== 'bytes' || hasBinaryFields(layout)) return { text };
  const widthOf = (character: string): number =>
    character === '\ufffd' ? 1 : (encoding ?? new TextEncoder()).encode(character).length;
  return { text: text.replace(/[^\0-\x7f]/gu, (character) => character + CONTINUED.repeat(widthOf(character) - 1)) };
}
