import { Control } from './kernel/shared/control-operations';
import { INSTRUCTION_SIZE, type Tag } from './kernel/shared/memory-map';
import { Label, type SlowPath, type Guard, type Machine } from './machine';
import type { Slot } from './slots';

export type Operand = number | Label;

const HIGHEST_COUNT = 2 ** 31 - 1;

/** Builds one program for a machine. A "count" is a slot that the engine keeps a whole number in. */
export class Assembler {
  private readonly instructions: Operand[][] = [];
  private readonly labels = new Map<Label, number>();
  private guard: Guard | undefined;

  constructor(readonly machine: Machine) {}

  /** The tally of truncations for the code that is being emitted, if it has one. */
  get truncations(): Slot | undefined {
    return this.guard?.truncations?.();
  }

  /** An instruction that tries `operation` in the kernel, and takes `path` if the kernel declines. */
  emit(operation: number, operands: Operand[], path: SlowPath): void {
    const number = this.machine.addRoute(path, this.guard);
    this.instructions.push(this.machine.fastPath ? [operation, number, ...operands] : [Control.Slow, number]);
  }

  /** An instruction with no fast path. */
  slow(path: SlowPath): void {
    this.emit(Control.Slow, [], path);
  }

  /** Puts `label` at the next instruction. */
  mark(label: Label = new Label()): Label {
    this.labels.set(label, this.instructions.length);
    return label;
  }

  /** Whether nothing has been emitted since `label` was marked. */
  isAt(label: Label): boolean {
    return this.labels.get(label) === this.instructions.length;
  }

  /** Emits `body`, giving it a label that skips the rest of it. */
  block(body: (exit: Label) => void): void {
    const exit = new Label();
    body(exit);
    this.mark(exit);
  }

  /** Emits `body`, whose faults go to `handler`. A fault that it survives skips the rest of the body, or goes to its `exit`. */
  guarded(handler: Omit<Guard, 'exit'> & Partial<Guard>, body: (exit: Label) => void): void {
    const outer = this.guard;
    this.block((exit) => {
      this.guard = { ...handler, exit: handler.exit ?? exit };
      body(exit);
    });
    this.guard = outer;
  }

  jump(target: Label): void {
    this.control(Control.Jump, target);
  }

  call(target: Label): void {
    this.control(Control.Call, target);
  }

  return(): void {
    this.control(Control.Return);
  }

  halt(): void {
    this.control(Control.Halt);
  }

  copy(slot: Slot, source: Slot): void {
    if (slot !== source) this.control(Control.Copy, slot, source);
  }

  clear(slot: Slot): void {
    this.control(Control.Clear, slot);
  }

  setCount(slot: Slot, count: number): void {
    this.control(Control.SetCount, slot, count);
  }

  /** The slot must already hold a count. */
  addCount(slot: Slot, step: number = 1): void {
    this.control(Control.AddCount, slot, step);
  }

  /** `slot = left + right * factor` */
  combineCounts(slot: Slot, left: Slot, right: Slot, factor: number = 1): void {
    this.control(Control.CombineCounts, slot, left, right, factor);
  }

  jumpIfBetween(target: Label, count: Slot, lowest: number, highest: number = lowest): void {
    this.control(Control.JumpIfBetween, target, count, lowest, Math.min(highest, HIGHEST_COUNT));
  }

  jumpUnlessBetween(target: Label, count: Slot, lowest: number, highest: number = lowest): void {
    this.control(Control.JumpUnlessBetween, target, count, lowest, Math.min(highest, HIGHEST_COUNT));
  }

  jumpUnlessBelow(target: Label, count: Slot, bound: Slot): void {
    this.control(Control.JumpUnlessBelow, target, count, bound);
  }

  jumpIfTag(target: Label, slot: Slot, tag: Tag): void {
    this.control(Control.JumpIfTag, target, slot, tag);
  }

  jumpUnlessTag(target: Label, slot: Slot, tag: Tag): void {
    this.control(Control.JumpUnlessTag, target, slot, tag);
  }

  /** Lets the machine reclaim scratch space here, so only state slots keep their text across it. */
  compact(): void {
    this.control(Control.Compact);
    this.instructions.at(-1)![1] = this.machine.addRoute(() => this.machine.compact(), this.guard);
  }

  /** Writes the program into the machine's memory, and returns its entry. */
  finish(): Label {
    this.halt();
    const { memory } = this.machine;
    const entry = new Label();
    entry.address = memory.allocate(this.instructions.length * INSTRUCTION_SIZE);
    for (const [label, index] of this.labels) label.address = entry.address + index * INSTRUCTION_SIZE;
    this.instructions.forEach((instruction, index) => {
      const words = instruction.map((word) => (typeof word === 'number' ? word : addressOf(word)));
      memory.words.set(words, (entry.address + index * INSTRUCTION_SIZE) >> 2);
    });
    return entry;
  }

  private control(operation: Control, ...operands: Operand[]): void {
    this.instructions.push([operation, 0, ...operands]);
  }
}

function addressOf(label: Label): number {
  if (label.address === 0) throw new Error('a jump has no target');
  return label.address;
}
