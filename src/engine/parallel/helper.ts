import { DataError } from '../../base/diagnostics/errors';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import { takeEngine, type Engine } from '../engine';
import { startAt, takeOutputBatch } from '../execute/pass-runner';
import type { Plan } from '../plan/plan-types';
import { RunState } from '../execute/run-state';
import type { HelperSetup, Task, TaskResult } from './task';

/** Writes the chunks that another thread hands over. */
export class Helper {
  private readonly engine: Engine;

  constructor(plan: Plan, { settings, ...setup }: HelperSetup, kernel?: WebAssembly.Module) {
    this.engine = takeEngine(plan, setup, kernel);
    this.engine.instance.run = new RunState(settings, createMemoryStorage());
    this.engine.instance.reader.start(1);
  }

  /** The engine, in the state in which the task starts. */
  private takeOver({ state, spills }: Task): Engine {
    const { machine, reader, tallies } = this.engine.instance;
    reader.dropPending();
    machine.restore(state);
    tallies.reset();
    [...this.engine.instance.spills.values()].forEach((spill, index) => spill.load(spills[index]!));
    return this.engine;
  }

  /** The result's bytes are good until the next call. Null means that the chunk has a fault. */
  perform(task: Task, input: Uint8Array): TaskResult | null {
    const { instance, programs } = this.takeOver(task);
    const { reader, tallies, run } = instance;
    reader.feed(input, false);
    try {
      startAt(instance, programs.at(-1)!, task.wait);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      takeOutputBatch(instance);
      return null;
    }
    const uncut = reader.pending().length;
    return { uncut, totals: tallies.read(), warnings: run.warnings.take(), ...takeOutputBatch(instance) };
  }
}
