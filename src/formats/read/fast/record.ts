// The fast paths of operations on a whole record.
import {
  FIELD_FLAGS,
  FIELD_SIZE,
  FIELD_TEXT,
  FIELD_TEXT_END,
  FieldFlag,
} from '../../../vm/kernel/shared/read-descriptors';
import { Op } from '../../../vm/opcodes';
import { holdsAnyBytes } from '../../../language/layout/codec-options';
import type { Field } from '../../../language/layout/layout';
import type { Label } from '../../../vm/machine';
import { columnOf } from '../dialect';
import { dropsLeadingZeros } from '../field/padding';

import type { Position, View } from '../reader';
import type { RecordStream } from '../record-stream';

import { flagsOf, setWords, storeRange, type ReadFastPath } from './fast-path';

const PRINTABLE_ASCII = /^[ -~]+$/;

export function fastHasMore(
  { layout }: RecordStream,
  view: View,
  { base, offset }: Position,
  otherwise: Label,
): ReadFastPath {
  if (layout.model.endmark || layout.model.trailing === 'omit') return undefined;
  return [layout.format.hasPositions ? Op.FixedHasMore : Op.RowHasMore, otherwise, view.record, offset, base ?? 0];
}

export function fastIdentify(stream: RecordStream, field: Field, identity: string, otherwise: Label): ReadFastPath {
  const { machine, address, layout, charset } = stream;
  const { style, size = 0, model } = field;
  const padded = style.pad !== undefined && style.pad !== ' ' && style.pad !== '0';
  if (padded || model.greedy || holdsAnyBytes(field) || !PRINTABLE_ASCII.test(identity)) return undefined;
  if (charset.known?.kind === 'multi-byte' && field.offset > 0) return undefined;
  const bytes = stream.syntax.encode(identity);
  const fixed = layout.format.hasPositions;
  const [start, end] = storeRange(machine, bytes);
  const description = machine.memory.allocate(FIELD_SIZE, 0);
  const flags = flagsOf(dropsLeadingZeros(field) && FieldFlag.LeadingZeros);
  setWords(machine, description, { [FIELD_TEXT]: start, [FIELD_TEXT_END]: end, [FIELD_FLAGS]: flags });
  const offset = fixed ? field.offset : columnOf(stream.dialect, field).column;
  return [fixed ? Op.IdentifyFixed : Op.IdentifyRow, otherwise, address, offset, size, description, 0];
}
