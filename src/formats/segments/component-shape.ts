// Delimited records whose values have components, or whose last values may be left off.
import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { phrase } from '../../base/diagnostics/phrase';
import { COMPONENT_STEP, mayEndEarly } from '../../language/layout/components';
import type { Block, Component, Field, Member, Section } from '../../language/layout/layout';
import { DelimitedShape } from '../delimited/shape';
import { plural } from '../read/bytes';
import { spanBetween } from '../read/charset';
import { cellBytes } from '../read/cut/row-cutter';
import type { ReadFastPath } from '../read/fast/fast-path';
import type { RecordView } from '../read/record-view';
import type { Content, FieldBounds } from '../read/shape';

export interface ByteExtent {
  start: number;
  end: number;
}

export class ComponentShape extends DelimitedShape {
  override content(view: RecordView, field: Field, base: number): Content {
    if (field.components) this.find(view, field, base, true);
    return super.content(view, field, base);
  }

  override span(view: RecordView, field: Field, base: number): Span | undefined {
    if (!field.components || this.cellOf(field, base) >= view.count) return super.span(view, field, base);
    const { start, end } = this.find(view, field, base);
    return this.spanOf(view, start, end);
  }

  override bounds(view: RecordView, field: Field, base: number): FieldBounds {
    const whole = super.bounds(view, field, base);
    return field.components ? { ...whole, ...this.find(view, field, base) } : whole;
  }

  override hasMore(view: RecordView, position: number, block?: Block): boolean {
    if (!block?.components) return position < (this.omits ? this.filledCount(view) : view.count);
    const { composite, index } = block.components.at(-1)!;
    const value = this.narrow(view, block, position - block.offset, block.components.slice(0, -1));
    const parts = this.partsOf(view, value, composite.delimiter);
    const filled = parts.findLastIndex(({ start, end }) => end > start) + 1;
    return index + Math.floor(position / COMPONENT_STEP) < (this.omits || filled === 0 ? filled : parts.length);
  }

  /** The first component of each value answers for their number. */
  isChecked({ components, section }: Field): boolean {
    const last = components?.at(-1);
    return last?.index === 0 && components!.some((step) => this.countsOf(section, step).join() !== '0,Infinity');
  }

  adapt(field: Field, path: ReadFastPath): ReadFastPath {
    return field.components ? undefined : path;
  }

  private get omits(): boolean {
    return this.stream.layout.model.trailing === 'omit';
  }

  protected countsOf(section: Section, { composite: { count } }: Component): [fewest: number, most: number] {
    const isOpen = count === Infinity || mayEndEarly(this.stream.layout, section);
    return [isOpen ? 0 : count, section.model.rest === 'ignore' ? Infinity : count];
  }

  protected override cellOf(field: Field, base: number): number {
    return super.cellOf(field, base % COMPONENT_STEP);
  }

  protected override bytesOf(view: RecordView, field: Field, base: number): Uint8Array {
    const cell = this.cellOf(field, base);
    if (!field.components || cell >= view.count) return super.bytesOf(view, field, base);
    const { start, end } = this.find(view, field, base);
    return this.unescape(view, cell, { start, end });
  }

  protected unescape(view: RecordView, cell: number, { start, end }: ByteExtent): Uint8Array {
    const flags = view.endOf(cell) - this.rangeOf(view, cell).end;
    return cellBytes(this.stream.syntax, view.bytes, start, end | flags);
  }

  protected spanOf(view: RecordView, start: number, end: number): Span {
    return spanBetween(this.stream.charset, view.bytes, start, end);
  }

  /** The bytes that stand for one of the layout's delimiters in this record, and for its release character. */
  protected separatorsOf(_view: RecordView, delimiter: string): [separator: number, release: number] {
    return [this.stream.syntax.encode(delimiter)[0]!, -1];
  }

  protected partsOf(view: RecordView, { start, end }: ByteExtent, delimiter: string): ByteExtent[] {
    const [separator, release] = this.separatorsOf(view, delimiter);
    const { bytes } = view;
    const parts = [{ start, end }];
    for (let at = start; at < end; at++) {
      if (bytes[at] === release) at++;
      else if (bytes[at] === separator) {
        parts.at(-1)!.end = at;
        parts.push({ start: at + 1, end });
      }
    }
    return parts;
  }

  private find(view: RecordView, field: Field, base: number, verifies = false): ByteExtent {
    return this.narrow(view, field, base, field.components!, verifies);
  }

  private narrow(view: RecordView, member: Member, base: number, steps: Component[], verifies = false): ByteExtent {
    const cell = (base + member.offset) % COMPONENT_STEP;
    const { length } = view.bytes;
    let range = cell < view.count ? this.rangeOf(view, cell) : { start: length, end: length };
    for (const step of steps) {
      const parts = this.partsOf(view, range, step.composite.delimiter);
      if (verifies && range.end > range.start) this.verify(member.section, step, parts);
      const index = step.index + (step.moves ? Math.floor(base / COMPONENT_STEP) : 0);
      range = parts[index] ?? { start: range.end, end: range.end };
    }
    return range;
  }

  private verify(section: Section, step: Component, parts: ByteExtent[]): void {
    const [fewest, most] = this.countsOf(section, step);
    const message = `the value has ${plural(parts.length, 'component')}, but ${step.composite.label} has ${step.composite.count}`;
    if (parts.length < fewest) {
      const hint = phrase`add the missing ones; or set ${{ trailing: 'omit' }} if empty ones at the end are left off`;
      throw new Fault('too-few-values', message, { hint });
    }
    if (parts.slice(most).some(({ start, end }) => end > start || fewest > 0)) {
      const hint = phrase`add fields for them, or set ${{ rest: 'ignore' }} on the section`;
      throw new Fault('too-many-values', message, { hint });
    }
  }
}
