import type { Assembler } from '../../vm/assembler';
import type { KeyIndex } from '../../vm/entries/key-index';
import type { Machine } from '../../vm/machine';
import { Op } from '../../vm/opcodes';
import type { Slot } from '../../vm/slots';

/** The keyed records of a further input, and a bit for each that is set once a main record has matched it. */
export class Partners {
  /** Its name, once it is read. */
  file: string | undefined;
  /** The address of a word that holds the address of the bits. */
  private readonly pointer: number;
  private capacity = 0;

  constructor(
    private readonly machine: Machine,
    readonly index: KeyIndex,
  ) {
    this.pointer = machine.memory.storeWords([0]);
  }

  private get marks(): Uint8Array {
    const { words, bytes } = this.machine.memory;
    return bytes.subarray(words[this.pointer >> 2], words[this.pointer >> 2]! + this.capacity);
  }

  get markedCount(): number {
    let count = 0;
    for (let byte of this.marks) for (; byte !== 0; byte &= byte - 1) count++;
    return count;
  }

  reset(): void {
    this.file = undefined;
    this.marks.fill(0);
  }

  /** Makes room for records up to a number, none of them marked. */
  unmark(highest: number): void {
    const { memory } = this.machine;
    if (highest >= 8 * this.capacity) {
      const address = memory.allocate((this.capacity = Math.floor(highest / 8) + 1));
      memory.words[this.pointer >> 2] = address;
    }
    this.marks.fill(0);
  }

  isMarked(number: number): boolean {
    const { words, bytes } = this.machine.memory;
    return (bytes[words[this.pointer >> 2]! + (number >>> 3)]! & (1 << (number & 7))) !== 0;
  }

  emitMark(code: Assembler, count: Slot): void {
    code.emit(Op.SetBit, [this.pointer, count], () => {
      const number = this.machine.slots.count(count);
      this.marks[number >>> 3]! |= 1 << (number & 7);
    });
  }
}
