// Watches a run, to learn which section took each record and which field wrote each byte.
import type { Layout } from '../../../language/layout/layout';
import type { Assembler } from '../../../vm/assembler';
import type { Instance } from '../../../engine/codegen/instance';
import { defersRecords } from '../../../engine/codegen/replay';
import type { Observer } from '../../../engine/observer';
import { CELL_END } from '../../../vm/kernel/shared/read-operations';
import { decodeLeniently } from '../../../formats/read/charset';
import { fedEncoding, hasBinaryFields, type Dialect } from '../../../formats/read/dialect';
import type { RecordView } from '../../../formats/read/record-view';
import { createCharset } from '../../../formats/write/charset';
import type { Writer } from '../../../formats/write/writer';
import type { InputRecord, OutputRecord } from '../outline';

/** A repeat can make far more records than were read. */
const MOST_WRITTEN = 20_000;
/** Stands for the further bytes of a character, where positions count bytes. */
const CONTINUED = '\u2219';
const ASCII = /^[\0-\x7f]*$/;

export class Trace implements Observer {
  readonly records: InputRecord[] = [];
  readonly outputs: OutputRecord[][] = [];
  dialect: Dialect = {};
  /** The index of the record that was accepted last. */
  private latest: number | undefined;
  private readonly rows = new Map<number, number>();

  attach(instance: Instance): void {
    this.dialect = instance.dialect;
    this.watchReader(instance);
    const isInStep = !defersRecords(instance.plan);
    instance.writers.forEach((writer, index) => {
      this.outputs[index] = [];
      this.watchWriter(writer, instance.plan.outputs[index]!.layout, this.outputs[index], isInStep);
    });
  }

  private watchReader(instance: Instance): void {
    const { reader, machine } = instance;
    const [emitNext, emitAccept] = [reader.emitNext.bind(reader), reader.emitAccept.bind(reader)];
    const isCutLate = instance.plan.input.model.newline === 'none' || instance.dialect.unbroken;
    const rowNow = (): number | undefined => this.rows.get(machine.slots.count(reader.number));
    reader.emitNext = (code, keepBlank) => {
      emitNext(code, keepBlank);
      code.slow(() => {
        if (rowNow() !== undefined || !machine.slots.holdsBytes(reader.current.record)) return;
        const [line, number] = [machine.slots.count(reader.line), machine.slots.count(reader.number)];
        this.rows.set(number, this.records.push({ line, number, section: undefined, ...contentOf(instance) }) - 1);
      });
    };
    reader.emitAccept = (code, section, end, verify) => {
      code.slow(() => {
        this.latest = rowNow();
        if (this.latest !== undefined) this.records[this.latest]!.section = section.index;
      });
      emitAccept(code, section, end, verify);
      if (isCutLate) code.slow(() => void Object.assign(this.records[this.latest!] ?? {}, contentOf(instance)));
    };
  }

  private watchWriter(writer: Writer, layout: Layout, written: OutputRecord[], isInStep: boolean): void {
    const { encoding } = createCharset(layout);
    const [emitRecord, emitField] = [writer.emitRecord.bind(writer), writer.emitField.bind(writer)];
    let [ends, fields]: [number[], number[]] = [[], []];
    // What a record left behind when a fault broke it off is dropped here.
    const begin = (): void => {
      writer.take();
      [ends, fields] = [[], []];
    };
    const end = (section: number | undefined): void => {
      const bytes = writer.take();
      if (bytes.length === 0 || written.length >= MOST_WRITTEN) return;
      if (bytes.length > (ends.at(-1) ?? 0)) [ends, fields] = [ends.concat(bytes.length), fields.concat(-1)];
      const whole = decodeLeniently(encoding, bytes);
      const pieces = ends.map((to, index) => {
        const from = ends[index - 1] ?? 0;
        return whole.length === bytes.length
          ? whole.slice(from, to)
          : decodeLeniently(encoding, bytes.subarray(from, to));
      });
      written.push({ section, pieces, fields, after: isInStep ? this.latest : undefined });
    };
    const framed = (code: Assembler, section: number | undefined, emit: () => void): void => {
      code.slow(begin);
      emit();
      code.slow(() => end(section));
    };
    writer.emitRecord = (code, section, body) => framed(code, section.index, () => emitRecord(code, section, body));
    writer.emitField = (code, field, value) => {
      const index = field.section.fields.indexOf(field);
      emitField(code, field, value);
      code.slow(() => void (ends.push(writer.length), fields.push(index)));
    };
    for (const name of ['emitStartFile', 'emitEndFile', 'emitFiller', 'emitRemarks'] as const) {
      const emit = writer[name].bind(writer);
      writer[name] = (code: Assembler, text: string = '') => framed(code, undefined, () => emit(code, text));
    }
  }
}

function contentOf({ reader, plan, dialect }: Instance): Pick<InputRecord, 'text' | 'values'> {
  const view = reader.current as RecordView;
  const { text } = reader.excerpt(view.record);
  const layout = plan.input;
  if (layout.format.hasKeys) return { text };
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
