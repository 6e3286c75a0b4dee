import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import { CELL_END, Form } from '../../vm/kernel/shared/read-descriptors';
import { Role, SEGMENT_HEADER, SEGMENT_NUMBER } from '../../vm/kernel/shared/segment-descriptors';
import { Op } from '../../vm/opcodes';
import { mayEndEarly } from '../../language/layout/components';
import type { Field, Section } from '../../language/layout/layout';
import { plural } from '../read/bytes';
import { spanBetween } from '../read/charset';
import { UNBOUNDED, type ReadFastPath } from '../read/fast/fast-path';
import type { Excerpt } from '../read/reader';
import type { RecordStream } from '../read/record-stream';
import type { RecordView } from '../read/record-view';
import type { Content } from '../read/shape';
import { ComponentShape, type ByteExtent } from './component-shape';
import { SegmentSyntax } from './cutter';

const TAG = /^[\dA-Za-z]{1,8}$/;

export class SegmentShape extends ComponentShape {
  private readonly segments: SegmentSyntax;

  constructor(stream: RecordStream) {
    super(stream);
    this.segments = new SegmentSyntax(stream);
  }

  override split(view: RecordView): void {
    view.setCells(this.segments.split(view.bytes));
  }

  override fastSplit(): ReadFastPath {
    return undefined;
  }

  override content(view: RecordView, field: Field, base: number): Content {
    const text = super.content(view, field, base) as string;
    if (!this.hasDeclaredPoint(field)) return text;
    const [own, declared] = [this.segments.own[Role.Decimal]!, this.segments.show([view.bytes[Role.Decimal]!])];
    const wrong = [...'.,'].find((mark) => mark !== declared && text.includes(mark));
    if (wrong === undefined) return text.replace(declared, own);
    throw new Fault('invalid-number', `${quoted(text)} is not a number: the decimal mark here is ${quoted(declared)}`, {
      value: text,
      hint: `have the sender declare ${quoted(wrong)} as the decimal mark, or correct the number`,
    });
  }

  mayRefuse(field: Field): boolean {
    return this.hasDeclaredPoint(field);
  }

  override adapt(field: Field, path: ReadFastPath): ReadFastPath {
    const { components = [], block, section } = field;
    const isDecimal = this.hasDeclaredPoint(field);
    if (!path || (components.length === 0 && !isDecimal)) return path;
    if (block?.components) return undefined;
    const [operation, first, view, offset, size, description, base] = path as [unknown, ...number[]];
    const identifies = operation === Op.IdentifyRow;
    const steps = components.flatMap((step) => [
      this.segments.own.indexOf(step.composite.delimiter),
      step.index,
      ...(identifies ? [0, UNBOUNDED] : this.countsOf(section, step).map((count) => Math.min(count, UNBOUNDED))),
    ]);
    const way = this.stream.machine.memory.storeWords([components.length, Number(isDecimal), ...steps]);
    const operands = [first, view, offset, size, description, base, way];
    return [identifies ? Op.IdentifyComponent : Op.ReadComponent, ...operands] as ReadFastPath;
  }

  override accept(section: Section, wanted: number, verify: boolean): void {
    const { charset, current: view, layout } = this.stream;
    if (!verify) return;
    if (view.form === Form.Damaged) throw charset.damage(view.bytes.subarray(SEGMENT_HEADER), 'record');
    const mayBeShort = mayEndEarly(layout, section);
    const message = `the segment has ${plural(view.count - 1, 'element')}, but ${section.code} has ${wanted - 1}`;
    if (view.count < wanted && !mayBeShort) {
      const hint = phrase`add the missing ones; or set ${{ trailing: 'omit' }} if empty ones at the end are left off`;
      throw new Fault('too-few-values', message, { hint });
    }
    if (section.model.rest === 'ignore' || section.fields.some(({ model }) => model.greedy)) return;
    if ((mayBeShort ? this.filledCount(view) : view.count) <= wanted) return;
    throw new Fault('too-many-values', message, {
      span: this.spanOfCell(view, wanted),
      hint: phrase`if a value holds the delimiter, have its sender correct that; otherwise add fields, or set ${{ rest: 'ignore' }} on the section`,
    });
  }

  excerpt(view: RecordView, field?: Field, base: number = 0): Excerpt {
    const { bytes } = view;
    if (bytes.length < SEGMENT_HEADER) return { text: '' };
    const text = this.stream.charset.show(bytes.subarray(SEGMENT_HEADER));
    const number = new DataView(bytes.buffer, bytes.byteOffset).getFloat64(SEGMENT_NUMBER, true);
    const { bounds } = this.segments.split(bytes);
    const tag = this.stream.charset.show(bytes.subarray(bounds[0], bounds[1]! & CELL_END));
    const segment = `segment ${number}${TAG.test(tag) ? ` (${tag})` : ''}`;
    const [delimiter, release] = [Role.Delimiter, Role.Release].map((role) => this.segments.show([bytes[role]!]));
    const last = field?.components?.at(-1);
    const component = last && !last.moves ? `, component ${last.index + 1}` : '';
    const isStored = field && field.derived === undefined && !field.block && !field.section.variable;
    const nameOf = (span: Span | undefined): string => {
      if (!span) return isStored ? `${segment}, element ${field.offset}${component}` : segment;
      const before = [...text].slice(0, span.start);
      let element = 0;
      for (let at = 0; at < before.length; at += before[at] === release && number > 0 ? 2 : 1)
        if (before[at] === delimiter) element++;
      return element === 0 ? segment : `${segment}, element ${element}${component}`;
    };
    return { text, span: field && this.span(view, field, base), number, nameOf };
  }

  /** The copy lacks only what stood before the segment, and line ends. */
  origins(record: Uint8Array, source: Uint8Array): number[] {
    let at = 0;
    return Array.from(record, (byte, index) => (index < SEGMENT_HEADER ? 0 : (at = source.indexOf(byte, at) + 1) - 1));
  }

  protected override bytesOf(view: RecordView, field: Field, base: number): Uint8Array {
    const cell = this.cellOf(field, base);
    if (field.components || cell >= view.count) return super.bytesOf(view, field, base);
    const range = this.rangeOf(view, cell);
    return field.model.greedy ? view.bytes.subarray(range.start) : this.unescape(view, cell, range);
  }

  protected override unescape(view: RecordView, cell: number, { start, end }: ByteExtent): Uint8Array {
    const { bytes } = view;
    const raw = bytes.subarray(start, end);
    if (view.endOf(cell) <= CELL_END) return raw;
    let isReleased = false;
    return raw.filter((byte) => !(isReleased = !isReleased && byte === bytes[Role.Release]));
  }

  protected override separatorsOf({ bytes }: RecordView, delimiter: string): [number, number] {
    return [bytes[this.segments.own.indexOf(delimiter)] || -1, bytes[Role.Release] || -1];
  }

  protected override spanOf(view: RecordView, start: number, end: number): Span {
    const text = view.bytes.subarray(SEGMENT_HEADER);
    if (start < SEGMENT_HEADER) return spanBetween(this.stream.charset, text, text.length, text.length);
    return spanBetween(this.stream.charset, text, start - SEGMENT_HEADER, end - SEGMENT_HEADER);
  }

  protected override spanOfCell(view: RecordView, cell: number): Span | undefined {
    if (cell < 0 || cell >= view.count) return undefined;
    const { start, end } = this.rangeOf(view, cell);
    return this.spanOf(view, start, end);
  }

  private hasDeclaredPoint({ type, custom, style, model }: Field): boolean {
    const isPlain = type === 'Numeric' && !custom && model.scale === undefined;
    return isPlain && this.segments.own[Role.Decimal] === (style.decimal ?? '.');
  }
}
