// Cuts a written record at its marks. A mark also covers what the format puts around a value.
import type { Field, Layout, Section } from '../../language/layout/layout';
import { LENGTH_WORD_SIZE } from '../../vm/kernel/shared/write-operations';
import { entryOf } from '../collections';
import { toHex } from '../../base/values/binary';
import { decodeLeniently } from '../../formats/read/charset';
import { countCharacters } from '../../base/values/text';
import { createCharset, isBinary, type Charset } from '../../formats/write/charset';
import { separatorOf } from '../../formats/delimited/quoting';
import { lastField } from '../../formats/write/record-format';
import { hasLengthWords } from '../../formats/write/length-words';
import { newlineOf } from '../../formats/write/line-ends';
import { nameOf, type FieldValue } from './field-value';
import type { FieldMark } from './written-records';

const JSON_KEY = /^"(?:[^"\\]|\\.)*":/;

export class WrittenFields {
  private readonly charset: Charset;
  private readonly lead: number;
  private readonly newline: number;
  private readonly lastFields = new Map<Section, Field | undefined>();
  private readonly lengths = new Map<string, number>();

  constructor(private readonly layout: Layout) {
    this.charset = createCharset(layout);
    this.lead = hasLengthWords(layout.model) ? LENGTH_WORD_SIZE : 0;
    this.newline = this.byteLength(newlineOf(layout));
  }

  /** Without its length word and line end. A workbook's row has no text of its own, so it is its values. */
  textOf(bytes: Uint8Array, marks: FieldMark[]): string {
    if (this.layout.format === 'xlsx') return marks.map((mark) => mark[4]).join('\t');
    return this.decode(bytes.subarray(this.lead, bytes.length - this.newline));
  }

  /** In a workbook, a field's span is its column. */
  fieldsOf(section: Section, bytes: Uint8Array, marks: FieldMark[]): FieldValue[] {
    const hasBinary = section.fields.some(({ model }) => isBinary(model.usage));
    const whole = this.decode(bytes);
    // Where each byte is a character, one decoding serves every field.
    const isPlain = !hasBinary && whole.length === bytes.length;
    let [counted, column] = [this.lead, 0];
    return marks.map(([index, repetition, from, to, value, isNumber], position) => {
      const field = section.fields[index]!;
      const name = nameOf(field, repetition);
      const made = (raw: string, start: number, length: number): FieldValue => ({
        field,
        name,
        value,
        isNumber: isNumber === 1,
        raw,
        span: { start, length },
      });
      if (this.layout.format === 'xlsx') return made(value, position, 1);
      const [start, end] = this.narrow(field, bytes, from, to);
      if (isPlain) return made(whole.slice(start, end), start - this.lead, end - start);
      column += hasBinary ? start - counted : countCharacters(this.decode(bytes.subarray(counted, start)));
      counted = start;
      const content = bytes.subarray(start, end);
      const raw = isBinary(field.model.usage) ? toHex(content) : this.decode(content);
      return made(raw, column, hasBinary ? content.length : countCharacters(raw));
    });
  }

  private narrow(field: Field, bytes: Uint8Array, from: number, to: number): [number, number] {
    const { layout } = this;
    const { terminator = '', endmark = '', delimiter = '', tagged } = layout.model;
    const { section } = field;
    const isLast = field === entryOf(this.lastFields, section, () => lastField(section));
    const before = (ending: string): number => bytes.length - this.newline - this.byteLength(ending);
    if (from === to) return [from, to];
    if (layout.format === 'fixed') {
      const closes = isLast && !(section.variable && section.model.size !== undefined);
      const end = closes
        ? before(terminator + this.charset.fill(' ', section.gap))
        : to - this.byteLength(terminator || delimiter);
      return [from + this.byteLength(this.charset.fill(' ', field.gap)), end];
    }
    if (layout.format === 'delimited') {
      const mark =
        endmark !== '' && this.decode(bytes.subarray(before(endmark), before(''))) === endmark ? endmark : '';
      return [from, isLast ? before(terminator + mark) : to - this.byteLength(terminator || separatorOf(layout))];
    }
    const key = JSON_KEY.exec(this.decode(bytes.subarray(from, to)))?.[0] ?? '';
    const closing = `}${tagged ? '}' : ''}${layout.format === 'json' ? ',' : ''}`;
    return [from + this.byteLength(key), isLast ? before(closing) : to - this.byteLength(',')];
  }

  private byteLength(text: string): number {
    return text === '' ? 0 : entryOf(this.lengths, text, () => this.charset.encoding.encode(text).length);
  }

  private decode(bytes: Uint8Array): string {
    return decodeLeniently(this.charset.encoding, bytes);
  }
}
