import { kernelModule } from '../machine';
import type { Memory } from '../memory';

/** See `kernel/entries/sort.ts`. */
export interface SortRoutines {
  countEntries(start: number, end: number): number;
  indexEntries(start: number, end: number, index: number, stack: number): number;
  sortItems(bottom: number, stack: number, spare: number): number;
  copyEntries(items: number, target: number, end: number): number;
  sinkRun(heap: number, count: number, place: number): void;
  mergeRuns(heap: number, count: number, target: number, end: number): number;
}

export function sortRoutines({ pages }: Memory): SortRoutines {
  return new WebAssembly.Instance(kernelModule(), { env: { memory: pages } }).exports as unknown as SortRoutines;
}
