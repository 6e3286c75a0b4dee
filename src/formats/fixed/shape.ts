import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import { INPUT, phrase, varies } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { decodeBinary, toHex } from '../../base/values/binary';
import { findEncoding } from '../../base/values/encoding';
import { countCharacters, valueToText } from '../../base/values/text';
import { binaryOptions, holdsAnyBytes } from '../../language/layout/codec-options';
import type { Field, Section, Member } from '../../language/layout/layout';
import { Form } from '../../vm/kernel/shared/read-descriptors';
import { Op } from '../../vm/opcodes';
import { plural, TAB } from '../read/bytes';
import { decodeLeniently, ZONED_PAGE } from '../read/charset';
import { cutShort, TRANSFER_HINT } from '../read/cut/length-cutter';
import { countsBytes } from '../read/dialect';
import type { ReadFastPath } from '../read/fast/fast-path';
import { lacksOnlySign, shortestText } from '../read/field/padding';
import type { Position } from '../read/reader';
import type { RecordStream } from '../read/record-stream';
import type { RecordView } from '../read/record-view';
import type { Content, FieldBounds, Shape } from '../read/shape';
import { TABS_HINT } from './lines';

const [EBCDIC_ZERO, EBCDIC_NINE] = [0xf0, 0xf9];
/** Space, point, plus, minus and comma. */
const EBCDIC_PUNCTUATION = [0x40, 0x4b, 0x4e, 0x60, 0x6b];

const BYTES_HINT = phrase`the record is short in characters but exactly right in bytes: set ${{ widths: 'bytes' }} on ${INPUT}`;

const OVERLAP_HINT = varies(
  'the field overlaps another, as REDEFINES makes it, and this record may hold the other: read it only under a condition, or import the copybook with --by FIELD or --keep ITEM',
  { objects: 'the field overlaps another, and this record may hold the other: give each its own section' },
);

/** A delimiter or terminator in a fixed record. */
interface Separator {
  /** The field that it follows. */
  field: Field;
  offset: number;
  size: number;
  text: string;
  /** It is white space, so it may have been stripped from the end of the line. */
  optional: boolean;
}

/** The section's separators, as far as their places do not depend on the data. */
function separatorsOf(section: Section, { layout, syntax }: RecordStream): Separator[] {
  const text = layout.model.terminator ?? layout.model.delimiter;
  if (text === undefined) return [];
  const size = countsBytes(layout) ? syntax.encode(text).length : countCharacters(text);
  const found: Separator[] = [];
  const visit = (members: Member[], base: number): boolean =>
    members.every((member) => {
      const start = base + member.offset;
      if (member.kind === 'field') {
        if (member.derived !== undefined || member.overlaps) return true;
        found.push({ field: member, offset: start + member.size!, size, text, optional: text.trim() === '' });
        return true;
      }
      const count = member.repeat.kind === 'count' && !member.variable ? member.repeat.count : 0;
      for (let index = 0; index < count; index++) visit(member.members, start + index * member.extent);
      return !member.variable;
    });
  visit(section.members, 0);
  found.sort((left, right) => left.offset - right.offset);
  return layout.model.terminator === undefined ? found.slice(0, -1) : found;
}

export class FixedShape implements Shape {
  readonly hasFastFields: boolean = true;
  protected readonly countsBytes: boolean;
  private readonly separators: Separator[][];

  constructor(protected readonly stream: RecordStream) {
    this.countsBytes = countsBytes(stream.layout);
    this.separators = stream.layout.sections.map((section) => separatorsOf(section, stream));
  }

  split(): void {}

  content(view: RecordView, field: Field, base: number): Content {
    const { bytes, missing } = this.place(view, base + field.offset, field.size!);
    const binary = binaryOptions(field);
    if (binary) {
      if (bytes.length === 0) return '';
      if (missing > 0) throw fieldCutShort(toHex(bytes), field, missing);
      const value = decodeBinary(bytes, binary);
      return { value, text: valueToText(value) };
    }
    if (field.model.encoding !== undefined) {
      if (missing > 0 && bytes.length > 0) throw fieldCutShort(toHex(bytes), field, missing);
      return ownText(bytes, field);
    }
    const { charset } = this.stream;
    const zoned = field.type === 'Numeric' && charset.known?.ebcdic;
    const text = zoned ? decodeLeniently(findEncoding(ZONED_PAGE), bytes) : charset.decode(bytes);
    if (missing === 0) return text;
    const isShort = text.trim() !== '' && field.size! - missing < shortestText(field);
    if (isShort && !lacksOnlySign(field, text, missing)) throw fieldCutShort(text, field, missing);
    return text + ' '.repeat(missing);
  }

  peek(view: RecordView, field: Field): string {
    const { bytes, missing } = this.place(view, field.offset, field.size!);
    const binary = binaryOptions(field);
    const { encoding } = field.model;
    if (!binary) return encoding ? decodeLeniently(findEncoding(encoding), bytes) : this.stream.charset.show(bytes);
    return missing > 0 ? '' : (unlessFault(() => valueToText(decodeBinary(bytes, binary))) ?? '');
  }

  span(view: RecordView, field: Field, base: number): Span {
    const [start, length] = [base + field.offset, field.size!];
    if (!this.countsBytes || this.stream.binary) return { start, length };
    return {
      start: this.width(view.bytes.subarray(0, start)),
      length: this.width(this.place(view, start, length).bytes),
    };
  }

  bounds(view: RecordView, field: Field, base: number): FieldBounds {
    const { bytes } = this.place(view, base + field.offset, field.size!);
    const start = bytes.byteOffset - view.bytes.byteOffset;
    return { start, end: start + bytes.length, isQuoted: false };
  }

  hasMore(view: RecordView, position: number): boolean {
    const { blank } = this.stream.syntax;
    return view.bytes.subarray(this.advance(view, 0, position)).some((byte) => byte !== blank && byte !== 0);
  }

  accept(section: Section, reached: number, verify: boolean): void {
    const { stream } = this;
    const view = stream.current;
    const end = Math.max(reached, section.model.size ?? 0);
    if (stream.windowed) {
      const length = this.advance(view, 0, section.model.size ?? end);
      const excess = length - view.bytes.length;
      stream.cutWindow(Math.min(length, view.bytes.length));
      if (excess > 0) throw cutShort(end - excess, end, this.countsBytes ? 'byte' : 'position');
    }
    if (!verify) return;
    if (view.form === Form.Damaged) throw stream.charset.damage(view.bytes, 'record');
    if (end > (section.model.size ?? end)) {
      const message = `the record's counts make it ${end} positions long, but ${section.code} has size ${section.model.size}`;
      throw new Fault('record-too-long', message, { hint: 'correct the count, or raise size' });
    }
    for (const separator of this.separators[section.index]!) this.checkSeparator(view, separator);
    if (section.model.rest !== 'ignore' && this.hasMore(view, end)) throw this.textPastEnd(view, section, end);
    if (this.isRightInBytes(view, end)) {
      const message = `the record has ${plural(this.width(view.bytes), 'character')} where ${section.code} has ${end}`;
      stream.machine.warn(new Fault('widths-in-bytes', message, { hint: BYTES_HINT }));
    }
  }

  fastAccept(section: Section, { base, offset }: Position): ReadFastPath {
    const { stream } = this;

    const { size, rest } = section.model;
    const separators = this.separators[section.index]!.map(({ offset, text }) => [
      offset,
      ...stream.syntax.encode(text),
    ]);
    if ((section.variable && size !== undefined) || separators.some(({ length }) => length !== 2)) return undefined;
    if (stream.windowed) return separators.length > 0 ? undefined : [Op.CutWindow, stream.address, offset, base ?? 0];
    const list =
      separators.length > 0 ? stream.machine.memory.storeWords([separators.length, ...separators.flat()]) : 0;
    return [Op.AcceptFixed, stream.address, offset, base ?? 0, Number(rest === 'ignore'), list];
  }

  mayRefuse(field: Field): boolean {
    return holdsAnyBytes(field);
  }

  explain(view: RecordView, field: Field, base: number, fault: Fault): Fault {
    const isZoned = this.stream.charset.known?.ebcdic && field.type === 'Numeric' && !holdsAnyBytes(field);
    const isNumber = isZoned && fault.code === 'invalid-number';
    const zones = isNumber ? describeZoned(this.place(view, base + field.offset, field.size!).bytes, field) : '';
    const explained = zones ? new Fault(fault.code, phrase`${fault.phrase}${zones}`, fault.details) : fault;
    if (field.overlaps) return explained.with({ hint: OVERLAP_HINT });
    if (this.hasTab(view)) return explained.with({ hint: TABS_HINT });
    return this.isRightInBytes(view, field.section.extent) ? explained.with({ hint: BYTES_HINT }) : explained;
  }

  private hasTab(view: RecordView): boolean {
    return this.stream.framing.watchesControls === true && view.bytes.includes(TAB);
  }

  private isRightInBytes(view: RecordView, length: number): boolean {
    return !this.countsBytes && !this.stream.dialect.recoded && view.form === Form.Utf8 && view.bytes.length === length;
  }

  /** The bytes at a place, and how many of its positions lie past the record's end. */
  place(view: RecordView, offset: number, size: number): { bytes: Uint8Array; missing: number } {
    const { bytes } = view;
    const start = this.advance(view, 0, offset);
    const end = this.advance(view, start, size);
    return { bytes: bytes.subarray(start, end), missing: Math.min(size, Math.max(0, end - bytes.length)) };
  }

  protected advance(view: RecordView, start: number, count: number): number {
    if (this.countsBytes || view.form === Form.Ascii || view.form === Form.Table) return start + count;
    const { bytes } = view;
    return this.stream.charset.advance(bytes, start, bytes.length, count);
  }

  private width(bytes: Uint8Array): number {
    return countCharacters(this.stream.charset.show(bytes));
  }

  private checkSeparator(view: RecordView, { field, offset, size, text, optional }: Separator): void {
    const found = this.stream.charset.show(this.place(view, offset, size).bytes);
    if (found === text || (optional && !this.hasMore(view, offset))) return;
    const message = `expected ${quoted(text)} after ${field.label}, at position ${offset + 1}, but found ${quoted(found)}`;
    throw new Fault('missing-delimiter', message, {
      span: { start: offset, length: size },
      hint: 'a field before it is wider or narrower in the file than its size says',
    });
  }

  private textPastEnd(view: RecordView, section: Section, end: number): Fault {
    const { binary, charset } = this.stream;
    const rest = view.bytes.subarray(this.advance(view, 0, end));
    const value = binary ? toHex(rest.subarray(0, 32)) : charset.show(rest).trimEnd();
    const shifted = view.form === Form.Utf8 && this.countsBytes && this.width(view.bytes) === end;
    return new Fault('text-past-end', `${quoted(value)} stands past position ${end}, where ${section.code} ends`, {
      value,
      span: { start: end, length: binary ? rest.length : countCharacters(value) },
      hint: shifted
        ? phrase`the record is exactly right in characters: remove ${{ widths: 'bytes' }}`
        : phrase`if a value before it is too wide, correct the record; if it is a further column, add a field for it, give the section its full size, or set ${{ rest: 'ignore' }} on the section`,
    });
  }
}

/** A group that was cleared leaves the layout's own spaces in a field with another encoding. */
function ownText(bytes: Uint8Array, { model }: Field): string {
  const isCleared = [0x20, 0x40].some((blank) => bytes.every((byte) => byte === blank));
  const encoding = findEncoding(model.encoding!);
  return isCleared && encoding.kind === 'utf-16' ? '' : encoding.decode(bytes);
}

function fieldCutShort(text: string, { size }: Field, missing: number): Fault {
  const message = `${quoted(text)} is cut short: the record ends ${plural(missing, 'position')} before the field does`;
  return new Fault('value-cut-short', message, {
    value: text,
    hint: `check that its size is ${size}; or ${TRANSFER_HINT}`,
  });
}

function describeZoned(bytes: Uint8Array, { model }: Field): string {
  const sign = model.sign === 'overpunch' ? bytes.length - 1 : model.sign === 'leading-overpunch' ? 0 : -1;
  const isBad = (byte: number): boolean =>
    (byte < EBCDIC_ZERO || byte > EBCDIC_NINE) && !EBCDIC_PUNCTUATION.includes(byte);
  const found = bytes.findIndex((byte, index) => index !== sign && isBad(byte));
  const offset = found < 0 ? sign : found;
  if (offset < 0) return ` (bytes ${toHex(bytes)})`;
  return ` (bytes ${toHex(bytes)}: ${toHex(bytes.subarray(offset, offset + 1))} at offset ${offset} is no digit)`;
}
