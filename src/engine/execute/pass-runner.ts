import { joinBytes } from '../../formats/read/bytes';
import type { OpenInput } from '../../formats/read/reader';
import type { Instance } from '../codegen/instance';
import type { Program } from '../codegen/programs';
import type { BatchSink } from './batch-sink';
import type { OutputBatch } from './output-files';

/** Smaller slices would stay in the processor's cache, but their turns through JavaScript cost more than that saves. */
const LARGEST_SLICE = 1024 * 1024;
/** From this size on, a slice shows that its output is not much larger than itself. */
export const STEADY_SLICE = 256 * 1024;
const FIRST_SLICE = 16 * 1024;
/** Slices shrink if small records make large ones, to keep what one makes near this. */
const OUTPUT_PER_SLICE = 2 * 1024 * 1024;

/** Empties the buffers. Until an output is sorted, its bytes are entries for its sorter. The bytes are good until the machine runs again. */
export function takeOutputBatch({ writers, sortEntries, run }: Instance): OutputBatch {
  const rejected = run.rejected.splice(0);
  return {
    outputs: writers.map((writer, index) => (sortEntries[index]?.length ? sortEntries[index] : writer).take()),
    rejected: rejected.length > 1 ? [joinBytes(rejected)] : rejected,
  };
}

/** Runs one program in this thread, and writes out what it makes. */
export class PassRunner {
  /** The place where the program waits for input, once it has started. */
  wait: number | undefined;
  private slice = FIRST_SLICE;

  constructor(
    readonly instance: Instance,
    readonly program: Program,
    private readonly files: BatchSink,
    private readonly onProgress: () => void,
    private readonly fixedSlice?: number,
  ) {
    // Threads hand their state slots to one another, so a run must not add any.
    if (fixedSlice) Object.freeze(instance.machine.slots.kept);
  }

  /** Whether a large chunk can be run at once, or by another thread: its output is not much larger than itself. */
  get isSteady(): boolean {
    return this.slice >= STEADY_SLICE || this.fixedSlice !== undefined;
  }

  /** An observer keeps much for each record until the slice ends. */
  protected get largestSlice(): number {
    return this.instance.plan.observer ? STEADY_SLICE : LARGEST_SLICE;
  }

  /** For a runner that can go on after a fault: returns what takes back all that is run from now on. */
  markUndo(): (() => void) | undefined {
    return undefined;
  }

  async read(chunks: OpenInput['chunks']): Promise<void> {
    for await (const chunk of chunks) {
      await this.feed(chunk);
      this.onProgress();
    }
    await this.finish();
  }

  async feed(chunk: Uint8Array): Promise<void> {
    for (let start = 0; start < chunk.length;) {
      const slice = chunk.subarray(start, start + (this.fixedSlice ?? this.slice));
      start += slice.length;
      const made = await this.proceed(this.run(slice, false));
      this.slice = Math.max(
        1024,
        Math.min(
          this.largestSlice,
          4 * this.slice,
          Math.floor((OUTPUT_PER_SLICE * Math.max(slice.length, 1024)) / (made + 1)),
        ),
      );
    }
  }

  async finish(): Promise<void> {
    this.instance.run.hasEnded = true;
    await this.proceed(this.run(new Uint8Array(0), true));
  }

  /** Runs until the program ends or wants more input. It returns how many bytes it made. */
  async proceed(isSuspended: boolean = startAt(this.instance, this.program, this.wait)): Promise<number> {
    const { instance, program, files } = this;
    const { machine, run } = instance;
    let made = 0;
    for (let suspended = isSuspended; ; suspended = machine.resume()) {
      const { pause } = run;
      run.pause = undefined;
      if (suspended && !pause) this.noteWait(program);
      const batch = takeOutputBatch(instance);
      for (const bytes of batch.outputs) made += bytes.length;
      await files.write(batch, run.parts);
      if (pause === 'part-ended') await files.end(run.endedOutput, run.parts[run.endedOutput]);
      if (!pause) return made;
      this.onProgress();
    }
  }

  /** Starts on more input. True if the program suspended itself. */
  protected run(bytes: Uint8Array, last: boolean): boolean {
    this.instance.reader.feed(bytes, last);
    return startAt(this.instance, this.program, this.wait);
  }

  protected noteWait(program: Program): void {
    this.wait = waitOf(this.instance, program);
  }
}

export function startAt({ machine }: Instance, program: Program, wait: number | undefined): boolean {
  return machine.start(wait === undefined ? program.entry : program.waits[wait]!);
}

/** Which of its places a program that wants more input is waiting at. */
export function waitOf({ machine }: Instance, program: Program): number {
  return program.waits.findLastIndex((label) => label.address <= machine.resumesAt);
}
