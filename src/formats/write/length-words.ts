// IBM's variable records: a length word before each record (RDW), and another before each block of them (BDW).
import { Fault } from '../../base/diagnostics/fault';
import { LENGTH_WORD_SIZE } from '../../vm/kernel/shared/write-descriptors';
import { Op } from '../../vm/opcodes';
import type { Assembler } from '../../vm/assembler';
import type { LayoutModel } from '../../language/template/model';
import type { OutputBuffer } from './buffer';
import type { ByteSink, Finisher } from './writer';

/** The longest record or block, its word included, that z/OS takes. */
const LONGEST = 32760;

class LengthWord {
  readonly uncounted: number;
  readonly littleEndian: boolean;
  readonly isFull: boolean;

  constructor(model: LayoutModel) {
    this.isFull = model.rdw?.includes('fullword') ?? false;
    this.uncounted = this.isFull || model.rdw?.includes('exclusive') ? LENGTH_WORD_SIZE : 0;
    this.littleEndian = model.rdw?.includes('little-endian') ?? false;
  }

  /** Fills in the word that `bytes` start with. */
  write(bytes: Uint8Array): void {
    const length = bytes.length - this.uncounted;
    if (this.isFull) return new DataView(bytes.buffer, bytes.byteOffset).setUint32(0, length, this.littleEndian);
    bytes.set(this.littleEndian ? [0, 0, length & 255, length >> 8] : [length >> 8, length & 255, 0, 0]);
  }

  /** The length of the record at `start`, its word included. */
  read(bytes: Uint8Array, start: number): number {
    const [high, low] = this.littleEndian ? [start + 3, start + 2] : [start, start + 1];
    return (bytes[high]! << 8) + bytes[low]! + this.uncounted;
  }
}

/** Fills in the word that the open record starts with. */
export function emitLengthWord(code: Assembler, buffer: OutputBuffer, model: LayoutModel): void {
  const word = new LengthWord(model);
  if (word.isFull) return code.slow(() => word.write(buffer.record));
  const longestUnblocked = model.rdw?.length ? 0xffff + word.uncounted : LONGEST;
  const longest = model.newline === 'bdw' ? LONGEST - LENGTH_WORD_SIZE : longestUnblocked;
  code.emit(Op.WriteLengthWord, [buffer.address, word.uncounted, longest, Number(word.littleEndian)], () => {
    const { record } = buffer;
    if (record.length <= longest) return word.write(record);
    const [length, most] = [record.length - LENGTH_WORD_SIZE, longest - LENGTH_WORD_SIZE];
    throw new Fault('record-too-long', `the record has ${length} bytes, and a length word allows ${most}`, {
      hint: 'shorten the record, or choose another newline',
    });
  });
}

/** Gathers records into blocks that are as full as they can be. */
export function createBlocker(model: LayoutModel, sink: ByteSink): Finisher {
  const word = new LengthWord(model);
  const block = new Uint8Array(LONGEST);
  let used = LENGTH_WORD_SIZE;
  const flush = async (): Promise<void> => {
    if (used === LENGTH_WORD_SIZE) return;
    word.write(block.subarray(0, used));
    await sink(block.subarray(0, used));
    used = LENGTH_WORD_SIZE;
  };
  const push = async (bytes: Uint8Array): Promise<void> => {
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      while (end < bytes.length && used + end + word.read(bytes, end) - start <= LONGEST) end += word.read(bytes, end);
      block.set(bytes.subarray(start, end), used);
      used += end - start;
      if (end < bytes.length) await flush();
    }
  };
  return { push, end: flush };
}
