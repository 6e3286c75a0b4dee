// Tells the kernel how the file is cut.
import * as Stream from '../../../vm/kernel/shared/read-descriptors';
import { StreamFlag } from '../../../vm/kernel/shared/read-descriptors';
import { Op } from '../../../vm/opcodes';
import type { Memory } from '../../../vm/memory';
import { findEncoding, type Encoding } from '../../../base/values/encoding';
import { FALLBACK_ENCODING, TELLTALE_BYTES, ZONED_PAGE } from '../charset';
import type { RecordSyntax } from '../cut/syntax';
import { countsBytes } from '../dialect';
import type { RecordStream } from '../record-stream';

import { ABSENT, flagsOf, onlyByte, setWords, type ReadFastPath } from './fast-path';

const UNASSIGNED = 0xfffd;

/** A code point's UTF-8 in the low three bytes, and their number in the highest. */
function tableEntry(point: number): number {
  if (point === UNASSIGNED) return 0;
  if (point < 0x80) return point | (1 << 24);
  const last = 0x80 | (point & 63);
  if (point < 0x800) return 0xc0 | (point >> 6) | (last << 8) | (2 << 24);
  return 0xe0 | (point >> 12) | ((0x80 | ((point >> 6) & 63)) << 8) | (last << 16) | (3 << 24);
}

function storeTable(memory: Memory, points: number[]): number {
  const address = memory.allocate(Stream.TABLE_IN_ASCII + points.length);
  memory.words.set(points.map(tableEntry), address >> 2);
  memory.bytes.set(
    points.map((point) => (point < 0x80 ? point : 0)),
    address + Stream.TABLE_IN_ASCII,
  );
  return address;
}

/** One of several bytes that the kernel can find: no escape can hide it, and it holds no line end or qualifier. */
function hasLongDelimiter({ delimiter, qualifier, escape }: RecordSyntax): boolean {
  const isApart = !delimiter.some((byte) => byte === 0x0a || byte === 0x0d || qualifier.includes(byte));
  return delimiter.length > 1 && delimiter.length <= Stream.LONGEST_DELIMITER && escape.length === 0 && isApart;
}

export function describeStream(stream: RecordStream): void {
  const { machine, syntax, layout, limits, framing, charset } = stream;
  const { table: points, ebcdic } = charset.known ?? findEncoding(FALLBACK_ENCODING);
  // Where the encoding is a guess, the slow path looks at the bytes that may start UTF-8.
  const table = points?.map((point, byte) => (!charset.declared && TELLTALE_BYTES.includes(byte) ? UNASSIGNED : point));
  const store = (points: Encoding['table']): number => (points ? storeTable(machine.memory, Array.from(points)) : 0);
  const tableAddress = store(table);
  const [first = 0, second = 0, third = second] = syntax.lineEnds;
  const delimited = layout.format.hasDelimiters;
  const long = delimited && hasLongDelimiter(syntax) ? [...syntax.delimiter] : [];
  setWords(machine, stream.address, {
    [Stream.STREAM_LONGEST]: Math.min(limits.recordLength * (stream.windowed ? 4 : 1), Stream.CELL_END),
    [Stream.STREAM_HELD_BACK]: stream.heldBack,
    [Stream.STREAM_LENGTH]: framing.length ?? Math.min(limits.fieldsPerRecord, 2 ** 26),
    [Stream.STREAM_DELIMITER]: long[0] ?? onlyByte(syntax.delimiter),
    [Stream.STREAM_LONG_DELIMITER]: long.reduce((word, byte, index) => word | (byte << (8 * index)), 0),
    [Stream.STREAM_DELIMITER_LENGTH]: syntax.runs ? 1 : long.length,
    [Stream.STREAM_QUALIFIER]: delimited && !ebcdic ? onlyByte(syntax.qualifier) : ABSENT,
    [Stream.STREAM_ESCAPE]: syntax.escape[0] ?? ABSENT,
    [Stream.STREAM_COMMENT]: syntax.comment[0] ?? ABSENT,
    [Stream.STREAM_FILLER]: syntax.filler[0] ?? ABSENT,
    [Stream.STREAM_BLANK]: syntax.blank,
    [Stream.STREAM_TABLE]: tableAddress,
    [Stream.STREAM_DIGITS]: ebcdic && layout.format.hasPositions ? store(findEncoding(ZONED_PAGE).table) : tableAddress,
    [Stream.STREAM_LINE_ENDS]: first | (second << 8) | (third << 16),
    [Stream.STREAM_FLAGS]: flagsOf(
      ebcdic && StreamFlag.Ebcdic,
      (countsBytes(layout) || charset.known?.table !== undefined) && StreamFlag.Bytes,
      stream.binary && StreamFlag.Unchecked,
      layout.model.rdw?.includes('exclusive') && StreamFlag.ExclusiveLength,
      layout.model.rdw?.includes('little-endian') && StreamFlag.LittleEndianLength,
      syntax.terminated && StreamFlag.Terminated,
      stream.dialect.unbroken && StreamFlag.NoLineEnds,
      stream.windowed && StreamFlag.Window,
      framing.watchesControls && StreamFlag.Printable,
      table?.includes(UNASSIGNED) && StreamFlag.Holes,
    ),
  });
}

/** Whether the kernel can find the cells of this file's rows. */
export function splitsRows({ syntax, charset, layout }: RecordStream): boolean {
  const { delimiter, qualifier, newline } = syntax;
  if (!layout.format.hasDelimiters || charset.known?.ebcdic || newline.length > 0) return false;
  if (syntax.runs && syntax.escape.length > 0) return false;
  if (onlyByte(delimiter) === ABSENT && !hasLongDelimiter(syntax)) return false;
  return qualifier.length === 0 || onlyByte(qualifier) !== ABSENT;
}

export function fastNext(stream: RecordStream): ReadFastPath {
  const { address, framing, syntax, windowed } = stream;
  const usualLines = syntax.lineEnds.length > 0;
  switch (framing.kind) {
    case 'line':
      return usualLines ? [Op.NextLine, address] : undefined;
    case 'length':
      return windowed && stream.heldBack > 0 ? undefined : [Op.NextByLength, address];
    case 'length-word':
      return [Op.NextByLengthWord, address];
    case 'row':
      return usualLines && splitsRows(stream) ? [Op.NextRow, address] : undefined;
    case 'count':
      return !windowed && splitsRows(stream) ? [Op.NextByCount, address] : undefined;
    case 'entries':
      return [Op.NextEntries, address];
    default:
      return framing.fastNext;
  }
}
