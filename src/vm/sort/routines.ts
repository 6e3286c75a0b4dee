import { kernelModule } from '../machine';
import type { Memory } from '../memory';

/** See `sort.ts` and `merge.ts` in `kernel/entries`. */
export interface SortRoutines {
  countEntries(start: number, end: number): number;
  indexEntries(start: number, end: number, index: number, stack: number): number;
  longestEntry(start: number, end: number): number;
  sortItems(bottom: number, stack: number, spare: number): number;
  copyEntries(items: number, target: number, end: number): number;
  findSpentRun(runs: number, count: number): number;
  mergeRuns(runs: number, count: number, target: number, end: number): number;
}

export function sortRoutines({ pages }: Memory): SortRoutines {
  return new WebAssembly.Instance(kernelModule(), { env: { memory: pages } }).exports as unknown as SortRoutines;
}
