import { SystemError } from '../../base/diagnostics/errors';
import type { Engine } from '../engine';
import { startAt, waitOf } from '../execute/pass-runner';
import type { Task } from './task';

export function disagreement(message: string): SystemError {
  return new SystemError([{ severity: 'error', code: 'thread-failed', message, hint: 'run again with --threads 1' }]);
}

/** The next chunk starts where the prescan stopped, so a writer that stopped elsewhere would lose or repeat a record. */
export function checkSameStop(prescanned: number | undefined, written: number): void {
  if (prescanned !== undefined && prescanned !== written)
    throw disagreement('two threads disagree on where a record ends');
}

/** Goes over a chunk that someone else writes, keeping up only the machine's state. */
export class Prescan {
  /** Where each spill file was at the start. */
  private readonly spillStarts: number[];
  /** The bytes fed that made no whole record. Unknown after a fault. */
  uncut: number | undefined;
  private readonly start: Omit<Task, 'spills'>;

  /** `wait` is where the program waits for input, unless it has not started. */
  constructor(
    private readonly engine: Engine,
    public wait: number | undefined,
  ) {
    const { machine, spills } = engine.instance;
    this.start = { state: machine.save(), wait };
    this.spillStarts = [...spills.values()].map((spill) => spill.position);
  }

  get readsSpills(): boolean {
    return [...this.engine.instance.spills.values()].some((spill) => spill.position < spill.size);
  }

  feed(bytes: Uint8Array): void {
    const { instance, prescan } = this.engine;
    this.uncut = undefined;
    instance.reader.feed(bytes, false);
    startAt(instance, prescan!, this.wait);
    this.wait = waitOf(instance, prescan!);
    this.uncut = instance.reader.pending().length;
  }

  /** The task of writing what was fed. */
  task(): Task {
    const spills = [...this.engine.instance.spills.values()].map((spill, index) =>
      spill.excerpt(this.spillStarts[index]!, spill.position),
    );
    return { ...this.start, spills };
  }
}
