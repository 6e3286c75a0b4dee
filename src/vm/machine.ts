// Runs programs. At first it interprets: an instruction tries its routine in the kernel, and then its slow path. Once a
// program has run for a while, the instructions that were used are compiled to WebAssembly, which does the same after
// its inline code.
import { Fault } from '../base/diagnostics/fault';
import { compile } from './compiler/compile';
import { brokenFacts } from './compiler/facts';
import { Profile } from './compiler/profile';
import {
  HALT,
  SUSPEND_AND_GO_ON,
  SUSPEND_AND_REPEAT,
  type Instruction,
  type Label,
  type KernelRoutines,
} from './instruction';
import { Answer, STACK_START, STACK_TOP, Tag } from './kernel/shared/memory-map';
import { KERNEL } from './kernel.generated';
import { Memory } from './memory';
import { jumps, Op } from './opcodes';
import { Packer } from './packing';
import { Slots } from './slots';

export { Label, type Guard, type SlowPath } from './instruction';

/** Compiling all again costs about as much as this many turns through JavaScript, since the new code is optimised anew. */
const RECOMPILE_AFTER = 500_000;
/** The turns that interpreting an instruction is worth. */
const INTERPRETING_COST = 8;
/** Each instruction that comes into use adds to the cost of compiling, and so adds this share to the warm-up. */
const WARM_UP_SHARE = 1 / 160;

let compiledKernel: WebAssembly.Module | undefined;

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  // Node's own decoder saves milliseconds at every start. A browser has none.
  const native = (globalThis as Partial<typeof globalThis>).Buffer;
  return native ? native.from(text, 'base64') : Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** The routines that generated code calls. The module is immutable, so machines and threads share it. */
export function kernelModule(): WebAssembly.Module {
  return (compiledKernel ??= new WebAssembly.Module(fromBase64(KERNEL)));
}

/** The addresses of one program's instructions, and when it is next compiled. */
interface Program {
  start: number;
  end: number;
  /** How many more instructions may run uncompiled, before those that have are compiled. */
  credit: number;
  compilations: number;
  /** How many more turns through JavaScript there may be, before all is compiled again as one. */
  patience: number;
  /** Whether that would give better code. */
  isStale: boolean;
}

export class Machine {
  /** The instructions that a program runs before it is first compiled. With 0, as in tests, all is compiled at once. */
  static warmUp = 8000;

  readonly memory = new Memory();
  readonly slots = new Slots(this.memory);
  readonly packer = new Packer(this.memory);
  /** Those of all programs. An instruction's address is its index. */
  readonly instructions: Instruction[] = [];
  /** The address of the instruction that `resume` would go on from. */
  resumesAt = 0;
  private readonly programs: Program[] = [];
  private readonly routines: KernelRoutines;
  private running: Instruction | undefined;

  /** With `fastPath` off every instruction takes its slow path, which tests use as the oracle. */
  constructor(
    readonly fastPath: boolean = true,
    kernel: WebAssembly.Module = kernelModule(),
  ) {
    const imports = { env: { memory: this.memory.pages } };
    this.routines = fastPath ? (new WebAssembly.Instance(kernel, imports).exports as KernelRoutines) : {};
  }

  /** How often each instruction has taken its slow path. */
  get slowRuns(): number[] {
    return this.instructions.map((instruction) => instruction.slowRuns);
  }

  /** Adds a program after the others. */
  load(instructions: readonly Instruction[]): void {
    const start = this.instructions.length;
    const end = start + instructions.length;
    const program = { start, end, credit: Machine.warmUp, compilations: 0, patience: RECOMPILE_AFTER, isStale: false };
    for (const instruction of instructions) {
      this.instructions.push(instruction);
      this.programs.push(program);
    }
  }

  /** The addresses of the program that holds a label. */
  addressesOf({ address }: Pick<Label, 'address'>): number[] {
    const { start, end } = this.programs[address]!;
    return Array.from({ length: end - start }, (_, index) => start + index);
  }

  /** Runs a program. True if it suspended itself, and can be resumed. */
  start(entry: Label): boolean {
    this.memory.words[STACK_TOP >> 2] = STACK_START;
    return this.run(entry.address);
  }

  resume(): boolean {
    return this.run(this.resumesAt);
  }

  /** Reports a tolerated fault of the slow path that is running. */
  warn(fault: Fault): void {
    this.running?.guard?.warn(fault);
  }

  save(): Uint8Array {
    return this.packer.pack(this.slots.kept).slice();
  }

  restore(state: Uint8Array): void {
    this.memory.resetScratch(state.length);
    this.packer.unpack(this.slots.kept, state);
  }

  /** Reclaims scratch space, and moves the text of state slots out of the input buffer. Other slots' text is lost. */
  compact(): void {
    this.restore(this.packer.pack(this.slots.kept));
  }

  reset(): void {
    for (const slot of this.slots.kept) this.slots.setWords(slot, 0, 0, 0, Tag.Empty);
    this.memory.resetScratch(0);
  }

  private run(start: number): boolean {
    let address = start;
    while (address >= 0) address = this.fastPath ? this.takeTurn(address) : this.interpret(address);
    return address !== HALT;
  }

  private takeTurn(address: number): number {
    const instruction = this.instructions[address]!;
    const program = this.programs[address]!;
    this.compileIfDue(program, instruction);
    const { compiled } = instruction;
    if (!compiled) return this.interpret(address);
    const next = compiled(address);
    if (next < 0 || this.instructions[next]!.compiled !== compiled) return next;
    // It has code for that address, but a value is not of the kind that the code was made for.
    const refused = this.instructions[next]!;
    for (const word of brokenFacts(this.memory, refused.preconditions!)) (refused.distrusted ??= new Set()).add(word);
    program.isStale = true;
    program.patience -= INTERPRETING_COST;
    return this.interpret(next);
  }

  private interpret(address: number): number {
    const instruction = this.instructions[address]!;
    const { opcode, operands } = instruction;
    instruction.runs++;
    const routine = this.routines[opcode.name];
    const answer = routine?.(...(jumps(opcode) ? operands.slice(1) : operands));
    const next = answer === Answer.GoOn ? address + 1 : answer === Answer.Jump ? operands[0]! : this.step(address);
    if ((routine || opcode === Op.Copy) && next >= 0)
      (instruction.profile ??= new Profile(instruction)).observe(this.memory);
    return next;
  }

  /** Takes one instruction's slow path, and returns the next address or a reason to stop. */
  private step(address: number): number {
    const instruction = this.instructions[address]!;
    this.running = instruction;
    instruction.slowRuns++;
    try {
      const answer = instruction.slowPath() ?? address + 1;
      if (typeof answer === 'object') return answer.address;
      if (answer === SUSPEND_AND_REPEAT) this.resumesAt = address;
      if (answer === SUSPEND_AND_GO_ON) this.resumesAt = address + 1;
      return answer;
    } catch (error) {
      if (!(error instanceof Fault) || !instruction.guard) throw error;
      instruction.guard.fail(error);
      return instruction.guard.exit.address;
    }
  }

  private compileIfDue(program: Program, { compiled, runs }: Instruction): void {
    const isEager = Machine.warmUp === 0;
    if (!compiled) program.credit += runs === 0 ? Machine.warmUp * WARM_UP_SHARE : -1;
    const isWhole = program.isStale && --program.patience <= 0;
    if (!isWhole && (compiled || (!isEager && program.credit > 0))) return;
    program.isStale = !isWhole && program.compilations > 0;
    program.credit = Machine.warmUp * ++program.compilations;
    if (isWhole) program.patience = RECOMPILE_AFTER * program.compilations;
    this.compile(
      this.addressesOf({ address: program.start }).filter((address) => {
        const instruction = this.instructions[address]!;
        return instruction.compiled ? isWhole : isEager || instruction.runs > 0;
      }),
    );
  }

  private compile(addresses: number[]): void {
    const { bytes, segments } = compile(this, addresses, this.routines);
    const host = { step: (address: number) => this.step(address) };
    const imports = { env: { memory: this.memory.pages }, kernel: this.routines, host };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports);
    segments.forEach((segment, index) => {
      for (const [address, preconditions] of segment)
        Object.assign(this.instructions[address]!, { compiled: exports[index], preconditions });
    });
  }
}
