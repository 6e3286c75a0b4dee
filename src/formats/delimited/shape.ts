import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { INPUT, phrase, type Text } from '../../base/diagnostics/phrase';
import { CELL_END, CELL_QUOTED, Form } from '../../vm/kernel/shared/read-descriptors';
import { Op } from '../../vm/opcodes';
import type { Field, Section } from '../../language/layout/layout';

import { plural, standsAt } from '../read/bytes';
import { spanBetween } from '../read/charset';
import { UNTERMINATED } from '../read/cut/cutter';
import { cutShort } from '../read/cut/length-cutter';
import { cellBytes, splitRow } from '../read/cut/row-cutter';
import { isBlankBetween } from '../read/cut/syntax';
import { columnOf, headedCount } from '../read/dialect';
import { UNBOUNDED, type ReadFastPath } from '../read/fast/fast-path';
import { splitsRows } from '../read/fast/stream';
import type { Position } from '../read/reader';
import type { RecordStream } from '../read/record-stream';
import type { RecordView } from '../read/record-view';
import type { Content, FieldBounds, Shape } from '../read/shape';
import { isMarked, repeats } from './survey';
import { mayEndEarly } from '../../language/layout/components';

export class DelimitedShape implements Shape {
  readonly hasFastFields: boolean = true;
  private readonly columns = new Map<Field, ReturnType<typeof columnOf>>();

  constructor(protected readonly stream: RecordStream) {}

  split(view: RecordView): void {
    view.setCells(splitRow(this.stream.syntax, view.bytes));
  }

  fastSplit(view: RecordView): ReadFastPath {
    return splitsRows(this.stream) && !this.stream.windowed ? [Op.SplitRow, view.record] : undefined;
  }

  fastAccept(section: Section, end: Position): ReadFastPath {
    const { windowed, dialect, address } = this.stream;
    const hasSeams = this.stream.layout.model.continuation && section.fields.some(({ model }) => model.greedy);
    if (windowed || !this.hasFastFields || hasSeams) return undefined;
    const headed = headedCount(dialect, section);
    const wanted = headed ?? end.offset;
    const open = section.model.rest === 'ignore' || section.fields.some(({ model }) => model.greedy);
    const fewest = mayEndEarly(this.stream.layout, section) ? -UNBOUNDED : wanted;
    return [Op.AcceptRow, address, fewest, open ? UNBOUNDED : wanted, headed === undefined ? (end.base ?? 0) : 0];
  }

  content(view: RecordView, field: Field, base: number): Content {
    if (field.model.greedy) this.joinText(view, this.cellOf(field, base));
    return this.stream.charset.decode(this.bytesOf(view, field, base));
  }

  peek(view: RecordView, field: Field): string {
    return this.stream.charset.show(this.bytesOf(view, field, 0));
  }

  span(view: RecordView, field: Field, base: number): Span | undefined {
    return this.spanOfCell(view, this.cellOf(field, base));
  }

  bounds(view: RecordView, field: Field, base: number): FieldBounds {
    const cell = this.cellOf(field, base);
    const { bytes, count } = view;
    if (cell < 0 || cell >= count) return { start: bytes.length, end: bytes.length, isQuoted: false };
    if (!field.model.greedy || (cell === count - 1 && view.flaw !== count))
      return {
        start: view.startOf(cell),
        end: view.endOf(cell) & CELL_END,
        isQuoted: (view.endOf(cell) & CELL_QUOTED) !== 0,
      };
    return {
      start: this.rawStart(view, cell),
      end: this.stream.syntax.terminated ? this.rawEnd(view, count - 1) : bytes.length,
      isQuoted: false,
    };
  }

  hasMore(view: RecordView, position: number): boolean {
    return position < (this.stream.layout.model.endmark ? this.filledCount(view) : view.count);
  }

  accept(section: Section, end: number, verify: boolean): void {
    const { stream } = this;
    const view = stream.current;
    const wanted = headedCount(stream.dialect, section) ?? end;
    if (stream.windowed) this.cutWindow(view, wanted);
    const greedy = section.fields.some(({ model }) => model.greedy);
    if (greedy) this.joinText(view, wanted - 1);
    if (!verify) return;
    if (view.form === Form.Damaged) throw stream.charset.damage(view.bytes, 'record');
    const open = greedy || section.model.rest === 'ignore';
    if (view.flaw !== 0 && !(greedy && view.flaw >= wanted)) throw this.flawFault(view);
    // A blank line that is one of a record's several has no delimiters.
    const mayBeShort = mayEndEarly(stream.layout, section) || (repeats(section) && this.filledCount(view) === 0);
    if (view.count < wanted && !mayBeShort) throw this.countFault(view, section, wanted);
    if (!open && this.hasMore(view, wanted) && !this.isFilledUp(view, section, wanted))
      throw this.countFault(view, section, wanted);
  }

  /** A spreadsheet gives the rows around a table as many values as the table has. */
  private isFilledUp(view: RecordView, section: Section, wanted: number): boolean {
    const { dialect } = this.stream;
    const isAround = headedCount(dialect, section) === undefined && view.count === dialect.headings?.count;
    return (
      isAround &&
      this.filledCount(view) <= wanted &&
      (isMarked(section) || section.index <= (dialect.headings!.above?.section ?? -1))
    );
  }

  private cutWindow(view: RecordView, wanted: number): void {
    const { stream } = this;
    const { count } = view;
    const length = wanted < count ? this.rawStart(view, wanted) : view.bytes.length;
    stream.cutWindow(length);
    if (count < wanted) throw cutShort(count, wanted, 'value');
    this.split(view);
  }

  protected cellOf(field: Field, base: number): number {
    if (!this.columns.has(field)) this.columns.set(field, columnOf(this.stream.dialect, field));
    const { column, based } = this.columns.get(field)!;
    return based ? base + column : column;
  }

  protected rangeOf(view: RecordView, cell: number): { start: number; end: number } {
    return { start: view.startOf(cell), end: view.endOf(cell) & CELL_END };
  }

  /** `cell` is the first of a greedy value. A record that was kept has been through this. */
  private joinText(view: RecordView, cell: number): void {
    const { stream } = this;
    if (view === stream.current && cell >= 0 && cell < view.count && stream.closeSeams(this.rawStart(view, cell)))
      this.split(view);
  }

  protected bytesOf(view: RecordView, field: Field, base: number): Uint8Array {
    const cell = this.cellOf(field, base);
    const { bytes, count } = view;
    if (cell < 0 || cell >= count) return bytes.subarray(0, 0);
    const { syntax } = this.stream;
    if (field.model.greedy && (cell < count - 1 || view.flaw === count)) {
      const end = syntax.terminated ? this.rawEnd(view, count - 1) : bytes.length;
      return bytes.subarray(this.rawStart(view, cell), end);
    }
    return cellBytes(syntax, bytes, view.startOf(cell), view.endOf(cell));
  }

  private qualifierLength(view: RecordView, cell: number): number {
    return view.endOf(cell) & CELL_QUOTED ? this.stream.syntax.qualifier.length : 0;
  }

  private rawStart(view: RecordView, cell: number): number {
    return view.startOf(cell) - this.qualifierLength(view, cell);
  }

  private rawEnd(view: RecordView, cell: number): number {
    return (view.endOf(cell) & CELL_END) + this.qualifierLength(view, cell);
  }

  /** Before an end mark, empty values at the end may as well be left off. */
  protected filledCount(view: RecordView): number {
    let { count } = view;
    const { syntax } = this.stream;
    while (count > 0 && isBlankBetween(syntax, view.bytes, view.startOf(count - 1), view.endOf(count - 1) & CELL_END))
      count--;
    return count;
  }

  protected spanOfCell(view: RecordView, cell: number): Span | undefined {
    if (cell < 0 || cell >= view.count) return undefined;
    return spanBetween(this.stream.charset, view.bytes, view.startOf(cell), view.endOf(cell) & CELL_END);
  }

  private flawFault(view: RecordView): Fault {
    if (view.flaw === UNTERMINATED) {
      return new Fault('missing-terminator', 'the last value of the record has no terminator', {
        span: this.spanOfCell(view, view.count - 1),
        hint: 'the record may be cut short; if the character stands only between values, use delimiter instead',
      });
    }
    const value = view.bytes.subarray(view.startOf(view.flaw - 1), view.endOf(view.flaw - 1) & CELL_END);
    if (this.stream.syntax.lineEnds.some((byte) => value.includes(byte))) {
      const message = `value ${view.flaw} has no closing qualifier (quote) on its line, so it runs on to one in a later line`;
      return new Fault('text-after-qualifier', message, {
        span: this.spanOfCell(view, view.flaw - 1),
        hint: 'close the value; or, if it does hold a line end, double each qualifier that is part of it',
      });
    }
    return new Fault('text-after-qualifier', `value ${view.flaw} goes on after its closing qualifier (quote)`, {
      span: this.spanOfCell(view, view.flaw - 1),
      hint: phrase`double a qualifier that is part of the value; or set escape, or ${{ qualifier: 'none' }}, to suit the file`,
    });
  }

  private countFault(view: RecordView, section: Section, wanted: number): Fault {
    const headed = headedCount(this.stream.dialect, section) !== undefined;
    const expected = headed ? `there are ${plural(wanted, 'heading')}` : `${section.code} has ${wanted}`;
    const message = `the record has ${plural(view.count, 'value')}, but ${expected}`;
    if (view.count < wanted) return new Fault('too-few-values', message, { hint: this.hintForFew(view, section) });
    return new Fault('too-many-values', message, {
      span: this.spanOfCell(view, wanted),
      hint: this.hintForMany(view, wanted),
    });
  }

  /** `missing` is offered only where it cannot move a value into another's field unnoticed, or make a record of a note. */
  private hintForFew({ count }: RecordView, section: Section): Text {
    const lacking = section.fields.filter((field) => field.derived === undefined && this.cellOf(field, 0) >= count);
    const areOptional = lacking.every(({ type, model }) => type === 'Char' && !model.required);
    if (count === this.stream.dialect.strayCount || (areOptional && (count > 1 || lacking.length < 2)))
      return phrase`add the missing values; or set ${{ missing: 'blank' }} on the section if it is always the last ones that are left off`;
    if (count === 1) return phrase`if it is a note or a title, add a section for it, or set skipwhen on ${INPUT}`;
    return 'give each missing value its delimiter; or, if a line break in a value has cut the record in two, put that value in qualifiers';
  }

  /** `rest` is offered only where all the first rows are as long. In one row alone, a value has probably been cut in two. */
  private hintForMany(view: RecordView, wanted: number): Text {
    if (this.hasSpaceBeforeQualifier(view) && !this.stream.syntax.trims)
      return phrase`a space stands before a qualifier, which then does not open a value: set ${{ trim: true }} on ${INPUT}`;
    const quote = 'put qualifiers around a value that holds the delimiter';
    const isEmpty = this.filledCount(view) <= wanted;
    if (view.count !== this.stream.dialect.strayCount)
      return `${quote}; or ${isEmpty ? 'remove the spare delimiters, which other rows do not have' : 'add a field, if the file has a further column'}`;
    return isEmpty
      ? phrase`the extra values are empty: if rows end in spare delimiters, set ${{ rest: 'ignore' }} on the section`
      : phrase`${quote}; or, if the last values are further columns, add fields or set ${{ rest: 'ignore' }} on the section`;
  }

  private hasSpaceBeforeQualifier({ bytes }: RecordView): boolean {
    const { delimiter, blank, qualifier } = this.stream.syntax;
    const sought = [...delimiter, blank, ...qualifier];
    return qualifier.length > 0 && bytes.some((_, position) => standsAt(bytes, position, sought));
  }
}
