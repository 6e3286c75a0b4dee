import type { Fault } from '../base/diagnostics/fault';
import type { Facts } from './compiler/facts';
import type { Profile } from './compiler/profile';
import type { Answer } from './kernel/shared/memory-map';
import type { Opcode, OpcodeName } from './opcodes';
import type { Slot } from './slots';

/** A place in a program. Its address is known once the program is finished. */
export class Label {
  address = -1;
}

// What a slow path may answer, besides an address to go on from.
export const SUSPEND_AND_REPEAT = -1;
export const SUSPEND_AND_GO_ON = -2;
export const HALT = -3;

/** What an instruction means. It returns nothing to go on, a label to jump, or an answer; bad data throws a `Fault`. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most paths have no return statement
export type SlowPath = () => Label | number | void;

/** Gives faults their place. If `fail` returns rather than throws, the program goes on at `exit`. */
export interface Guard {
  fail(fault: Fault): void;
  /** For a fault that the template tolerates, such as a truncation. */
  warn(fault: Fault): void;
  /** Where the fast path counts the truncations that it makes by itself. */
  truncations?(): Slot;
  exit: Label;
}

export interface Instruction {
  readonly opcode: Opcode;
  /** A label is given as its address. */
  readonly operands: readonly number[];
  readonly slowPath: SlowPath;
  readonly guard: Guard | undefined;
  /** How often it was interpreted. */
  runs: number;
  /** What it was given then. */
  profile: Profile | undefined;
  /** How often its slow path has run, interpreted or not. */
  slowRuns: number;
  /** The generated function that holds it, if there is one yet, and what its code there relies on. */
  compiled: CompiledCode | undefined;
  preconditions: Facts | undefined;
  /** The words of memory that such code has relied on in vain. */
  distrusted: Set<number> | undefined;
}

/** The kernel's exports. */
export type KernelRoutines = { [Name in OpcodeName]?: (...operands: number[]) => Answer };

/** Runs from an address, and returns the first that it has no code for or cannot enter, or a slow path's answer. */
export type CompiledCode = (address: number) => number;
