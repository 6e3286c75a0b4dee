import { unlessFault, type Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { createValueCheck } from '../../base/values/checks';
import type { Value } from '../../base/values/value';
import type { Block, Field, Group, Layout, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import { SLOT_SIZE } from '../../vm/kernel/shared/memory-map';
import { LENGTH_WORD_SIZE, Counting } from '../../vm/kernel/shared/write-descriptors';
import type { Machine } from '../../vm/machine';
import { Op } from '../../vm/opcodes';
import type { Slot } from '../../vm/slots';
import { formatOf } from '../format';
import { joinBytes } from '../read/bytes';
import { hasLengthWords } from '../read/dialect';
import { emitAsWritten, emitTrimmed } from './as-written';
import { OutputBuffer } from './buffer';
import { createCharset, fileEncoding } from './charset';
import { VECTOR } from './fast/cell-descriptor';
import { cellFastPath, writesFast } from './fast/cell-fast-path';
import { FieldText } from './field-text';
import { headingsOf } from './headings';
import { emitLengthWord } from './length-words';
import { newlineOf } from './line-ends';
import { emitText, emitOrDefer, type RecordFormat, type WriterTarget, type CellFormat } from './record-format';
import type { Relocation, Revise, Writer } from './writer';

const NOTHING = new Uint8Array(0);

function refuse(fault: Fault): never {
  throw fault;
}

/** Where much of a file is too wide for its field, cutting it must not cost a slow path each time. */
function emitTruncation(code: Assembler, { truncates, field, charset }: FieldText, source: Slot): Slot {
  const { countsBytes, encoding } = charset;
  const isUtf8 = encoding.kind === 'utf-8';
  const isPlain =
    truncates && writesFast(field) && !field.custom && (!countsBytes || isUtf8 || encoding.table !== undefined);
  const tally = isPlain && code.machine.fastPath ? code.truncations : undefined;
  if (tally === undefined) return source;
  const { slots } = code.machine;
  const slot = slots.temporary();
  const size = Math.min(field.size!, 2 ** 30);
  const counting = charset.respell ? Counting.AsciiOnly : countsBytes && isUtf8 ? Counting.Bytes : Counting.Characters;
  code.emit(Op.Truncate, [slot, source, size, counting, tally], () => slots.copy(slot, source));
  return slot;
}

/** One instruction writes the value with what stands before and after it, unless that is too long for a vector. */
function emitCell(
  code: Assembler,
  { buffer, charset }: WriterTarget,
  text: FieldText,
  cell: CellFormat,
  source: Slot,
): void {
  const { machine } = code;
  const slot = emitTruncation(code, text, source);
  const around = [charset.encoding.encode(cell.prefix), charset.encoding.encode(cell.suffix)] as const;
  const prefix = around[0].length < VECTOR ? around[0] : NOTHING;
  const suffix = around[1].length < VECTOR ? around[1] : NOTHING;
  const warn = (fault: Fault): void => machine.warn(fault);
  const path = (): void => {
    const value = machine.slots.get(slot);
    const bytes = cell.place(value, text.format(value), warn);
    buffer.append(prefix);
    buffer.append(bytes);
    buffer.append(suffix);
  };

  if (prefix === NOTHING) buffer.emitConstant(code, around[0]);
  if (machine.fastPath && charset.narrow && writesFast(text.field)) {
    const preview = (value: Value, formatted: string): Uint8Array | undefined =>
      unlessFault(() => joinBytes([prefix, cell.place(value, formatted, refuse), suffix]));
    const shape: NonNullable<CellFormat['shape']> = (typed) => cell.shape?.(typed);
    const [operation, ...cells] = cellFastPath(machine.memory, { text, charset, shape, prefix, suffix, preview });
    code.emit(operation, [buffer.address, slot, ...cells], path);
  } else code.slow(path);
  if (suffix === NOTHING) buffer.emitConstant(code, around[1]);
}

/** A list of slots that the kernel can step through. */
function storeList({ machine: { memory, slots } }: Assembler, values: Value[]): number {
  const constants = values.map((value) => slots.constant(value));
  const list = memory.allocate(values.length * SLOT_SIZE, 0);
  constants.forEach((slot, index) => memory.bytes.copyWithin(list + index * SLOT_SIZE, slot, slot + SLOT_SIZE));
  return list;
}

/** `required`, `pattern` and `values`, on the value as a reader will find it. */
function emitChecks(code: Assembler, text: FieldText, slot: Slot): void {
  const { model, custom } = text.field;
  const check = createValueCheck(model, text.codec);
  if (!check) return;
  const verify = (value: Value): boolean => {
    if (model.values || model.pattern) check(...text.asRead(value));
    else check(value, '');
    return true;
  };
  const path = (): void => void verify(code.machine.slots.get(slot));

  if (custom) code.slow(path);
  else if (model.values) {
    const listed = [null, ...model.values.split(',').map((entry) => text.codec.parse(entry.trim()))];
    const passing = listed.filter((value) => unlessFault(() => verify(value)));
    code.emit(Op.Among, [slot, storeList(code, passing), passing.length], path);
  } else if (model.pattern) code.slow(path);
  else code.emit(Op.Required, [slot], path);
}

export function createWriter(layout: Layout, machine: Machine, limits: Limits): RecordWriter {
  return new RecordWriter(layout, machine, limits);
}

class RecordWriter implements Writer {
  private readonly target: WriterTarget;
  private readonly format: RecordFormat;

  constructor(
    private readonly layout: Layout,
    machine: Machine,
    private readonly limits: Limits,
  ) {
    const buffer = new OutputBuffer(machine.memory);
    this.target = { layout, machine, buffer, charset: createCharset(layout), newline: newlineOf(layout) };
    this.format = formatOf(layout).createWriter(this.target);
  }

  get length(): number {
    return this.target.buffer.length;
  }

  take(): Uint8Array {
    return this.target.buffer.take();
  }

  emitStartFile(code: Assembler): void {
    const { format, layout } = this;
    const hasMark = layout.model.bom && fileEncoding(layout).kind.startsWith('utf') && layout.format.isText;
    emitText(code, this.target, (hasMark && !hasLengthWords(layout) ? '\ufeff' : '') + (format.opening ?? ''));
    format.emitStartFile?.(code);
    if (format.headings) this.emitLine(code, () => format.headings!(headingsOf(layout)));
  }

  emitEndGroup(code: Assembler, group: Group): void {
    this.format.emitEndGroup?.(code, group);
  }

  emitEndFile(code: Assembler): void {
    this.emitEndGroup(code, this.layout.root);
    emitText(code, this.target, this.format.closing ?? '');
  }

  emitRecord(code: Assembler, section: Section, body: () => void, revise?: Revise): void {
    const { buffer, charset, newline } = this.target;
    const reserved = hasLengthWords(this.layout) ? LENGTH_WORD_SIZE : 0;
    this.emitFramed(code, () => {
      if (revise && reserved === 0) buffer.emitOpenRecord(code, 0);
      this.format.emitRecord(code, section, body);
      if (!revise) return;
      code.slow(() => {
        const bytes = buffer.record.subarray(reserved);
        const text = charset.encoding.decode(bytes);
        const lines = revise(text.endsWith(newline) ? text.slice(0, text.length - newline.length) : text);
        if (!lines) return;
        buffer.drop(bytes.length);
        buffer.append(charset.encoding.encode(lines.map((line) => line + newline).join('')));
      });
    });
  }

  emitField(code: Assembler, field: Field, value: Slot, around = (write: () => void): void => write()): void {
    const text = this.textOf(field);
    const cell = this.format.cell(text);
    if (!cell) return;
    const trimmed = emitTrimmed(code, text, value);
    emitChecks(code, text, trimmed);
    const write = (): void => around(() => emitOrDefer(code, () => emitCell(code, this.target, text, cell, trimmed)));
    if (this.format.emitField) this.format.emitField(code, field, trimmed, write);
    else write();
  }

  /** What `emitField` writes before and after the value. */
  affixesOf(field: Field): { prefix: string; suffix: string } | undefined {
    return this.format.relocation ? undefined : this.format.cell(this.textOf(field));
  }

  relocation(section: Section): Relocation | undefined {
    return this.format.relocation?.(section);
  }

  emitBlock(code: Assembler, block: Block, body: () => void): void {
    if (this.format.emitBlock) this.format.emitBlock(code, block, body);
    else body();
  }

  emitRepetition(code: Assembler, block: Block, body: () => void): void {
    if (this.format.emitRepetition) this.format.emitRepetition(code, block, body);
    else body();
  }

  emitAsWritten(code: Assembler, field: Field, value: Slot): Slot {
    // Its scale is applied before it is written, and it is never rounded.
    if (field.scaledBy) return value;
    return emitAsWritten(code, this.textOf(field), value);
  }

  emitRemarks(code: Assembler, text: string): void {
    if (this.format.remarks) this.emitLine(code, () => this.format.remarks!(text));
  }

  emitFiller(code: Assembler): void {
    if (this.format.filler) this.emitLine(code, this.format.filler);
  }

  private textOf(field: Field): FieldText {
    return new FieldText(field, this.layout, this.limits, this.target.charset);
  }

  /** A record of constant text. */
  private emitLine(code: Assembler, build: () => string): void {
    emitOrDefer(code, () => {
      const line = build() + this.target.newline;
      this.emitFramed(code, () => emitText(code, this.target, line));
    });
  }

  private emitFramed(code: Assembler, body: () => void): void {
    if (!hasLengthWords(this.layout)) return body();
    this.target.buffer.emitOpenRecord(code, LENGTH_WORD_SIZE);
    body();
    emitLengthWord(code, this.target.buffer, this.layout.model);
  }
}
