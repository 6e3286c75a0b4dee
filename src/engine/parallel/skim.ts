import { SystemError } from '../../base/diagnostics/errors';
import type { Engine } from '../engine';
import { startAt, waitOf } from '../execute/pass-runner';
import type { Task } from './task';

export function disagreement(message: string): SystemError {
  return new SystemError([{ severity: 'error', code: 'thread-failed', message, hint: 'run again with --threads 1' }]);
}

/** The next stretch starts where the skim stopped, so a writer that stopped elsewhere would lose or repeat a record. */
export function checkSameStop(skimmed: number | undefined, written: number): void {
  if (skimmed !== undefined && skimmed !== written) throw disagreement('two threads disagree on where a record ends');
}

/** Goes over a stretch that someone else writes, keeping up only the machine's state. */
export class Skim {
  /** Where each tape was at the start. */
  readonly tapeStarts: Map<number, number>;
  /** The bytes fed that made no whole record. Unknown after a fault. */
  uncut: number | undefined;
  private readonly start: Omit<Task, 'tapes'>;

  /** `wait` is where the program waits for input, unless it has not started. */
  constructor(
    private readonly engine: Engine,
    public wait: number | undefined,
  ) {
    const { machine, run } = engine.instance;
    this.start = { state: machine.save(), wait };
    this.tapeStarts = new Map([...run.tapes].map(([number, tape]) => [number, tape.position]));
  }

  feed(bytes: Uint8Array): void {
    const { instance, skim } = this.engine;
    this.uncut = undefined;
    instance.reader.feed(bytes, false);
    startAt(instance, skim!, this.wait);
    this.wait = waitOf(instance, skim!);
    this.uncut = instance.reader.pending().length;
  }

  /** The task of writing what was fed; with `toTheEnd`, also the end of the file. */
  task(toTheEnd: boolean = false): Task {
    const tapes = [...this.engine.instance.run.tapes].map(([number, tape]): Task['tapes'][number] => [
      number,
      tape.excerpt(this.tapeStarts.get(number) ?? 0, toTheEnd ? tape.size : tape.position),
    ]);
    return { ...this.start, tapes };
  }
}
