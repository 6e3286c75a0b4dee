import { HALT, Label, type Guard, type Instruction, type SlowPath } from './instruction';
import { SCRATCH_COMPACT_AT, SCRATCH_TOP, STACK_TOP, Tag } from './kernel/shared/memory-map';
import type { Machine } from './machine';
import { Op, type Opcode, type OpcodeName, type Operands, type Signature, type Signatures } from './opcodes';
import type { Slot } from './slots';

/** An operation with its operands, as `emit` takes them. */
export type Operation = {
  [Name in OpcodeName]: [Opcode<Signatures[Name]>, ...Operands<Signatures[Name], Label>];
}[OpcodeName];

/** An instruction whose labels may not have addresses yet. */
interface Pending extends Pick<Instruction, 'opcode' | 'slowPath' | 'guard'> {
  operands: readonly (number | Label)[];
}

const HIGHEST_COUNT = 2 ** 31 - 1;

/** Builds one program for a machine, and defines the control operations. A count is a slot with a whole number. */
export class Assembler {
  private readonly instructions: Pending[] = [];
  private readonly labels = new Map<Label, number>();
  private guard: Guard | undefined;

  constructor(readonly machine: Machine) {}

  /** The tally of truncations for the code that is being emitted, if it has one. */
  get truncations(): Slot | undefined {
    return this.guard?.truncations?.();
  }

  /** An instruction that means what `slowPath` does. Once compiled, it tries the fast form of `opcode` first. */
  emit<Words extends Signature>(
    opcode: Opcode<Words>,
    operands: NoInfer<Operands<Words, Label>>,
    slowPath: SlowPath,
  ): void {
    const given = operands as Pending['operands'];
    if (given.length !== opcode.signature.length) throw new Error(`${opcode.name} is given ${given.length} operands`);
    this.instructions.push({ opcode, operands: given, slowPath, guard: this.guard });
  }

  /** As `emit`, for an operation that was chosen elsewhere. With none, there is only the slow path. */
  emitOperation(operation: Operation | undefined, slowPath: SlowPath): void {
    const [opcode, ...operands] = operation ?? [Op.Slow];
    this.emit<Signature>(opcode, operands, slowPath);
  }

  /** An instruction with no fast path. */
  slow(slowPath: SlowPath): void {
    this.emit(Op.Slow, [], slowPath);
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
    this.emit(Op.Jump, [target], () => target);
  }

  call(target: Label): void {
    const { memory } = this.machine;
    const following = new Label();
    this.emit(Op.Call, [target], () => {
      memory.words[memory.words[STACK_TOP >> 2]! >> 2] = following.address;
      memory.words[STACK_TOP >> 2]! += 4;
      return target;
    });
    this.mark(following);
  }

  return(): void {
    const { memory } = this.machine;
    this.emit(Op.Return, [], () => memory.words[(memory.words[STACK_TOP >> 2]! -= 4) >> 2]);
  }

  halt(): void {
    this.emit(Op.Halt, [], () => HALT);
  }

  copy(slot: Slot, source: Slot): void {
    const { slots } = this.machine;
    if (slot !== source) this.emit(Op.Copy, [slot, source], () => slots.copy(slot, source));
  }

  clear(slot: Slot): void {
    const { slots } = this.machine;
    this.emit(Op.Clear, [slot], () => slots.setTag(slot, Tag.Empty));
  }

  setCount(slot: Slot, count: number): void {
    const { slots } = this.machine;
    this.emit(Op.SetCount, [slot, count], () => slots.setCount(slot, count));
  }

  /** The slot must already hold a count. */
  addCount(slot: Slot, step: number = 1): void {
    const { memory } = this.machine;
    this.emit(Op.AddCount, [slot, step], () => void (memory.floats[slot >> 3]! += step));
  }

  /** `slot = left + right * factor` */
  combineCounts(slot: Slot, left: Slot, right: Slot, factor: number = 1): void {
    const { slots } = this.machine;
    this.emit(Op.CombineCounts, [slot, left, right, factor], () =>
      slots.setCount(slot, slots.units(left) + slots.units(right) * factor),
    );
  }

  jumpIfBetween(target: Label, count: Slot, lowest: number, highest: number = lowest): void {
    this.jumpOnRange(true, [target, count, lowest, Math.min(highest, HIGHEST_COUNT)]);
  }

  jumpUnlessBetween(target: Label, count: Slot, lowest: number, highest: number = lowest): void {
    this.jumpOnRange(false, [target, count, lowest, Math.min(highest, HIGHEST_COUNT)]);
  }

  jumpUnlessBelow(target: Label, count: Slot, bound: Slot): void {
    const { slots } = this.machine;
    this.emit(Op.JumpUnlessBelow, [target, count, bound], () =>
      slots.units(count) >= slots.units(bound) ? target : undefined,
    );
  }

  jumpIfTag(target: Label, slot: Slot, tag: Tag): void {
    const { slots } = this.machine;
    this.emit(Op.JumpIfTag, [target, slot, tag], () => (slots.tag(slot) === tag ? target : undefined));
  }

  jumpUnlessTag(target: Label, slot: Slot, tag: Tag): void {
    const { slots } = this.machine;
    this.emit(Op.JumpUnlessTag, [target, slot, tag], () => (slots.tag(slot) === tag ? undefined : target));
  }

  /** Lets the machine reclaim scratch space here, so only state slots keep their text across it. */
  compact(): void {
    const { machine } = this;
    this.emit(Op.Compact, [], () => {
      const { words } = machine.memory;
      if (words[SCRATCH_TOP >> 2]! > words[SCRATCH_COMPACT_AT >> 2]!) machine.compact();
    });
  }

  /** Loads the program into the machine, and returns its entry. */
  finish(): Label {
    this.halt();
    const entry = new Label();
    entry.address = this.machine.instructions.length;
    for (const [label, index] of this.labels) label.address = entry.address + index;
    this.machine.load(
      this.instructions.map(({ opcode, operands, slowPath, guard }) => ({
        opcode,
        operands: operands.map((operand) => (typeof operand === 'number' ? operand | 0 : addressOf(operand))),
        slowPath,
        guard,
        runs: 0,
        profile: undefined,
        slowRuns: 0,
        compiled: undefined,
        preconditions: undefined,
        distrusted: undefined,
      })),
    );
    return entry;
  }

  private jumpOnRange(within: boolean, operands: Operands<Signatures['JumpIfBetween'], Label>): void {
    const { slots } = this.machine;
    const [target, count, lowest, highest] = operands;
    this.emit(within ? Op.JumpIfBetween : Op.JumpUnlessBetween, operands, () =>
      (slots.units(count) >= lowest && slots.units(count) <= highest) === within ? target : undefined,
    );
  }
}

function addressOf(label: Label): number {
  if (label.address < 0) throw new Error('a jump has no target');
  return label.address;
}
