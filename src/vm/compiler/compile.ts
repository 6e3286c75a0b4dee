// Compiles instructions to a WebAssembly module, with a function for each segment of them.
import type { KernelRoutines } from '../instruction';
import type { Machine } from '../machine';
import { ModuleBuilder } from '../wasm/module-builder';
import type { Facts } from './facts';
import { sampleOf } from './sample';
import { SegmentCompiler } from './segment';

/** The engine's time to optimise a function grows faster than its length. */
const LONGEST_SEGMENT = 400;

/** Inline code takes some 400 bytes an instruction. Past this many, it would not stay in the processor's cache. */
const MOST_INLINED = 1500;
/** Headers and trailers are not worth the time and the memory that optimising inline code takes. */
const FEWEST_RUNS = 3;

export interface Compilation {
  bytes: Uint8Array<ArrayBuffer>;
  /** For each exported function: the addresses that it has code for, and what that code relies on. */
  segments: Map<number, Facts>[];
}

/** The addresses must be in order. */
export function compile(machine: Machine, addresses: number[], routines: KernelRoutines): Compilation {
  const module = new ModuleBuilder();
  const runsOf = (address: number): number => machine.instructions[address]!.runs;
  const byRuns = addresses.toSorted((first, second) => runsOf(second) - runsOf(first)).slice(0, MOST_INLINED);
  const inlined = new Set(byRuns.filter((address) => runsOf(address) >= Math.min(FEWEST_RUNS, runsOf(byRuns[0]!))));
  const sample = sampleOf(machine);
  const segments = segmentsOf(addresses, runsOf).map((segment) =>
    new SegmentCompiler(machine, module, routines, inlined, sample).compile(segment),
  );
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
