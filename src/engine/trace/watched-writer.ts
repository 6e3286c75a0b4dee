import type { Block, Field, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { Slot } from '../../vm/slots';
import type { Instance } from '../codegen/instance';
import type { OutputPlan } from '../plan/plan-types';
import type { Encoding } from '../../base/values/encoding';
import { countCharacters, valueToText } from '../../base/values/text';
import { isExact } from '../../base/values/value';
import { NO_BYTES } from '../../formats/read/bytes';
import { createCharset } from '../../formats/write/charset';
import { newlineOf } from '../../formats/write/line-ends';
import type { Revise, Writer } from '../../formats/write/writer';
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
  /** In a tree, where on that line it starts. */
  column: number;
  lastLine: number;
  /** The line of the input record that it is written for, or 0. */
  inputLine: number;
  /** The further input that this is a line of. */
  inputFile?: string;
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
  /** What is written between records: headings, remarks, filler, brackets. A view, good only during the call. */
  onText?(output: OutputPlan, bytes: Uint8Array): void;
  /** Whether a section's fields are wanted. By default all are. */
  wantsFields?(section: Section): boolean;
  /** The marks need no values, which take most of the time. */
  omitsValues?: boolean;
  /** A slot with text to keep beside a field's mark. */
  note?(instance: Instance, field: Field): Slot | undefined;
}

type Origin = Pick<WrittenRecord, 'inputLine' | 'inputFile' | 'groupKeys'>;

/** Something in the writer's buffer, with its offsets there. */
interface Pending {
  start: number;
  /** Absent if a fault broke it off. */
  end?: number;
  startsFile?: boolean;
  /** Its place and its bytes are filled in when it is taken. */
  record?: WrittenRecord;
  /** The record's text, if `wrap` then broke it into lines. */
  unwrapped?: string;
}

/** Breaking a record into lines only adds line ends. */
function moveOverLineEnds(marks: FieldMark[], unwrapped: Uint8Array, wrapped: Uint8Array): void {
  let at = 0;
  const moved = Array.from(unwrapped, (byte) => (at = wrapped.indexOf(byte, at) + 1) - 1);
  for (const mark of marks)
    if (mark[3] > mark[2]) [mark[2], mark[3]] = [moved[mark[2]] ?? at, (moved[mark[3] - 1] ?? wrapped.length - 1) + 1];
}

/** Wraps a writer. Records are passed on when its buffer is emptied, since only then can their bytes be seen. */
export class WatchedWriter implements Writer {
  /** Whether the record that is being emitted is really written, and not just tried. */
  isWriting = false;
  origin: Origin = { inputLine: 0, groupKeys: [] };
  private pending: Pending[] = [];
  private line = 1;
  private column = 1;
  private readonly repetitions = new Repetitions();
  private readonly encoding: Encoding;
  private readonly newline: Uint8Array;

  constructor(
    private readonly writer: Writer,
    private readonly instance: Instance,
    private readonly output: OutputPlan,
    private readonly listener: WriteListener,
  ) {
    this.encoding = createCharset(output.layout).encoding;
    this.newline = this.encoding.encode(newlineOf(output.layout));
  }

  get length(): number {
    return this.writer.length;
  }

  emitStartFile(code: Assembler): void {
    this.emitPending(
      code,
      () => this.writer.emitStartFile(code),
      () => (this.latest.startsFile = true),
    );
  }

  emitRecord(code: Assembler, section: Section, body: () => void, revise?: Revise): void {
    const { writer, output, instance } = this;
    if (!this.isWriting) return writer.emitRecord(code, section, body, revise);
    const watched: Revise = (text) => {
      const lines = revise!(text);
      if (lines) this.latest.unwrapped = text;
      return lines;
    };
    this.emitPending(
      code,
      () => writer.emitRecord(code, section, () => this.emitRelocated(code, section, body), revise && watched),
      () => {
        const part = instance.run.parts[output.index];
        const { inputLine, inputFile, groupKeys } = this.origin;
        // Spreading objects here would take longer than writing the record.
        this.latest.record = {
          output,
          part,
          section,
          inputLine,
          inputFile,
          groupKeys,
          marks: [],
          notes: [],
          line: 0,
          column: 0,
          lastLine: 0,
          bytes: NO_BYTES,
        };
      },
    );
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
    let [start, end] = [0, 0];
    code.slow(() => void (start = end = this.length));
    writer.emitField(code, field, value, (write) => {
      code.slow(() => void (start = this.length));
      write();
      code.slow(() => void (end = this.length));
    });
    code.guarded({ fail: () => undefined, warn: () => undefined }, () => {
      const asWritten = listener.omitsValues ? undefined : writer.emitAsWritten(code, field, value);
      code.slow(() => {
        const [record, base] = [this.latest.record!, this.latest.start];
        const written = asWritten === undefined ? null : slots.get(asWritten);
        const [from, to] = [start - base, end - base];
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

  emitEndGroup: Writer['emitEndGroup'] = (code, group) =>
    this.output.layout.format.isTree
      ? this.emitPending(code, () => this.writer.emitEndGroup(code, group))
      : this.writer.emitEndGroup(code, group);
  relocation: Writer['relocation'] = (section) => this.writer.relocation(section);
  emitEndFile: Writer['emitEndFile'] = (code) => this.emitPending(code, () => this.writer.emitEndFile(code));
  emitAsWritten: Writer['emitAsWritten'] = (code, field, value) => this.writer.emitAsWritten(code, field, value);
  emitRemarks: Writer['emitRemarks'] = (code, text) =>
    this.emitPending(code, () => this.writer.emitRemarks(code, text));
  emitFiller: Writer['emitFiller'] = (code) => this.emitPending(code, () => this.writer.emitFiller(code));

  take(): Uint8Array {
    const bytes = this.writer.take();
    for (const { start, end, startsFile, record, unwrapped } of this.pending.splice(0)) {
      if (startsFile) this.line = this.column = 1;
      if (end === undefined) continue;
      const [line, column, own] = [this.line, this.column, bytes.subarray(start, end)];
      const { isTree } = this.output.layout.format;
      if (isTree) this.countColumns(own);
      this.countLines(own);
      if (record) {
        if (this.newline.length === 0 && !isTree) this.line++;
        if (unwrapped !== undefined) this.moveMarks(record.marks, unwrapped, own);
        record.line = line;
        record.column = column;
        record.lastLine = isTree ? this.line : this.line - 1;
        record.bytes = own;
        this.listener.onRecord(record);
      } else if (own.length > 0) this.listener.onText?.(this.output, own);
    }
    return bytes;
  }

  /** A format that finishes its records once their fields are written moves those, and the marks with them. */
  private emitRelocated(code: Assembler, section: Section, body: () => void): void {
    body();
    code.slow(() => {
      const relocate = this.writer.relocation(section);
      for (const mark of relocate ? this.latest.record!.marks : [])
        [mark[2], mark[3]] = relocate!(section.fields[mark[0]]!, mark[2], mark[3]);
    });
  }

  private get latest(): Pending {
    return this.pending.at(-1)!;
  }

  private emitPending(code: Assembler, emit: () => void, describe?: () => void): void {
    code.slow(() => {
      this.pending.push({ start: this.length });
      describe?.();
    });
    emit();
    code.slow(() => void (this.latest.end = this.length));
  }

  /** Wrapping puts an end mark, a line end and the continuation before some delimiters. The marks move past those. */
  private moveMarks(marks: FieldMark[], unwrapped: string, wrapped: Uint8Array): void {
    const { continuation = '', delimiter = ',' } = this.output.layout.model;
    const { encoding, newline } = this;
    if (this.output.layout.model.starts !== undefined)
      return moveOverLineEnds(marks, encoding.encode(unwrapped), wrapped);
    const [start, before] = [marks[0]?.[2] ?? 0, encoding.encode(unwrapped)];
    const cuts: [at: number, shift: number][] = [];
    for (let at = 0, shift = 0; at < before.length; at++) {
      if (before[at] === wrapped[start + at + shift]) continue;
      const next = wrapped.indexOf(newline.at(-1)!, start + at + shift) + 1 + encoding.encode(continuation).length;
      cuts.push([start + at, (shift = next - start - at)]);
    }
    const shiftAt = (offset: number): number => cuts.findLast(([at]) => at < offset)?.[1] ?? 0;
    for (const mark of marks) {
      mark[2] += shiftAt(mark[2]);
      mark[3] += shiftAt(mark[3] - encoding.encode(delimiter).length);
    }
  }

  private watches(section: Section): boolean {
    return this.isWriting && (this.listener.wantsFields?.(section) ?? true);
  }

  private countColumns(bytes: Uint8Array): void {
    const lines = this.encoding.decode(bytes).split('\n');
    this.column = (lines.length > 1 ? 1 : this.column) + countCharacters(lines.at(-1)!);
  }

  private countLines(bytes: Uint8Array): void {
    const { newline } = this;
    if (newline.length === 0) return;
    // A line feed inside a quoted value ends a line too, even where records end in CRLF.
    const mark = newline.at(-1) === 0x0a ? newline.subarray(-1) : newline;
    for (let at = bytes.indexOf(mark[0]!); at >= 0; at = bytes.indexOf(mark[0]!, at + 1)) {
      if (mark.every((byte, index) => bytes[at + index] === byte)) this.line++;
    }
  }
}
