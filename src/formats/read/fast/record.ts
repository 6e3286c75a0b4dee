// The fast paths of operations on a whole record.
import {
  FIELD_FLAGS,
  FIELD_SIZE,
  FIELD_TEXT,
  FIELD_TEXT_END,
  FieldFlag,
  Read,
} from '../../../vm/kernel/shared/read-operations';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field } from '../../../language/layout/layout';
import type { Label } from '../../../vm/machine';
import { columnOf } from '../dialect';
import { dropsLeadingZeros } from '../field/padding';

import type { Position, View } from '../reader';
import type { RecordStream } from '../record-stream';

import { flagsOf, setWords, storeRange, type FastPath } from './fast-path';

const PRINTABLE_ASCII = /^[ -~]+$/;

export function fastHasMore(
  { layout }: RecordStream,
  view: View,
  { base, offset }: Position,
  otherwise: Label,
): FastPath {
  if (layout.model.endmark) return undefined;
  return [layout.format.hasPositions ? Read.FixedHasMore : Read.RowHasMore, otherwise, view.record, offset, base ?? 0];
}

export function fastIdentify(stream: RecordStream, field: Field, identity: string, otherwise: Label): FastPath {
  const { machine, address, layout, charset } = stream;
  const { style, size = 0, model } = field;
  const padded = style.pad !== undefined && style.pad !== ' ' && style.pad !== '0';
  if (padded || model.greedy || binaryOptions(field) || !PRINTABLE_ASCII.test(identity)) return undefined;
  if (charset.known?.kind === 'multi-byte' && field.offset > 0) return undefined;
  const bytes = stream.syntax.encode(identity);
  const fixed = layout.format.hasPositions;
  if (fixed && bytes.length === size && size <= 4) {
    return [
      Read.FixedIdentifyShort,
      otherwise,
      address,
      field.offset,
      size,
      bytes.reduceRight((word, byte) => (word << 8) | byte, 0),
    ];
  }
  const [start, end] = storeRange(machine, bytes);
  const description = machine.memory.allocate(FIELD_SIZE, 0);
  const flags = flagsOf(dropsLeadingZeros(field) && FieldFlag.LeadingZeros);
  setWords(machine, description, { [FIELD_TEXT]: start, [FIELD_TEXT_END]: end, [FIELD_FLAGS]: flags });
  const offset = fixed ? field.offset : columnOf(stream.dialect, field).column;
  return [fixed ? Read.FixedIdentify : Read.RowIdentify, otherwise, address, offset, size, description, 0];
}
