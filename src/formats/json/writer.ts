// Every value is followed by a comma, and whatever closes an array or an object takes the last one back.

import type { Field, Layout, Member, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { CodecOptions } from '../../base/values/codec';
import { compileNumberPattern } from '../../base/values/number-pattern';
import { joinBytes } from '../read/bytes';
import { createCharset } from '../write/charset';
import { newlineOf } from '../write/line-ends';
import type { ByteSink, Finisher } from '../write/writer';
import type { FieldText } from '../write/field-text';
import { nameOf } from '../write/headings';
import {
  emitText,
  lastField,
  type CellFormat,
  type RecordFormat,
  type CellShape,
  type WriterTarget,
} from '../write/record-format';

const STRING: CellShape = {
  quoting: { qualifier: '"', escape: '\\', always: true, on: '', escaped: '"\\' },
  declined: String.fromCharCode(...Array(32).keys()),
};

/** Whether every value of a field comes out as a plain number. One column never mixes numbers and strings. */
export function writesPlainNumbers({ type, format, decimal = '.', sign = 'none' }: CodecOptions): boolean {
  if (type !== 'Numeric' || decimal !== '.' || sign !== 'none') return false;
  const plain = format === undefined ? undefined : compileNumberPattern(format).plain;
  return format === undefined || (plain?.integerDigits === 1 && !plain.grouped);
}

export function jsonValue(fieldText: FieldText, { charset }: WriterTarget): Pick<CellFormat, 'place' | 'shape'> {
  const { field, options } = fieldText;
  const isBare = !field.custom && (writesPlainNumbers(options) || (options.type === 'Boolean' && !options.format));
  return {
    place(value, text, warn) {
      if (value === null) return charset.encoding.encode('null');
      const fitted = fieldText.fit(text, warn);
      return charset.encoding.encode(isBare && typeof value !== 'string' ? fitted : JSON.stringify(fitted));
    },
    shape: (typed) => (typed && isBare ? { declined: '' } : STRING),
  };
}

export function recordEndOf({ layout, newline }: WriterTarget): string {
  return (layout.format.isDocument ? ',' : '') + newline;
}

/** The brackets of an array of records. */
export function jsonEnds({ layout, newline }: WriterTarget): { opening: string; closing: string } {
  return layout.format.isDocument ? { opening: `[${newline}`, closing: `]${newline}` } : { opening: '', closing: '' };
}

export function jsonFormat(target: WriterTarget): RecordFormat {
  const { layout, charset, buffer } = target;
  const { tagged } = layout.model;

  const ending = `}${tagged ? '}' : ''}${recordEndOf(target)}`;
  const comma = charset.encoding.encode(',');

  const keyOf = (member: Member): string => {
    const name = (tagged ? member.code : nameOf(member)) ?? member.label;
    return `${JSON.stringify(name)}:`;
  };
  const closingField = (section: Section): Field | undefined => {
    const last = lastField(section);
    return last?.code === undefined ? undefined : last;
  };

  function emitEnclosed(code: Assembler, opening: string, closing: string, body: () => void): void {
    emitText(code, target, opening);
    body();
    // What comes before is a value, which cannot end in a comma, or an opening bracket.
    buffer.emitDropLast(code, comma);
    emitText(code, target, closing);
  }

  function cell(fieldText: FieldText): CellFormat | undefined {
    const { field } = fieldText;
    if (field.code === undefined) return undefined;

    const isItem = field.block?.single && field.block.repeat.kind !== 'once';
    return {
      prefix: isItem ? '' : keyOf(field),
      suffix: field === closingField(field.section) ? ending : ',',
      ...jsonValue(fieldText, target),
    };
  }

  return {
    cell,
    emitRecord(code, section, body) {
      const opening = tagged ? `{"section":${JSON.stringify(section.code)},"fields":{` : '{';
      if (!closingField(section)) return emitEnclosed(code, opening, ending, body);
      emitText(code, target, opening);
      body();
    },
    emitBlock(code, block, body) {
      if (block.repeat.kind === 'once' || (block.single && block.code === undefined)) body();
      else emitEnclosed(code, `${keyOf(block)}[`, '],', body);
    },
    emitRepetition(code, block, body) {
      if (block.repeat.kind === 'once' || block.single) body();
      else emitEnclosed(code, '{', '},', body);
    },
    ...jsonEnds(target),
  };
}

/** Holds back the end of what it has seen, so as to take out the comma after the last record. */
export function createArrayCloser(layout: Layout, sink: ByteSink): Finisher {
  const { encoding } = createCharset(layout);
  const closing = `${newlineOf(layout)}]${newlineOf(layout)}`;
  const ending = encoding.encode(`,${closing}`);
  let held: Uint8Array = new Uint8Array(0);
  return {
    async push(bytes) {
      const isShort = bytes.length < ending.length;
      const fresh = isShort ? joinBytes([held, bytes]) : bytes;
      const cut = Math.max(0, fresh.length - ending.length);
      const earlier = held;
      held = joinBytes([fresh.subarray(cut)]);
      if (!isShort && earlier.length > 0) await sink(earlier);
      if (cut > 0) await sink(fresh.subarray(0, cut));
    },
    async end() {
      await sink(ending.every((byte, index) => held[index] === byte) ? encoding.encode(closing) : held);
    },
  };
}
