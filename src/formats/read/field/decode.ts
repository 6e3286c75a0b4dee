import { Fault } from '../../../base/diagnostics/fault';

import type { Field } from '../../../language/layout/layout';

import type { Value } from '../../../base/values/value';
import { countsBytes } from '../dialect';
import type { RecordStream } from '../record-stream';
import type { RecordView } from '../record-view';

import type { Content, Shape } from '../shape';
import type { FieldParser } from './field-parser';

export interface Decoding {
  stream: RecordStream;
  shape: Shape;
  view: RecordView;
  field: Field;
  parser: FieldParser;
}

/** The slow path of one field. */
export function decodeField(decoding: Decoding, base: number): Value {
  const { shape, view, field, parser } = decoding;
  try {
    let content: Content;
    try {
      content = shape.content(view, field, base);
    } catch (error) {
      if (!(error instanceof Fault) || error.code === 'value-cut-short') throw error;
      if (!shape.mayRefuse?.(field)) throw error;
      return parser.tolerate(error, error.details.value ?? '');
    }
    return parser.parse(content);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // A record that could not be split has no places but the one in its fault.
    const span = shape.span(view, field, base) ?? (view.flaw ? error.details.span : undefined);
    const placed = error.with({ span });
    throw shape.explain?.(view, field, base, placed) ?? placed;
  }
}

export function canFail({ layout, binary, charset }: RecordStream, shape: Shape, field: Field): boolean {
  const { model, type, custom, size } = field;
  if (
    type !== 'Char' ||
    shape.isChecked?.(field) ||
    custom ||
    model.required ||
    [model.pattern, model.values, model.value].some((rule) => rule !== undefined)
  ) {
    return true;
  }
  if (!layout.format.hasPositions)
    return size !== undefined || (shape.mayRefuse?.(field) === true && field.code !== undefined);
  if (field.code === undefined) return false;
  // Bytes that are good as a record may still be cut inside a character; and binary records are checked only by field.
  const table = charset.known?.table;
  return table ? binary && table.includes(0xfffd) : countsBytes(layout);
}
