import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { SLOT_SIZE, Tag } from '../../vm/kernel/shared/memory-map';
import { SUSPEND_AND_REPEAT } from '../../vm/instruction';
import * as Stream from '../../vm/kernel/shared/read-descriptors';
import { Form } from '../../vm/kernel/shared/read-descriptors';
import type { Layout, Section } from '../../language/layout/layout';
import type { SlowPath, Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { Charset } from './charset';
import { tooLong, type Cut, type CutterInput } from './cut/cutter';
import { framingOf, type Framing } from './cut/framing';
import { isHeldBack } from './cut/held-back';
import { syntaxOf, type RecordSyntax } from './cut/syntax';
import { hasBinaryFields, prescribedCharset, skipsRecords, type Dialect } from './dialect';
import { InputBuffer } from './input-buffer';
import { emptyLineNotice, judgeBlankLine } from './open/empty-lines';
import type { BlankLine } from './reader';
import { RecordView } from './record-view';

const NO_SEAMS: readonly number[] = [];
const COUNTS = [
  Stream.STREAM_LINE,
  Stream.STREAM_NUMBER,
  Stream.STREAM_PHYSICAL_NUMBER,
  Stream.STREAM_SKIPPED,
  Stream.STREAM_NEXT_LINE,
  Stream.STREAM_WIDE_FORM,
  Stream.STREAM_HELD,
  Stream.STREAM_UNCUT,
];

/** The slow path from bytes to records, over registers that it shares with the kernel. */
export class RecordStream {
  /** Where `closeSeams` has taken a delimiter out of the current record. */
  closedSeams: readonly number[] = NO_SEAMS;
  private seams: readonly number[] = NO_SEAMS;
  readonly address: number;
  readonly current: RecordView;
  readonly buffer: InputBuffer;
  readonly charset: Charset;
  readonly syntax: RecordSyntax;
  readonly framing: Framing;
  readonly binary: boolean;
  /** Where records may yet be skipped, a doubt about one waits: this count says that there is one. */
  readonly hasDoubt: Slot | undefined;
  private doubt: Fault | undefined;

  constructor(
    readonly layout: Layout,
    readonly dialect: Dialect,
    readonly machine: Machine,
    readonly limits: Limits,
    readonly heldBack: number,
  ) {
    const address = (this.address = machine.memory.allocate(Stream.STREAM_SIZE));
    machine.slots.kept.push(address, ...COUNTS.map((offset) => address + offset));
    this.current = new RecordView(machine, address, address);
    this.buffer = new InputBuffer(machine, address);
    this.charset = new Charset(
      machine,
      address + Stream.STREAM_WIDE_FORM,
      dialect,
      layout.model.encoding !== undefined,
      prescribedCharset(layout),
    );
    this.syntax = syntaxOf(layout, dialect, limits);
    this.framing = framingOf(layout, dialect, this.syntax, this);
    this.binary = hasBinaryFields(layout);
    this.hasDoubt = skipsRecords(layout) ? machine.memory.allocate(SLOT_SIZE, 0) : undefined;
  }

  /** Whether `next` gives a window, which `cutWindow` must then shorten to its record. */
  get windowed(): boolean {
    return this.framing.cutterFor !== undefined;
  }

  /** The form of bytes that are not looked at. */
  get uncheckedForm(): Form {
    return this.charset.known?.table ? Form.Table : Form.Unchecked;
  }

  start(firstLine: number): void {
    for (const offset of COUNTS) this.set(offset, 0);
    this.set(Stream.STREAM_LINE, firstLine);
    this.set(Stream.STREAM_NEXT_LINE, firstLine);
    this.charset.start();
    this.framing.start?.();
    this.buffer.drop();
  }

  next(blank: BlankLine, after: Section | undefined): ReturnType<SlowPath> {
    if (this.get(Stream.STREAM_UNCUT)) {
      throw new Fault(
        'unknown-record-length',
        'the rest of the file cannot be read: where this record ends is not known',
      );
    }
    const { buffer } = this;
    const { input } = buffer;
    if (!input) return SUSPEND_AND_REPEAT;
    while (buffer.cursor < input.bytes.length) {
      const cut = this.cutAtCursor(input);
      if (cut && this.dialect.headings?.above?.passedLines.includes(this.get(Stream.STREAM_NEXT_LINE)))
        cut.kind = 'padding';
      const isTaken = cut?.kind === 'blank' ? this.keepsBlank(input, cut, blank, after) : cut?.kind === 'record';
      if (!cut || isTaken === undefined) return this.suspend(input);
      if (isTaken) {
        const held = this.heldBack > 0 && isHeldBack(this, input, cut);
        return held === undefined ? this.suspend(input) : this.take(cut, held);
      }
      if (cut.doubt && cut.kind !== 'padding')
        this.machine.warn(cut.doubt.with({ line: this.get(Stream.STREAM_NEXT_LINE) }));
      if (cut.kind !== 'padding') this.add(Stream.STREAM_SKIPPED, 1);
      this.add(Stream.STREAM_NEXT_LINE, cut.lines);
      buffer.cursor = cut.next;
    }
    if (!input.last) return SUSPEND_AND_REPEAT;
    buffer.source = buffer.cursor;
    this.machine.slots.setTag(this.address, Tag.Empty);
  }

  /** Ends the current record `length` bytes into its window. */
  cutWindow(length: number): void {
    const { buffer, machine } = this;
    if (length === 0) throw new Fault('empty-record', 'the record has no length, so the file cannot be read past it');
    buffer.cursor = buffer.source + length;
    const form = this.formOf(machine.memory.bytes.subarray(buffer.source, buffer.cursor));
    machine.slots.setWords(this.address, buffer.source, buffer.cursor, form, Tag.Bytes);
    this.set(Stream.VIEW_MARK, 0);
    this.set(Stream.STREAM_UNCUT, 0);
  }

  /** The count in a position's base slot. */
  countIn(base: Slot | undefined): number {
    return base === undefined ? 0 : this.machine.slots.count(base);
  }

  /** Gives the warning that waits for the current record to be accepted. */
  giveDoubt(): void {
    this.machine.slots.setCount(this.hasDoubt!, 0);
    if (this.doubt) this.machine.warn(this.doubt);
  }

  /** Nothing if it takes more bytes to tell. */
  private keepsBlank(input: CutterInput, cut: Cut, blank: BlankLine, after: Section | undefined): boolean | undefined {
    if (blank !== 'part') return blank === 'record';
    const verdict = judgeBlankLine(this.dialect.blankLines, after!, this, input, cut);
    if (verdict === 'skipped' || (verdict === 'kept' && cut.start === cut.end))
      cut.doubt = emptyLineNotice(verdict === 'kept');
    return verdict && verdict === 'kept';
  }

  private suspend({ bytes }: CutterInput): number {
    // Whatever the cutters wait for, such as the record after endless blank lines, memory stays bounded.
    const most = 4 * this.limits.recordLength * (1 + this.heldBack) + 65536;
    if (bytes.length - this.buffer.cursor > most) throw this.placed(tooLong(this.limits));
    this.buffer.awaitMore();
    return SUSPEND_AND_REPEAT;
  }

  private cutAtCursor(input: CutterInput): Cut | undefined {
    try {
      const cut = this.framing.cut(input, this.buffer.cursor);
      const length = cut && !this.windowed ? (cut.joined?.bytes.length ?? cut.end - cut.start) : 0;
      if (length > this.limits.recordLength) throw tooLong(this.limits);
      return cut;
    } catch (error) {
      throw error instanceof Fault ? this.placed(error) : error;
    }
  }

  /** Makes the record that could not be cut the current one, so that the fault is shown at its place. */
  private placed(fault: Fault): Fault {
    const { line: offset = 0 } = fault.details;
    const { bytes } = this.machine.memory;
    const { cursor } = this.buffer;
    const line = this.get(Stream.STREAM_NEXT_LINE);
    this.set(Stream.STREAM_LINE, line);
    this.add(Stream.STREAM_NUMBER, 1);
    this.machine.slots.setWords(this.address, cursor, cursor, Form.Unchecked, Tag.Bytes);
    this.set(Stream.VIEW_MARK, 0);
    const head = this.charset.show(bytes.subarray(cursor, cursor + Math.min(this.buffer.pending().length, 1024)));
    const text = this.binary ? undefined : head.split(/\r\n|[\r\n]/)[offset]?.slice(0, 200);
    return fault.with({ line: line + offset, text: fault.details.text ?? text });
  }

  /**
   * Text that runs to the end of a record goes on in a continuation with nothing between. So from `start` on, the
   * delimiters that begin continuations are taken out of the current record. True if there were any.
   */
  closeSeams(start: number): boolean {
    const { memory, slots } = this.machine;
    const { bytes, form } = this.current;
    const { length } = this.syntax.delimiter;
    const seams = this.seams.filter((seam) => seam >= start);
    if (seams.length === 0) return false;
    this.seams = NO_SEAMS;
    this.closedSeams = seams.map((seam, index) => seam - index * length);
    seams.forEach((seam, index) => bytes.copyWithin(this.closedSeams[index]!, seam + length, seams[index + 1]));
    const first = bytes.byteOffset - memory.bytes.byteOffset;
    slots.setWords(this.address, first, first + bytes.length - seams.length * length, form, Tag.Bytes);
    return true;
  }

  private take(cut: Cut, held: boolean): void {
    const { buffer, windowed } = this;
    const { memory, slots } = this.machine;
    let { start, end } = cut;
    [this.seams, this.closedSeams] = [cut.joined?.seams ?? NO_SEAMS, NO_SEAMS];
    if (cut.joined) {
      start = memory.scratchFor(cut.joined.bytes.length);
      memory.bytes.set(cut.joined.bytes, start);
      memory.keepScratch((end = start + cut.joined.bytes.length));
    }
    this.set(Stream.STREAM_LINE, cut.line ?? this.get(Stream.STREAM_NEXT_LINE));
    this.add(Stream.STREAM_NEXT_LINE, cut.lines);
    this.add(Stream.STREAM_NUMBER, 1);
    this.add(Stream.STREAM_PHYSICAL_NUMBER, cut.joined?.count ?? 1);
    this.set(Stream.STREAM_HELD, Number(held));
    this.set(Stream.STREAM_UNCUT, Number(windowed));
    this.set(Stream.VIEW_MARK, 0);
    buffer.source = buffer.cursor;
    if (!windowed) buffer.cursor = cut.next;
    cut.onTaken?.();
    if (cut.cells) this.current.setCells(cut.cells);
    // Finding the form can warn, and a warning shows the current record.
    slots.setWords(this.address, start, end, this.uncheckedForm, Tag.Bytes);
    if (!windowed)
      slots.setWords(
        this.address,
        start,
        end,
        this.framing.form ?? this.formOf(memory.bytes.subarray(start + (this.framing.headerSize ?? 0), end)),
        Tag.Bytes,
      );
    if (!cut.doubt) return;
    // One about several lines cannot wait: skipping them as one may lose the records among them.
    if (this.hasDoubt === undefined || cut.lines > 1) return this.machine.warn(cut.doubt);
    this.doubt = cut.doubt;
    slots.setCount(this.hasDoubt, 1);
  }

  private formOf(record: Uint8Array): Form {
    return this.binary ? this.uncheckedForm : this.charset.classify(record);
  }

  private get(offset: number): number {
    return this.machine.slots.count(this.address + offset);
  }

  private set(offset: number, count: number): void {
    this.machine.slots.setCount(this.address + offset, count);
  }

  private add(offset: number, step: number): void {
    this.set(offset, this.get(offset) + step);
  }
}
