import type { Memory } from '../memory';
import type { Slot } from '../slots';

/** Slots for the kernel to pack or unpack. They may be given as a function, which is called when the program runs. */
export class SlotList {
  readonly address: number;
  private known: readonly Slot[] | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly given: readonly Slot[] | (() => readonly Slot[]),
  ) {
    this.address = memory.storeWords([0]);
  }

  /** Until this is first asked for, the kernel declines. */
  get slots(): readonly Slot[] {
    if (this.known) return this.known;
    const slots = typeof this.given === 'function' ? this.given() : this.given;
    const address = this.memory.storeWords([slots.length, ...slots]);
    this.memory.words[this.address >> 2] = address;
    return (this.known = slots);
  }
}
