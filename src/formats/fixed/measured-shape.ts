// Fixed records in which the data decides where some fields end, or which run over several lines.
import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { compileRegularExpression, type RegularExpression } from '../../base/values/regular-expression';
import type { Field, Section } from '../../language/layout/layout';
import { Form } from '../../vm/kernel/shared/read-descriptors';
import { plural } from '../read/bytes';
import { spanBetween } from '../read/charset';
import { TRANSFER_HINT } from '../read/cut/length-cutter';
import type { ReadFastPath } from '../read/fast/fast-path';
import { HeldValues } from '../read/field/held-values';
import type { Position } from '../read/reader';
import type { RecordStream } from '../read/record-stream';
import type { RecordView } from '../read/record-view';
import type { Content, FieldBounds } from '../read/shape';
import { FixedShape } from './shape';

export class MeasuredShape extends FixedShape {
  override readonly hasFastFields: boolean;
  /** What stands between the lines of a record, if it may have several. It takes no position, and is in no value. */
  private readonly lineBreak: number | undefined;
  private readonly held: HeldValues;
  private readonly patterns = new Map<Field, RegularExpression>();

  constructor(stream: RecordStream) {
    super(stream);
    this.lineBreak = stream.layout.model.starts === undefined ? undefined : stream.syntax.encode('\n')[0];
    this.hasFastFields = this.lineBreak === undefined;
    this.held = new HeldValues(stream, this);
  }

  sizeOf(view: RecordView, field: Field, base: number): number {
    const { match, size = Infinity } = field.model;
    if (field.sizedBy) return this.held.countFor(view, field, field.sizedBy, base);
    const rest = view.bytes.subarray(this.advance(view, 0, base));
    const text = this.stream.charset.show(rest);
    if (match === undefined) return this.positionsIn(rest, text);
    if (!this.patterns.has(field)) this.patterns.set(field, compileRegularExpression(match));
    const found = this.patterns.get(field)!.matchStart(text);
    const length = found === undefined ? 0 : this.positionsIn(this.stream.charset.encoding?.encode(found), found);
    if (found !== undefined && length <= size) return length;
    const cause =
      found === undefined ? `does not start with what matches ${match}` : `has more than ${size} positions that match`;
    throw new Fault('unexpected-value', `${quoted(text.split('\n')[0]!)} ${cause}`, {
      value: text,
      span: this.spanAt(view, base, 1),
      hint: "correct the record, or the field's match",
    });
  }

  override content(view: RecordView, field: Field, base: number): Content {
    const sized = this.sized(view, field, base);
    const { missing } = this.place(view, base, sized.size!);
    if (field.sizedBy && missing > 0) {
      const message = `${field.sizedBy.label} gives it ${plural(sized.size!, 'position')}, but the record ends ${missing} before that`;
      throw new Fault('value-cut-short', message, { value: '', hint: `correct the length; or ${TRANSFER_HINT}` });
    }
    const content = super.content(view, sized, base);
    return this.lineBreak !== undefined && typeof content === 'string' ? content.replaceAll('\n', '') : content;
  }

  override span(view: RecordView, field: Field, base: number): Span {
    const size = field.block?.isMeasured ? this.sizeOrOne(view, field, base) : field.size!;
    if (this.lineBreak === undefined) return super.span(view, { ...field, size }, base);
    return this.spanAt(view, base + field.offset, size);
  }

  override bounds(view: RecordView, field: Field, base: number): FieldBounds {
    return super.bounds(view, this.sized(view, field, base), base);
  }

  override explain(view: RecordView, field: Field, base: number, fault: Fault): Fault {
    return field.block?.isMeasured ? fault : super.explain(view, field, base, fault);
  }

  override hasMore(view: RecordView, position: number): boolean {
    const { blank } = this.stream.syntax;
    const rest = view.bytes.subarray(this.advance(view, 0, position));
    return rest.some((byte) => byte !== blank && byte !== 0 && byte !== this.lineBreak);
  }

  override fastAccept(section: Section, end: Position): ReadFastPath {
    return this.hasFastFields ? super.fastAccept(section, end) : undefined;
  }

  isChecked(field: Field): boolean {
    return field.sizedBy !== undefined;
  }

  adapt(field: Field, path: ReadFastPath): ReadFastPath {
    return field.block?.isMeasured ? undefined : path;
  }

  /** Only line ends are not as they were. */
  origins(record: Uint8Array, source: Uint8Array): number[] {
    let at = 0;
    return Array.from(record, (byte) => (byte === this.lineBreak ? at : (at = source.indexOf(byte, at) + 1) - 1));
  }

  protected override advance(view: RecordView, start: number, count: number): number {
    const { bytes } = view;
    if (this.lineBreak === undefined || !bytes.includes(this.lineBreak, start))
      return super.advance(view, start, count);
    let position = start;
    for (let left = count; left > 0; left--) {
      if (position >= bytes.length) return position + left;
      const at = bytes[position] === this.lineBreak ? position + 1 : position;
      position = view.form === Form.Utf8 ? super.advance(view, at, 1) : at + 1;
    }
    return position;
  }

  private positionsIn(bytes: Uint8Array | undefined, text: string): number {
    const breaks = this.lineBreak === undefined ? 0 : text.split('\n').length - 1;
    return (this.countsBytes && bytes ? bytes.length : [...text].length) - breaks;
  }

  private sized(view: RecordView, field: Field, base: number): Field {
    return field.block?.isMeasured ? { ...field, size: this.sizeOf(view, field, base) } : field;
  }

  private sizeOrOne(view: RecordView, field: Field, base: number): number {
    return unlessFault(() => this.sizeOf(view, field, base)) ?? 1;
  }

  private spanAt(view: RecordView, position: number, size: number): Span {
    const start = this.advance(view, 0, position);
    return spanBetween(this.stream.charset, view.bytes, start, this.advance(view, start, size));
  }
}
