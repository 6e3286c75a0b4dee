// Compiles instructions to WebAssembly. A segment of them becomes one function of this shape:
//
//   loop:  go to the code of the instruction at `address`, or return the address if it is not here
//     each instruction in turn:  its inline form;  if that declines, its kernel routine;  if that does, go to slow
//     slow:  address = host.step(address), and loop
//
// Values stay in their slots, and every form checks what it finds there. So any instruction can be entered from
// anywhere, and a value that takes the slow path costs nothing after it.
import type { KernelRoutines } from '../instruction';
import { Answer } from '../kernel/shared/memory-map';
import type { Machine } from '../machine';
import { jumps } from '../opcodes';
import { i32, ValueType, type I32 } from '../wasm/expressions';
import { FunctionBuilder, type BlockScope } from '../wasm/function-builder';
import { ModuleBuilder } from '../wasm/module-builder';
import { Form, type InlineForms, type Inlined } from './form';
import { CONTROL_FORMS } from './forms/control';
import { CUT_FORMS } from './forms/cut';
import { FORMULA_FORMS } from './forms/formula';
import { READ_FORMS } from './forms/read';
import { WRITE_FORMS } from './forms/write';

/** The engine's time to optimise a function grows faster than its length. */
const LONGEST_SEGMENT = 400;

/** Inline code takes some 400 bytes an instruction. Past this many, it would not stay in the processor's cache. */
const MOST_INLINED = 1500;
/** Headers and trailers are not worth the time and the memory that optimising inline code takes. */
const FEWEST_RUNS = 3;

export const INLINE_FORMS: InlineForms = {
  ...CONTROL_FORMS,
  ...FORMULA_FORMS,
  ...CUT_FORMS,
  ...READ_FORMS,
  ...WRITE_FORMS,
};

export interface Compilation {
  bytes: Uint8Array<ArrayBuffer>;
  /** The addresses that each exported function has code for. */
  segments: number[][];
}

/** The addresses must be in order. */
export function compile(machine: Machine, addresses: number[], routines: KernelRoutines): Compilation {
  const module = new ModuleBuilder();
  const runsOf = (address: number): number => machine.instructions[address]!.runs;
  const segments = segmentsOf(addresses, runsOf);
  const byRuns = addresses.toSorted((first, second) => runsOf(second) - runsOf(first)).slice(0, MOST_INLINED);
  const inlined = new Set(byRuns.filter((address) => runsOf(address) >= Math.min(FEWEST_RUNS, runsOf(byRuns[0]!))));
  for (const segment of segments) module.add(new SegmentCompiler(machine, module, routines, inlined).compile(segment));
  return { bytes: module.finish(), segments };
}

/** Going from one segment to another costs a call from JavaScript, so each ends where the code has run least. */
function segmentsOf(addresses: number[], runsOf: (address: number) => number): number[][] {
  const segments: number[][] = [];
  let start = 0;
  while (addresses.length - start > LONGEST_SEGMENT) {
    let end = start + LONGEST_SEGMENT;
    for (let index = end; index > start + LONGEST_SEGMENT / 4; index--) {
      if (runsOf(addresses[index]!) < runsOf(addresses[end]!)) end = index;
    }
    segments.push(addresses.slice(start, end));
    start = end;
  }
  return [...segments, addresses.slice(start)];
}

export class SegmentCompiler {
  readonly code = new FunctionBuilder();
  /** For each instruction still to come, the block that ends where its code starts. */
  private readonly ahead = new Map<number, BlockScope>();
  private dispatch!: BlockScope;
  private slow!: BlockScope;

  constructor(
    readonly machine: Machine,
    private readonly module: ModuleBuilder,
    private readonly routines: KernelRoutines,
    private readonly inlined: ReadonlySet<number>,
  ) {}

  compile(addresses: number[]): Uint8Array {
    const { code, ahead } = this;
    const last = addresses.at(-1)!;
    code.block((leave) => {
      code.loop((dispatch) => {
        this.dispatch = dispatch;
        code.block((slow) => {
          this.slow = slow;
          for (const address of addresses.toReversed()) ahead.set(address, code.begin());
          // With the table in this order, V8 lays out the instructions as they run, and all that is rare after them.
          const table = Array.from(
            { length: last - addresses[0]! + 1 },
            (_, index) => ahead.get(last - index) ?? leave,
          );
          code.branchByIndex(i32.sub(last, code.parameter), table, leave);
          for (const address of addresses) {
            code.end();
            ahead.delete(address);
            this.compileInstruction(address);
          }
        });
        this.jumpTo(this.module.call('host', 'step', [code.parameter]));
      });
    });
    return code.finish(code.parameter);
  }

  jump(target: number): void {
    const scope = this.ahead.get(target);
    if (scope) this.code.branch(scope);
    else this.jumpTo(target);
  }

  jumpIf(condition: I32, target: number): void {
    const scope = this.ahead.get(target);
    if (scope) this.code.branchIf(condition, scope);
    else this.code.when(condition, () => this.jumpTo(target));
  }

  /** Jumps to any address, by way of the table. */
  jumpTo(address: I32): void {
    this.code.set(this.code.parameter, address);
    this.code.branch(this.dispatch);
  }

  private compileInstruction(address: number): void {
    const { code } = this;
    const { opcode, operands } = this.machine.instructions[address]!;
    const inline = INLINE_FORMS[opcode.name] as ((form: Form, ...operands: number[]) => Inlined) | undefined;
    code.releaseLocals();
    let isInline = false;
    code.block((declined) => {
      if (!inline || (opcode.name in this.routines && !this.inlined.has(address))) return;
      isInline = inline(new Form(this, address, declined), ...operands) !== false;
      if (isInline) this.jump(address + 1);
    });
    if (opcode.name in this.routines) this.callRoutine(address, isInline);
    code.set(code.parameter, address);
    code.branch(this.slow);
  }

  private callRoutine(address: number, isRare: boolean): void {
    const { code } = this;
    const { opcode, operands } = this.machine.instructions[address]!;
    const answer = code.let(
      ValueType.I32,
      this.module.call('kernel', opcode.name, operands.slice(Number(jumps(opcode)))),
    );
    // Code that goes on by way of the table is laid out apart, and leaves the usual path straight.
    const goOn = (condition: I32, target: number): void =>
      isRare ? code.when(condition, () => this.jumpTo(target)) : this.jumpIf(condition, target);
    if (jumps(opcode)) goOn(i32.eq(answer, Answer.Jump), operands[0]!);
    code.block((declined) => {
      code.branchIf(i32.eqz(answer), declined);
      if (isRare) this.jumpTo(address + 1);
      else this.jump(address + 1);
    });
  }
}
