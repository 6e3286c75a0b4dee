import { BUFFER_END, BUFFER_RECORD, BUFFER_TOP } from '../../vm/kernel/shared/write-descriptors';
import { Op } from '../../vm/opcodes';
import type { Assembler } from '../../vm/assembler';
import type { Memory } from '../../vm/memory';

const FIRST_CAPACITY = 128 * 1024;
/** The kernel asks for more room than it uses, so the buffer grows before it is quite full. */
const MARGIN = 4096;

/** Output bytes in machine memory, which both paths add to. */
export class OutputBuffer {
  /** Where the kernel finds its addresses. */
  readonly address: number;
  private start: number;

  constructor(private readonly memory: Memory) {
    this.start = memory.allocate(FIRST_CAPACITY);
    this.address = memory.storeWords([this.start, this.start + FIRST_CAPACITY, this.start]);
  }

  get length(): number {
    return this.read(BUFFER_TOP) - this.start;
  }

  /** A view of what was added since `openRecord`. */
  get record(): Uint8Array {
    return this.memory.bytes.subarray(this.read(BUFFER_RECORD), this.read(BUFFER_TOP));
  }

  endsWith(bytes: Uint8Array): boolean {
    const start = this.read(BUFFER_TOP) - bytes.length;
    return bytes.every((byte, index) => this.memory.bytes[start + index] === byte);
  }

  append(bytes: Uint8Array): void {
    if (this.read(BUFFER_TOP) + bytes.length + MARGIN > this.read(BUFFER_END)) this.grow(bytes.length);
    const top = this.read(BUFFER_TOP);
    this.memory.bytes.set(bytes, top);
    this.write(BUFFER_TOP, top + bytes.length);
  }

  drop(length: number): void {
    this.write(BUFFER_TOP, this.read(BUFFER_TOP) - length);
  }

  take(): Uint8Array {
    const bytes = this.memory.bytes.subarray(this.start, this.read(BUFFER_TOP));
    this.write(BUFFER_TOP, this.start);
    return bytes;
  }

  emitConstant(code: Assembler, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    code.emit(Op.WriteConstant, [this.address, this.memory.store(bytes), bytes.length], () => this.append(bytes));
  }

  /** Takes back a character, if that is what was written last. */
  emitDropLast(code: Assembler, character: Uint8Array): void {
    const path = (): void => {
      if (this.endsWith(character)) this.drop(character.length);
    };
    if (character.length === 1) code.emit(Op.DropComma, [this.address, character[0]!], path);
    else code.slow(path);
  }

  /** Notes where a record starts, and leaves `reserved` zero bytes there: four at most. */
  emitOpenRecord(code: Assembler, reserved: number): void {
    code.emit(Op.OpenRecord, [this.address, reserved], () => {
      this.write(BUFFER_RECORD, this.read(BUFFER_TOP));
      this.append(new Uint8Array(reserved));
    });
  }

  private grow(needed: number): void {
    const capacity = 2 * (this.length + needed + MARGIN);
    const start = this.memory.allocate(capacity);
    this.memory.bytes.copyWithin(start, this.start, this.read(BUFFER_TOP));
    for (const word of [BUFFER_TOP, BUFFER_RECORD]) this.write(word, this.read(word) + start - this.start);
    this.write(BUFFER_END, start + capacity);
    this.start = start;
  }

  private read(word: number): number {
    return this.memory.words[(this.address + word) >> 2]!;
  }

  private write(word: number, value: number): void {
    this.memory.words[(this.address + word) >> 2] = value;
  }
}
