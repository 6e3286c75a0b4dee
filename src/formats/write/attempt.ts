import { Fault } from '../../base/diagnostics/fault';
import type { Assembler } from '../../vm/assembler';

/** Tries a slow path ahead of time. If it faults there is no result, and the fault is left for the run to raise. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** Text of the template's that cannot be written is a fault only once it is due, and then has a place like any other. */
export function emitOrDefer(code: Assembler, emit: () => void): void {
  try {
    emit();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    code.slow(() => {
      throw error;
    });
  }
}
