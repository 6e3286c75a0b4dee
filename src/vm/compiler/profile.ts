import type { Instruction } from '../instruction';
import { Tag } from '../kernel/shared/memory-map';
import type { Memory } from '../memory';
import type { Slot } from '../slots';

/** What a slot has held. It is only a guess at what it will hold: inline code checks, and declines the rest. */
export class Seen {
  /** A bit for each. */
  tags = 0;
  scales = 0;
  /** Of text, in bytes. */
  longest = 0;
  /** Of numbers, in units. */
  lowest = 0;
  highest = 0;

  has(tag: Tag): boolean {
    return (this.tags & (1 << tag)) !== 0;
  }

  /** The scale, if there was only one. */
  get scale(): number | undefined {
    return this.scales > 0 && (this.scales & (this.scales - 1)) === 0 ? 31 - Math.clz32(this.scales) : undefined;
  }
}

const OBSERVED = new Set(['value: slot', 'left: slot', 'right: slot']);

/** The values that instructions were given while they were interpreted. */
export class Profile {
  private readonly slots = new Map<Slot, Seen>();

  constructor(private readonly memory: Memory) {}

  of(slot: Slot): Seen {
    let seen = this.slots.get(slot);
    if (!seen) this.slots.set(slot, (seen = new Seen()));
    return seen;
  }

  observe({ opcode: { signature }, operands }: Instruction): void {
    for (let index = 0; index < signature.length; index++)
      if (OBSERVED.has(signature[index]!)) this.note(operands[index]!);
  }

  private note(slot: Slot): void {
    const { words, floats } = this.memory;
    const seen = this.of(slot);
    const index = slot >> 2;
    const tag = words[index + 3]!;
    seen.tags |= 1 << tag;
    if (tag === Tag.Text) seen.longest = Math.max(seen.longest, words[index + 1]! - words[index]!);
    if (tag !== Tag.Number) return;
    seen.scales |= 1 << Math.min(words[index + 2]!, 31);
    seen.lowest = Math.min(seen.lowest, floats[slot >> 3]!);
    seen.highest = Math.max(seen.highest, floats[slot >> 3]!);
  }
}
