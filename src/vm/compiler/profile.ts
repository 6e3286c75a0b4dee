import type { Instruction } from '../instruction';
import { Tag } from '../kernel/shared/memory-map';
import type { Memory } from '../memory';
import { operandsOf, type Opcode } from '../opcodes';
import type { Slot } from '../slots';

/** What an operand has held. It is only a guess at what it will hold: inline code checks, and declines the rest. */
export class Seen {
  /** A bit for each. */
  tags = 0;
  /** A bit for each scale of a number, or form of a record. */
  details = 0;
  /** Of text or a record, in bytes. */
  shortest = Infinity;
  longest = 0;
  /** Of numbers, in units. */
  lowest = 0;
  highest = 0;

  has(tag: Tag): boolean {
    return (this.tags & (1 << tag)) !== 0;
  }

  /** The scale or the form, if there was only one. */
  get detail(): number | undefined {
    return this.details > 0 && !hasSeveralBits(this.details) ? 31 - Math.clz32(this.details) : undefined;
  }

  get varies(): boolean {
    return hasSeveralBits(this.tags) || hasSeveralBits(this.details);
  }

  note({ words, floats }: Memory, slot: Slot): void {
    const index = slot >> 2;
    const tag = words[index + 3]!;
    this.tags |= 1 << tag;
    if (tag === Tag.Number || tag === Tag.Bytes) this.details |= 1 << Math.min(words[index + 2]!, 31);
    if (tag === Tag.Number) {
      this.lowest = Math.min(this.lowest, floats[slot >> 3]!);
      this.highest = Math.max(this.highest, floats[slot >> 3]!);
    } else if (tag === Tag.Text || tag === Tag.Bytes) {
      this.shortest = Math.min(this.shortest, words[index + 1]! - words[index]!);
      this.longest = Math.max(this.longest, words[index + 1]! - words[index]!);
    }
  }
}

function hasSeveralBits(bits: number): boolean {
  return (bits & (bits - 1)) !== 0;
}

const OBSERVED = new Set(['result', 'sum', 'value', 'left', 'right', 'view', 'stream']);
const observedOperands = new Map<Opcode, number[]>();

function observedOf(opcode: Opcode): number[] {
  const indexes =
    observedOperands.get(opcode) ??
    operandsOf(opcode).flatMap(([name, kind], index) => (kind === 'slot' && OBSERVED.has(name) ? [index] : []));
  observedOperands.set(opcode, indexes);
  return indexes;
}

/** What an instruction's operands held after each time that it was interpreted. */
export class Profile {
  readonly operands: Map<Slot, Seen>;
  private readonly entries: [Slot, Seen][];

  constructor({ opcode, operands }: Pick<Instruction, 'opcode' | 'operands'>) {
    this.operands = new Map(observedOf(opcode).map((index) => [operands[index]!, new Seen()]));
    this.entries = [...this.operands];
  }

  observe(memory: Memory): void {
    for (const entry of this.entries) entry[1].note(memory, entry[0]);
  }
}
