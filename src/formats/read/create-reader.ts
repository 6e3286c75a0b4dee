import type { Limits } from '../../base/diagnostics/limits';
import { Tag } from '../../vm/kernel/shared/memory-map';
import * as Stream from '../../vm/kernel/shared/read-descriptors';
import { Op } from '../../vm/opcodes';
import type { Block, Field, Layout, Node, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { Label, Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { isFiller } from './cut/syntax';
import { fedLayout, formatOf } from '../format';
import type { Dialect } from './dialect';
import { excerptOf, sourceBytesOf, textOf } from './evidence';
import { fastDecode, readsFast } from './fast/field';
import { fastPassOver } from './fast/pass-over';
import { fastHasMore, fastIdentify } from './fast/record';
import type { ReadFastPath } from './fast/fast-path';
import { describeStream, fastNext } from './fast/stream';
import { canFail, decodeField } from './field/decode';
import { FieldParser } from './field/field-parser';
import { identityOf } from './field/padding';
import type { Dropped } from './open/dropped';

import type { BlankLine, DecodeOptions, Excerpt, Position, Reader, View } from './reader';
import { RecordStream } from './record-stream';
import { RecordView } from './record-view';

import type { Shape } from './shape';
import { RawRecord } from './raw-record';
import { HeldValues, shifted } from './field/held-values';
import { isExact } from '../../base/values/value';

export function createReader(
  layout: Layout,
  dialect: Dialect,
  machine: Machine,
  options: { limits: Limits; heldBack: number },
): Reader {
  return new StreamReader(new RecordStream(fedLayout(layout), dialect, machine, options.limits, options.heldBack));
}

class StreamReader implements Reader {
  readonly current: RecordView;
  readonly raw: RawRecord;
  readonly line: Slot;
  readonly number: Slot;
  readonly physicalNumber: Slot;
  readonly skipped: Slot;
  private readonly shape: Shape;
  private dropped: Dropped | undefined;
  private fed = 0;
  private shown: RecordView | undefined;

  constructor(private readonly stream: RecordStream) {
    const { address } = stream;
    this.current = stream.current;
    this.line = address + Stream.STREAM_LINE;
    this.number = address + Stream.STREAM_NUMBER;
    this.physicalNumber = address + Stream.STREAM_PHYSICAL_NUMBER;
    this.skipped = address + Stream.STREAM_SKIPPED;
    this.shape = formatOf(stream.layout).createShape(stream);
    this.raw = new RawRecord(stream, this.shape);
    describeStream(stream);
  }

  start(firstLine: number, dropped?: Dropped): void {
    [this.dropped, this.fed] = [dropped, 0];
    this.stream.start(firstLine);
  }

  feed(bytes: Uint8Array, last: boolean): void {
    this.stream.machine.compact();
    this.dropped?.forgetBefore(this.fed - this.pending().length);
    this.fed += bytes.length;
    this.stream.buffer.feed(bytes, last);
  }

  pending(): Uint8Array {
    return this.stream.buffer.pending();
  }

  dropPending(): void {
    this.stream.buffer.drop();
  }

  emitNext(code: Assembler, after: Section | undefined, blank: BlankLine): void {
    this.stream.framing.emitBefore?.(code, after);
    code.emitOperation(this.mayMeetHeadings(after) ? undefined : fastNext(this.stream), () =>
      this.stream.next(blank, after),
    );
  }

  emitSkip(code: Assembler): void {
    code.addCount(this.skipped);
    code.addCount(this.number, -1);
    code.addCount(this.physicalNumber, -1);
    if (this.stream.hasDoubt !== undefined) code.setCount(this.stream.hasDoubt, 0);
  }

  emitPassOver(code: Assembler, section: Section): void {
    const path = fastPassOver(this.stream, identifyingFields(section));
    if (path && !this.mayMeetHeadings(section)) code.emitOperation(path, () => undefined);
  }

  emitJumpIfHeldBack(code: Assembler, target: Label): void {
    if (this.stream.heldBack > 0) code.jumpIfBetween(target, this.stream.address + Stream.STREAM_HELD, 1);
  }

  emitIdentify(code: Assembler, section: Section, otherwise: Label, via?: Node): void {
    const { shape, current, stream } = this;
    if (shape.emitIdentify?.(code, section, otherwise, via)) return;
    const fields = identifyingFields(section);
    if (fields.length > 0) this.emitTry(code, section);
    for (const field of fields) {
      const identity = identityOf(field, field.model.identifier!);
      code.emitOperation(
        this.ifFast(() => (readsFast(field) ? fastIdentify(stream, field, identity, otherwise) : undefined), field),
        () => (identityOf(field, shape.peek(current, field)) === identity ? undefined : otherwise),
      );
    }
  }

  emitIsFiller(code: Assembler, otherwise: Label): void {
    const { stream, current } = this;
    if (stream.syntax.filler.length === 0) return code.jump(otherwise);
    code.emitOperation([Op.IsFiller, otherwise, stream.address], () => {
      const record = current.bytes.subarray(0, stream.windowed ? stream.framing.length : undefined);
      if (!isFiller(stream.syntax, record)) return otherwise;
      if (stream.windowed) stream.cutWindow(record.length);
    });
  }

  emitTry(code: Assembler, section: Section): void {
    if (this.stream.layout.format.hasKeys) this.emitSplit(code, this.current, section);
  }

  emitAccept(code: Assembler, section: Section, { base, offset }: Position, verify: boolean): void {
    const { stream, shape } = this;
    if (stream.hasDoubt !== undefined) {
      code.block((sound) => {
        code.jumpIfBetween(sound, stream.hasDoubt!, 0);
        code.slow(() => stream.giveDoubt());
      });
    }
    if (!verify && !stream.windowed) return;
    code.emitOperation(shape.fastAccept?.(section, { base, offset }), () =>
      shape.accept(section, stream.countIn(base) + offset, verify),
    );
  }

  emitView(code: Assembler, section: Section, record: Slot): View {
    const view = this.createView();
    code.copy(view.record, record);
    if (this.stream.layout.format.hasPositions)
      code.emit(Op.OpenFixed, [view.record], () => code.machine.slots.setCount(view.record + Stream.VIEW_MARK, 0));
    else {
      code.block((exit) => {
        code.jumpUnlessTag(exit, record, Tag.Bytes);
        this.emitSplit(code, view, section);
      });
    }
    return view;
  }

  emitHasMore(code: Assembler, view: View, { base, offset }: Position, otherwise: Label, block?: Block): void {
    const { stream, shape } = this;
    code.emitOperation(
      this.ifFast(() => (block?.components ? undefined : fastHasMore(stream, view, { base, offset }, otherwise))),
      () => (shape.hasMore(view as RecordView, stream.countIn(base) + offset, block) ? undefined : otherwise),
    );
  }

  emitMeasure(code: Assembler, view: View, field: Field, position: Slot): void {
    const { slots } = this.stream.machine;
    code.slow(() => {
      const start = slots.count(position);
      slots.setCount(position, start + this.shape.sizeOf!(view as RecordView, field, start));
    });
  }

  emitDecode(
    code: Assembler,
    view: View,
    field: Field,
    base: Slot | undefined,
    target: Slot,
    options?: DecodeOptions,
  ): void {
    const { stream, shape } = this;
    const parser = new FieldParser(field, stream, options);
    const decoding = { stream, shape, view: view as RecordView, field, parser };
    const { scaledBy } = field;
    if (scaledBy) {
      const held = new HeldValues(stream, shape);
      return code.slow(() => {
        const value = decodeField(decoding, stream.countIn(base));
        if (!isExact(value)) return stream.machine.slots.set(target, value);
        stream.machine.slots.set(
          target,
          shifted(value, -held.countFor(decoding.view, field, scaledBy, stream.countIn(base))),
        );
      });
    }
    code.emitOperation(
      this.ifFast(() => fastDecode(decoding, base, target), field),
      () => stream.machine.slots.set(target, decodeField(decoding, stream.countIn(base))),
    );
  }

  emitLine(code: Assembler, record: Slot, target: Slot): void {
    const { charset, machine } = this.stream;
    const { slots } = machine;
    if (this.shape.excerpt) return code.slow(() => slots.set(target, this.excerpt(record).text || null));
    code.emitOperation([Op.ReadLine, target, record, this.stream.address], () =>
      slots.set(target, slots.holdsBytes(record) ? charset.show(slots.bytesOf(record)) : null),
    );
  }

  canFail(field: Field): boolean {
    return canFail(this.stream, this.shape, field);
  }

  sourceBytes(): Uint8Array {
    return sourceBytesOf(
      this.stream,
      (kept) => this.dropped?.restore(kept, this.fed - this.pending().length - kept.length) ?? kept,
    );
  }

  locate(view: RecordView, field: Field, base: Slot | undefined): Excerpt {
    const { stream, shape } = this;
    const count = stream.countIn(base);
    return (
      shape.excerpt?.(view, field, count) ?? { text: textOf(stream, view.bytes), span: shape.span(view, field, count) }
    );
  }

  excerpt(record: Slot, field?: Field): Excerpt {
    return excerptOf(this.stream, this.shape, (this.shown ??= this.createView()), record, field);
  }

  /** Only the slow path knows the lines to pass among the records above the headings. */
  private mayMeetHeadings(after: Section | undefined): boolean {
    const above = this.stream.dialect.headings?.above;
    return above !== undefined && (after?.index ?? 0) <= above.section;
  }

  private ifFast(path: () => ReadFastPath, field?: Field): ReadFastPath {
    const usual = this.shape.hasFastFields ? path() : undefined;
    return field && this.shape.adapt ? this.shape.adapt(field, usual) : usual;
  }

  private createView(): RecordView {
    const { machine, address } = this.stream;
    return new RecordView(machine, machine.memory.allocate(Stream.VIEW_SIZE), address);
  }

  private emitSplit(code: Assembler, view: RecordView, section: Section): void {
    code.emitOperation(this.shape.fastSplit?.(view, section), () => this.shape.split(view, section));
  }
}

/** The identifiers whose place is known before anything is decoded. */
function identifyingFields({ members }: Section): Field[] {
  const variable = members.findIndex((member) => member.kind === 'block' && member.variable);
  return members
    .slice(0, variable < 0 ? undefined : variable)
    .filter((member): member is Field => member.kind === 'field' && member.model.identifier !== undefined);
}
