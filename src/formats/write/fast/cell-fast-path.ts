import { unlessFault } from '../../../base/diagnostics/fault';
import type { Moment, Value } from '../../../base/values/value';
import { binaryOptions } from '../../../language/layout/codec-options';
import { CELL_EMPTY, CELL_SIZE } from '../../../vm/kernel/shared/write-descriptors';
import type { Memory } from '../../../vm/memory';
import { Op } from '../../../vm/opcodes';
import { understanding } from '../../understood';
import type { OutputCharset } from '../charset';
import type { FieldText } from '../field-text';
import { numberEncoding } from '../padded-cell';
import type { CellShape } from '../record-format';
import { describeCell, Descriptor, type CellOpcode, type CellPlan, type CellFastPath } from './cell-descriptor';
import { dateFastPath } from './date-descriptor';
import { binaryFastPath, numberFastPath } from './number-descriptor';

export interface CellSource {
  text: FieldText;
  charset: OutputCharset;
  shape(typed: boolean): CellShape | undefined;
  prefix: Uint8Array;
  suffix: Uint8Array;
  /** The slow path's bytes, prefix and suffix included; nothing if it would fault or warn. */
  preview(value: Value, text: string): Uint8Array | undefined;
}

export const writesFast = understanding([
  ...['type', 'size', 'format', 'scale', 'digits', 'pivot', 'sign', 'usage', 'greedy', 'identifier'],
  ...['null', 'default', 'required', 'pattern', 'values', 'value', 'invalid'],
  ...['align', 'pad', 'trim', 'decimal', 'grouping', 'overflow', 'quote', 'rounding', 'locale', 'accept'],
]);

/** Stands for any date, where only its text counts. */
const ANY_DATE: Moment = { year: 1970, month: 1, day: 1, time: 0, parts: 0 };
const SPAN_SIZE = 8;

function planOf(source: CellSource, shape: CellShape | undefined): CellPlan | undefined {
  const { text, charset, prefix, suffix } = source;
  if (!shape || text.field.custom) return undefined;
  return {
    shape,
    prefix,
    suffix,
    encoding: charset.encoding,
    countsBytes: charset.countsBytes,
    maximum: text.field.size,
  };
}

function booleanFastPath(memory: Memory, { text, preview }: CellSource): CellFastPath {
  const descriptor = new Descriptor(memory, 2 * SPAN_SIZE);
  descriptor.setSpan(0, preview(false, text.format(false)));
  descriptor.setSpan(SPAN_SIZE, preview(true, text.format(true)));
  return { operation: Op.WriteBoolean, descriptor };
}

function typedFastPath(memory: Memory, source: CellSource): CellFastPath | undefined {
  const { field, options } = source.text;
  const binary = binaryOptions(field);
  const plan = planOf(
    source,
    binary ? { padding: { width: binary.size, pad: ' ', align: 'left' }, declined: '' } : source.shape(true),
  );
  if (!plan || options.type === 'Char') return undefined;
  if (binary) return binaryFastPath(memory, plan, binary);
  if (options.type === 'Boolean') return booleanFastPath(memory, source);
  if (options.type === 'Date') return dateFastPath(memory, plan, options, (text) => source.preview(ANY_DATE, text));
  const encoding = plan.shape.padding ? numberEncoding(field, source.charset) : plan.encoding;
  return numberFastPath(memory, { ...plan, encoding }, options);
}

/** The operation for a field, and the two descriptors that it takes. A blank one for text makes text decline. */
export function cellFastPath(memory: Memory, source: CellSource): [CellOpcode, number, number] {
  const plan = planOf(source, source.shape(false));
  const described = plan && unlessFault(() => describeCell(memory, plan, CELL_SIZE));
  const text = described ?? new Descriptor(memory, CELL_SIZE);
  text.setSpan(CELL_EMPTY, source.preview(null, ''));
  const typed = unlessFault(() => typedFastPath(memory, source));
  if (typed) return [typed.operation, text.address, typed.descriptor.address];
  return [Op.WriteText, text.address, text.address];
}
