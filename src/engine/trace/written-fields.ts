// Cuts a written record at its marks. A mark also covers what the format puts around a value.
import { holdsAnyBytes } from '../../language/layout/codec-options';
import type { Field, Layout, Section } from '../../language/layout/layout';
import { LENGTH_WORD_SIZE } from '../../vm/kernel/shared/write-descriptors';
import { entryOf } from '../collections';
import { toHex } from '../../base/values/binary';
import { decodeLeniently } from '../../formats/read/charset';
import { countCharacters } from '../../base/values/text';
import { createCharset, type OutputCharset } from '../../formats/write/charset';
import { DEFAULT_LIMITS } from '../../base/diagnostics/limits';
import { hasLengthWords } from '../../formats/read/dialect';
import { createWriter } from '../../formats/write/create-writer';
import { Machine } from '../../vm/machine';
import { newlineOf } from '../../formats/write/line-ends';
import { nameOf, type FieldValue } from './field-value';
import type { FieldMark } from './written-records';

export class WrittenFields {
  private readonly charset: OutputCharset;
  private readonly lead: number;
  private readonly newline: number;
  private readonly affixes = new Map<Field, [before: number, after: number]>();
  private readonly writer: ReturnType<typeof createWriter>;

  constructor(private readonly layout: Layout) {
    this.charset = createCharset(layout);
    this.writer = createWriter(layout, new Machine(), DEFAULT_LIMITS);
    this.lead = hasLengthWords(layout) ? LENGTH_WORD_SIZE : 0;
    this.newline = layout.format.isTree ? 0 : this.byteLength(newlineOf(layout));
  }

  /** Without its length word and line end. A workbook's row has no text of its own, so it is its values. */
  textOf(bytes: Uint8Array, marks: FieldMark[]): string {
    if (!this.layout.format.isText) return marks.map((mark) => mark[4]).join('\t');
    return this.decode(bytes.subarray(this.lead, bytes.length - this.newline));
  }

  /** In a workbook, a field's span is its column. */
  fieldsOf(section: Section, bytes: Uint8Array, marks: FieldMark[]): FieldValue[] {
    const hasBinary = section.fields.some(holdsAnyBytes);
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
      if (!this.layout.format.isText) return made(value, position, 1);
      const [start, end] = this.narrow(field, from, to);
      if (isPlain) return made(whole.slice(start, end), start - this.lead, end - start);
      column += hasBinary ? start - counted : countCharacters(this.decode(bytes.subarray(counted, start)));
      counted = start;
      const content = bytes.subarray(start, end);
      const raw = holdsAnyBytes(field) ? toHex(content) : this.decode(content);
      return made(raw, column, hasBinary ? content.length : countCharacters(raw));
    });
  }

  private narrow(field: Field, from: number, to: number): [number, number] {
    const [before, after] = entryOf(this.affixes, field, () => {
      const { prefix = '', suffix = '' } = this.writer.affixesOf(field) ?? {};
      return [this.byteLength(prefix), this.byteLength(suffix)];
    });
    return from === to ? [from, to] : [from + before, to - after];
  }

  private byteLength(text: string): number {
    return this.charset.encoding.encode(text).length;
  }

  private decode(bytes: Uint8Array): string {
    return decodeLeniently(this.charset.encoding, bytes);
  }
}
