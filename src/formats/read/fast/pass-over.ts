// Passing over records of one section, which are told by their first bytes alone.
import { CutBy } from '../../../vm/kernel/shared/read-descriptors';
import { Op, type Opcode } from '../../../vm/opcodes';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field } from '../../../language/layout/layout';
import { joinBytes, NO_BYTES } from '../bytes';
import { columnOf } from '../dialect';
import type { RecordStream } from '../record-stream';

import type { ReadFastPath } from './fast-path';
import { readsFast } from './field';
import { fastNext } from './stream';

const CUTS = new Map<Opcode | undefined, CutBy>([
  [Op.NextLine, CutBy.Line],
  [Op.NextRow, CutBy.Row],
  [Op.NextByLength, CutBy.Length],
]);
const LONGEST_OPENING = 8;
const PLAIN = /^[0-9A-Za-z]+$/;

/** Bytes such that a record which starts with them has this identifier, if there are any. */
function openingOf({ layout, dialect, syntax }: RecordStream, field: Field): Uint8Array | undefined {
  const { identifier = '', greedy } = field.model;
  if (!PLAIN.test(identifier) || greedy || binaryOptions(field) || !readsFast(field)) return undefined;
  const bytes = syntax.encode(identifier);
  if (layout.format.hasPositions) return field.offset === 0 && field.size === bytes.length ? bytes : undefined;
  const { delimiter, qualifier, escape } = syntax;
  const isApart = ![...delimiter, ...qualifier, ...escape].some((byte) => bytes.includes(byte));
  return isApart && columnOf(dialect, field).column === 0 ? joinBytes([bytes, delimiter]) : undefined;
}

export function fastPassOver(stream: RecordStream, [identifying, ...others]: Field[]): ReadFastPath {
  const cut = CUTS.get(fastNext(stream)?.[0]);
  if (cut === undefined || stream.windowed || stream.layout.format.hasKeys || others.length > 0) return undefined;
  if (stream.layout.model.skipwhen !== undefined) return undefined;
  if (cut === CutBy.Row && (stream.syntax.delimiter.length > 1 || stream.syntax.runs)) return undefined;
  const opening = identifying ? openingOf(stream, identifying) : NO_BYTES;
  if (!opening || opening.length > LONGEST_OPENING) return undefined;
  const masked = new Uint8Array(2 * LONGEST_OPENING).fill(0xff, LONGEST_OPENING, LONGEST_OPENING + opening.length);
  masked.set(opening);
  return [Op.PassOver, stream.address, cut, stream.machine.memory.store(masked)];
}
