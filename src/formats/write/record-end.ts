// The end of a record whose length depends on the data.
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import { countCharacters } from '../../base/values/text';
import type { Assembler } from '../../vm/assembler';
import { LENGTH_WORD_SIZE } from '../../vm/kernel/shared/write-descriptors';
import { Op } from '../../vm/opcodes';
import { joinBytes } from '../read/bytes';
import { hasLengthWords } from '../read/dialect';
import type { WriterTarget } from './record-format';

function reservedBy({ layout }: WriterTarget): number {
  return hasLengthWords(layout) ? LENGTH_WORD_SIZE : 0;
}

/** The others here need it. A record with a length word is open already. */
export function emitRecordStart(code: Assembler, target: WriterTarget): void {
  if (reservedBy(target) === 0) target.buffer.emitOpenRecord(code, 0);
}

/** Every field writes a delimiter, so the last is taken back. If just spaces remain, they go between `qualifier`s. */
export function emitDropDelimiter(code: Assembler, target: WriterTarget, delimiter: string, qualifier?: string): void {
  const { buffer, charset } = target;
  const reserved = reservedBy(target);
  // What the encoding lacks is reported by the field that has to write it.
  const length = unlessFault(() => charset.encoding.encode(delimiter).length) ?? 0;
  const space = charset.encoding.encode(' ')[0]!;
  const quote =
    qualifier === undefined || reserved > 0 ? undefined : unlessFault(() => charset.encoding.encode(qualifier));
  code.emit(Op.DropDelimiter, [buffer.address, length, quote ? space : -1, reserved], () => {
    if (buffer.record.length > reserved) buffer.drop(length);
    if (!quote || (delimiter === ' ' && buffer.record.length > 0) || buffer.record.some((byte) => byte !== space))
      return;
    const quotedBlank = joinBytes([quote, buffer.record, quote]);
    buffer.drop(buffer.record.length);
    buffer.append(quotedBlank);
  });
}

/** Spaces up to the section's size. */
export function emitPadding(code: Assembler, target: WriterTarget, size: number): void {
  const { buffer, charset } = target;
  const { encoding } = charset;
  const reserved = reservedBy(target);
  const countsBytes = charset.countsBytes || encoding.kind === 'single-byte';
  const path = (): void => {
    const record = buffer.record.subarray(reserved);
    const length = countsBytes ? record.length : countCharacters(encoding.decode(record));
    if (length <= size) return buffer.append(encoding.encode(' '.repeat(size - length)));
    throw new Fault('record-too-long', `the record takes ${length} positions, and its section's size is ${size}`, {
      hint: 'raise the size, or write fewer repetitions',
    });
  };
  if (!countsBytes && encoding.kind !== 'utf-8') code.slow(path);
  else code.emit(Op.PadRecord, [buffer.address, size + reserved, encoding.encode(' ')[0]!, Number(!countsBytes)], path);
}
