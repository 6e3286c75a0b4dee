import { Fault } from '../base/diagnostics/fault';
import { GO_ON, RESUME_AT, STACK_START, STACK_TOP, Tag } from './kernel/shared/memory-map';
import { KERNEL } from './kernel.generated';
import { Memory } from './memory';
import { Packer } from './packing';
import { Slots, type Slot } from './slots';

/** A place in a program. Its address is known once the program is finished. */
export class Label {
  address = 0;
}

/**
 * What an instruction means. It returns nothing to go on, a label to jump, or one of the `SUSPEND` answers; and it
 * throws a `Fault` for bad data.
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most paths have no return statement
export type SlowPath = () => Label | number | void;

/** Gives faults their place. If `fail` returns rather than throws, the program goes on at `exit`. */
export interface Guard {
  fail(fault: Fault): void;
  /** For a fault that the template tolerates, such as a truncation. */
  warn(fault: Fault): void;
  /** Where the kernel counts the truncations that it makes by itself. */
  truncations?(): Slot;
  exit: Label;
}

let compiled: WebAssembly.Module | undefined;

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  // Node's own decoder saves milliseconds at every start. A browser has none.
  const native = (globalThis as Partial<typeof globalThis>).Buffer;
  return native ? native.from(text, 'base64') : Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** The compiled kernel. It is immutable, so machines and threads share it. */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= new WebAssembly.Module(fromBase64(KERNEL)));
}

/** One instance of the kernel, with its memory and the slow paths of the programs that it holds. */
export class Machine {
  readonly memory = new Memory();
  readonly slots = new Slots(this.memory);
  readonly packer = new Packer(this.memory);
  /** How often each slow path ran: whatever counts once a record has left the fast path. */
  readonly slowRuns: number[] = [];
  private readonly paths: SlowPath[] = [];
  private readonly guards: (Guard | undefined)[] = [];
  private readonly enter: (address: number) => number;
  private running = 0;

  /** With `fastPath` off every instruction takes its slow path, which tests use as the oracle. */
  constructor(
    readonly fastPath: boolean = true,
    module: WebAssembly.Module = kernelModule(),
  ) {
    const imports = { env: { memory: this.memory.pages }, host: { slow: (path: number) => this.slow(path) } };
    this.enter = new WebAssembly.Instance(module, imports).exports.run as (address: number) => number;
  }

  addRoute(path: SlowPath, guard: Guard | undefined): number {
    this.guards.push(guard);
    this.slowRuns.push(0);
    return this.paths.push(path) - 1;
  }

  /** Runs a program. True if it suspended itself, and can be resumed. */
  start(entry: Label): boolean {
    this.memory.words[STACK_TOP >> 2] = STACK_START;
    return this.enter(entry.address) !== 0;
  }

  /** The address of the instruction that `resume` would go on from. */
  get resumesAt(): number {
    return this.memory.words[RESUME_AT >> 2]!;
  }

  resume(): boolean {
    return this.enter(this.resumesAt) !== 0;
  }

  /** Reports a tolerated fault of the slow path that is running. */
  warn(fault: Fault): void {
    this.guards[this.running]?.warn(fault);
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

  private slow(path: number): number {
    this.running = path;
    this.slowRuns[path]!++;
    try {
      const answer = this.paths[path]!();
      return typeof answer === 'object' ? answer.address : (answer ?? GO_ON);
    } catch (error) {
      const guard = this.guards[path];
      if (!(error instanceof Fault) || !guard) throw error;
      guard.fail(error);
      return guard.exit.address;
    }
  }
}
