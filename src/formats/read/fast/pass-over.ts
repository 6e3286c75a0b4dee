// Passing over records of one section, which are told by their first bytes alone.
import { Read } from '../../../vm/kernel/shared/read-operations';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field } from '../../../language/layout/layout';
import { joinBytes, NO_BYTES } from '../bytes';
import { columnOf } from '../dialect';
import type { RecordStream } from '../record-stream';

import type { FastPath } from './fast-path';
import { readsFast } from './field';
import { fastNext } from './stream';

const CUTS = [Read.NextLine, Read.NextRow, Read.NextByLength];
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

function asWords(bytes: Uint8Array): number[] {
  const padded = new Uint8Array(LONGEST_OPENING);
  padded.set(bytes);
  return [...new Int32Array(padded.buffer)];
}

export function fastPassOver(stream: RecordStream, [identifying, ...others]: Field[]): FastPath {
  const next = fastNext(stream)?.[0];
  const cut = CUTS.find((operation) => operation === next);
  if (!cut || stream.windowed || stream.layout.format.hasKeys || others.length > 0) return undefined;
  if (cut === Read.NextRow && stream.syntax.delimiter.length > 1) return undefined;
  const opening = identifying ? openingOf(stream, identifying) : NO_BYTES;
  if (!opening || opening.length > LONGEST_OPENING) return undefined;
  return [Read.PassOver, stream.address, cut, ...asWords(opening), ...asWords(opening.map(() => 0xff))];
}
