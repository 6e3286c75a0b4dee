import { Fault } from '../diagnostics/fault';

/** Tries a general route ahead of time. If it faults there is no result, and the fault is left for the run to raise. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
