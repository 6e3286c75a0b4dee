import { Fault } from '../../../base/diagnostics/fault';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field } from '../../../language/layout/layout';
import { toHex } from '../../../base/values/binary';
import type { Value } from '../../../base/values/value';
import { countsBytes, isJson } from '../dialect';
import type { RecordStream } from '../record-stream';
import type { RecordView } from '../record-view';
import { BYTES_HINT, FixedShape } from '../../fixed/shape';
import type { Content, Shape } from '../shape';
import type { FieldParser } from './field-parser';

const [EBCDIC_ZERO, EBCDIC_NINE] = [0xf0, 0xf9];
/** Space, point, plus, minus and comma. */
const EBCDIC_PUNCTUATION = [0x40, 0x4b, 0x4e, 0x60, 0x6b];

export interface Decoding {
  stream: RecordStream;
  shape: Shape;
  view: RecordView;
  field: Field;
  parser: FieldParser;
}

/** The slow path of one field. */
export function decodeField(decoding: Decoding, base: number): Value {
  const { stream, shape, view, field, parser } = decoding;
  try {
    let content: Content;
    try {
      content = shape.content(view, field, base);
    } catch (error) {
      if (!(error instanceof Fault) || error.code === 'value-cut-short') throw error;
      if (!binaryOptions(field) && !stream.dialect.sheet) throw error;
      return parser.tolerate(error, error.details.value ?? '');
    }
    return parser.parse(content);
  } catch (error) {
    throw error instanceof Fault ? explain(decoding, base, error) : error;
  }
}

/** Adds the field's place, and what the record's bytes say about the cause. */
function explain({ stream, shape, view, field }: Decoding, base: number, fault: Fault): Fault {
  if (isJson(stream.layout) && view.flaw) return fault;
  const details = { ...fault.details, span: shape.span(view, field, base) };
  let { message } = fault;
  if (shape instanceof FixedShape) {
    if (shape.isRightInBytes(view, field.section.extent)) details.hint = BYTES_HINT;
    const zoned = stream.charset.known?.ebcdic && field.type === 'Numeric' && !binaryOptions(field);
    if (zoned && fault.code === 'invalid-number') {
      message += describeZoned(shape.place(view, base + field.offset, field.size!).bytes, field);
    }
  }
  return new Fault(fault.code, message, details);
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

export function canFail({ layout, dialect, binary, charset }: RecordStream, field: Field): boolean {
  const { model, type, custom, size } = field;
  if (
    type !== 'Char' ||
    custom ||
    model.required ||
    [model.pattern, model.values, model.value].some((rule) => rule !== undefined)
  ) {
    return true;
  }
  if (layout.format !== 'fixed') return size !== undefined || (dialect.sheet === true && field.code !== undefined);
  if (field.code === undefined) return false;
  // Bytes that are good as a record may still be cut inside a character; and binary records are checked only by field.
  const table = charset.known?.table;
  return table ? binary && table.includes(0xfffd) : countsBytes(layout);
}
