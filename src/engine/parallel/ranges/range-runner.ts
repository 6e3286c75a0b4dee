import { joinBytes, NO_BYTES } from '../../../formats/read/bytes';
import type { Storage } from '../../../base/storage/spool';
import type { Program } from '../../codegen/programs';
import { returnEngine, takeEngine, type Engine } from '../../engine';
import { NOWHERE, type BatchSink } from '../../execute/batch-sink';
import { PassRunner } from '../../execute/pass-runner';
import { RunState } from '../../execute/run-state';
import type { Plan } from '../../plan/plan-types';
import type { RangeOrder, RangeStore, Split } from './orders';
import { restoreSlots, saveSlots, type RangeState } from './state';

/** Small enough that what one slice makes is no burden, even where small records make large ones. */
const SLICE = 128 * 1024;

/** What each step for an input works with. */
export interface RangeContext {
  plan: Plan;
  split: Split;
  store: RangeStore;
  storage: Storage;
}

/** Runs one program over parts of the input. Fed the same part from the same state, all programs stop at the same record. */
export class RangeRunner {
  readonly engine: Engine;
  private readonly program: Program;
  private runner!: PassRunner;
  /** The bytes that each spill file has of the range's own entries. */
  private owned: number[] = [];

  /** With no `pass`, it writes to `sink`. */
  constructor(
    private readonly context: RangeContext,
    pass: number | undefined,
    private readonly sink: BatchSink = NOWHERE,
  ) {
    const { plan, split } = context;
    const { settings: _settings, ...setup } = split.setup;
    const { programs, prescan } = (this.engine = takeEngine(plan, setup));
    this.program = pass === undefined ? programs.at(-1)! : [...programs.slice(0, -1), prescan!][pass]!;
  }

  /** Forgets all that was run, and takes up `state` at `position`. */
  async restore(state: RangeState, position: number, parts: RangeOrder['spills']): Promise<void> {
    const { split, store, storage } = this.context;
    const { instance } = this.engine;
    instance.run = new RunState(split.setup.settings, storage);
    instance.reader.start(1);
    restoreSlots(instance, state.slots);
    instance.tallies.reset();
    for (const writer of instance.writers) writer.take();
    this.owned = [...instance.spills.values()].map((spill, index) => {
      const part = parts[index];
      if (!part) return Infinity;
      const own = store.read(`spills-${part.scan}`)[index]!;
      spill.load(joinBytes([own, part.following]).subarray(state.readAhead[index]));
      return own.length - state.readAhead[index]!;
    });
    instance.reader.feed(state.uncut > 0 ? await store.input(position - state.uncut, position) : NO_BYTES, false);
    this.runner = new PassRunner(instance, this.program, this.sink, () => undefined);
    this.runner.wait = state.wait;
  }

  /** `watch` is shown the bytes first. */
  async feed(start: number, end: number, watch?: (bytes: Uint8Array) => void): Promise<void> {
    for (let position = start; position < end; position += SLICE) {
      const bytes = await this.context.store.input(position, Math.min(end, position + SLICE));
      watch?.(bytes);
      this.engine.instance.reader.feed(bytes, false);
      await this.runner.proceed();
    }
  }

  finish(): Promise<void> {
    return this.runner.finish();
  }

  /** With `isEnd`, the spill files are counted from the next range's entries. */
  save(isEnd: boolean): RangeState {
    const { instance } = this.engine;
    const readAhead = [...instance.spills.values()].map(({ position }, index) =>
      Math.max(0, isEnd ? position - this.owned[index]! : position),
    );
    return { slots: saveSlots(instance), wait: this.runner.wait, uncut: instance.reader.pending().length, readAhead };
  }

  close(): void {
    returnEngine(this.engine);
  }
}
