import type { Block, Field, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { Slot } from '../../vm/slots';
import type { Instance } from '../codegen/instance';
import type { OutputPlan } from '../plan/plan-types';
import { valueToText } from '../../base/values/text';
import { isExact } from '../../base/values/value';
import { createCharset } from '../../formats/write/charset';
import { newlineOf } from '../../formats/write/line-ends';
import type { Writer } from '../../formats/write/writer';
import { Repetitions } from './field-value';

/** The field's index in its section, its repetition, its bytes in the record, its value and whether that is a number. */
export type FieldMark = [field: number, repetition: string, start: number, end: number, value: string, isNumber: 0 | 1];

export interface WrittenRecord {
  output: OutputPlan;
  /** The value of the output's `split`. */
  part: string | undefined;
  section: Section;
  /** Where it starts in its file; its number, if records have no line ends. */
  line: number;
  lastLine: number;
  /** The line of the input record that it is written for, or 0. */
  inputLine: number;
  /** For a header or trailer of `by` groups: their values. */
  groupKeys: string[];
  /** With its line end. A view, good only during the call. */
  bytes: Uint8Array;
  marks: FieldMark[];
  /** What `note` gave for each mark. */
  notes: string[];
}

export interface WriteListener {
  onRecord(record: WrittenRecord): void;
  /** Whether a section's fields are wanted. By default all are. */
  wantsFields?(section: Section): boolean;
  /** A slot with text to keep beside a field's mark. */
  note?(instance: Instance, field: Field): Slot | undefined;
}

type Origin = Pick<WrittenRecord, 'inputLine' | 'groupKeys'>;
/** Offsets are those of the writer's buffer. */
type Pending = Omit<WrittenRecord, 'line' | 'lastLine' | 'bytes'> & { start: number; end: number };

/** Wraps a writer. Records are passed on when its buffer is emptied, since only then can their bytes be seen. */
export class WatchedWriter implements Writer {
  /** Whether the record that is being emitted is really written, and not just tried. */
  isWriting = false;
  origin: Origin = { inputLine: 0, groupKeys: [] };
  /** Records, and the offsets at which a file starts. */
  private pending: (Pending | number)[] = [];
  private line = 1;
  private readonly repetitions = new Repetitions();
  private readonly newline: Uint8Array;

  constructor(
    private readonly writer: Writer,
    private readonly instance: Instance,
    private readonly output: OutputPlan,
    private readonly listener: WriteListener,
  ) {
    this.newline = createCharset(output.layout).encoding.encode(newlineOf(output.layout));
  }

  get length(): number {
    return this.writer.length;
  }

  emitStartFile(code: Assembler): void {
    code.slow(() => void this.pending.push(this.length));
    this.writer.emitStartFile(code);
  }

  emitRecord(code: Assembler, section: Section, body: () => void): void {
    if (!this.isWriting) return this.writer.emitRecord(code, section, body);
    const { output, instance } = this;
    code.slow(() => {
      const [start, part] = [this.length, output.root.isKeyGroup ? instance.run.part : undefined];
      const { inputLine, groupKeys } = this.origin;
      this.pending.push({ output, part, section, inputLine, groupKeys, start, end: start, marks: [], notes: [] });
    });
    this.writer.emitRecord(code, section, body);
    code.slow(() => void (this.record.end = this.length));
  }

  emitField(code: Assembler, field: Field, value: Slot): void {
    const { writer, listener, instance } = this;
    if (!this.watches(field.section)) return writer.emitField(code, field, value);
    const { slots } = code.machine;
    // A blank repetition comes as a copy of its field.
    const index = field.section.fields.findIndex(
      ({ label, offset, block }) => label === field.label && offset === field.offset && block === field.block,
    );
    const note = listener.note?.(instance, field);
    let start = 0;
    code.slow(() => void (start = this.length));
    writer.emitField(code, field, value);
    code.guarded({ fail: () => undefined, warn: () => undefined }, () => {
      const asWritten = writer.emitAsWritten(code, field, value);
      code.slow(() => {
        const { record } = this;
        const written = slots.get(asWritten);
        const [from, to] = [start - record.start, this.length - record.start];
        record.marks.push([
          index,
          this.repetitions.of(field.block),
          from,
          to,
          valueToText(written),
          isExact(written) ? 1 : 0,
        ]);
        if (listener.note) record.notes.push(note === undefined ? '' : valueToText(slots.get(note)));
      });
    });
  }

  emitBlock(code: Assembler, block: Block, body: () => void): void {
    if (this.watches(block.section)) this.repetitions.emitStart(code, block);
    this.writer.emitBlock(code, block, body);
  }

  emitRepetition(code: Assembler, block: Block, body: () => void): void {
    if (this.watches(block.section)) this.repetitions.emitNext(code, block);
    this.writer.emitRepetition(code, block, body);
  }

  emitEndFile: Writer['emitEndFile'] = (code) => this.writer.emitEndFile(code);
  emitAsWritten: Writer['emitAsWritten'] = (code, field, value) => this.writer.emitAsWritten(code, field, value);
  emitRemarks: Writer['emitRemarks'] = (code, text) => this.writer.emitRemarks(code, text);
  emitFiller: Writer['emitFiller'] = (code) => this.writer.emitFiller(code);

  take(): Uint8Array {
    const bytes = this.writer.take();
    let counted = 0;
    for (const entry of this.pending.splice(0)) {
      if (typeof entry === 'number') [this.line, counted] = [1, entry];
      else {
        this.countLines(bytes, counted, entry.start);
        const { line } = this;
        this.countLines(bytes, entry.start, (counted = entry.end));
        if (this.newline.length === 0) this.line++;
        const { output, part, section, inputLine, groupKeys, marks, notes } = entry;
        const [lastLine, own] = [this.line - 1, bytes.subarray(entry.start, entry.end)];
        this.listener.onRecord({
          output,
          part,
          section,
          line,
          lastLine,
          inputLine,
          groupKeys,
          bytes: own,
          marks,
          notes,
        });
      }
    }
    this.countLines(bytes, counted, bytes.length);
    return bytes;
  }

  private get record(): Pending {
    return this.pending.at(-1) as Pending;
  }

  private watches(section: Section): boolean {
    return this.isWriting && (this.listener.wantsFields?.(section) ?? true);
  }

  private countLines(bytes: Uint8Array, from: number, to: number): void {
    const { newline } = this;
    if (newline.length === 0) return;
    // A line feed inside a quoted value ends a line too, even where records end in CRLF.
    const mark = newline.at(-1) === 0x0a ? newline.subarray(-1) : newline;
    for (let at = bytes.indexOf(mark[0]!, from); at >= 0 && at < to; at = bytes.indexOf(mark[0]!, at + 1)) {
      if (mark.every((byte, index) => bytes[at + index] === byte)) this.line++;
    }
  }
}
