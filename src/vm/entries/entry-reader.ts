import type { Assembler } from '../assembler';
import { SUSPEND_AND_REPEAT, type Label } from '../instruction';
import { RANGE_CREDIT } from '../kernel/shared/entries';
import type { Machine } from '../machine';
import { Op } from '../opcodes';
import type { Slot } from '../slots';
import { payloadAt } from './entry';
import { EntryWindow, type EntrySource } from './entry-window';
import type { SlotList } from './slot-list';

const CAPACITY = 128 * 1024;
/** A loop over entries is asked whether to pause after at most this many. */
const ENTRIES_BETWEEN_PAUSES = 512;

/** Entries for a program to unpack. */
export class EntryReader extends EntryWindow {
  constructor(
    private readonly machine: Machine,
    private readonly source: () => EntrySource,
  ) {
    super(machine.memory, CAPACITY);
  }

  /** Takes the next entry, if there is one. */
  unpack(slots: readonly Slot[]): boolean {
    if (!this.fill(this.source())) return false;
    this.machine.packer.unpack(slots, payloadAt(this.memory.bytes, this.takeEntry()).slice());
    return true;
  }

  emitUnpack(code: Assembler, values: SlotList, atEnd: Label): void {
    code.emit(Op.Unpack, [atEnd, this.address, values.address], () => (this.unpack(values.slots) ? undefined : atEnd));
  }

  /** Gets the count that the next entry starts with, and leaves the entry there. It suspends the program if it `pauses`. */
  emitPeekCount(code: Assembler, count: Slot, atEnd: Label, pauses: (isWaiting: boolean) => boolean): void {
    const { memory } = this;
    code.emit(Op.PeekCount, [atEnd, this.address, count], () => {
      if (pauses(this.source().isWaiting === true)) return SUSPEND_AND_REPEAT;
      if (!this.fill(this.source())) return atEnd;
      memory.words[(this.address + RANGE_CREDIT) >> 2] = ENTRIES_BETWEEN_PAUSES;
      this.machine.packer.unpack([count], payloadAt(memory.bytes, this.next).slice(0, 5));
      return undefined;
    });
  }
}
