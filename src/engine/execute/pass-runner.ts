import { joinBytes } from '../../formats/read/bytes';
import type { OpenInput } from '../../formats/read/reader';
import type { Instance } from '../codegen/instance';
import type { Program } from '../codegen/programs';
import type { OutputFiles, OutputBatch } from './output-files';

/** Slices this small stay in the processor's cache together with what is made of them. */
const LARGEST_SLICE = 256 * 1024;
const FIRST_SLICE = 16 * 1024;
/** Slices shrink if small records make large ones, to keep what one makes near this. */
const OUTPUT_PER_SLICE = 2 * 1024 * 1024;

/** Empties the buffers. The bytes are good until the machine runs again. */
export function takeOutputBatch({ writers, run }: Instance): OutputBatch {
  const rejected = run.rejected.splice(0);
  return {
    outputs: writers.map((writer) => writer.take()),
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
    /** Absent if what the pass makes is thrown away. */
    private readonly files: Pick<OutputFiles, 'write' | 'end'> | undefined,
    private readonly onProgress: () => void,
    private readonly fixedSlice?: number,
  ) {
    // Threads hand their state slots to one another, so a run must not add any.
    if (fixedSlice) Object.freeze(instance.machine.slots.kept);
  }

  /** Whether the output is known to be not much larger than the input, so that a large chunk can be run at once. */
  get hasLowExpansion(): boolean {
    return this.slice === LARGEST_SLICE || this.fixedSlice !== undefined;
  }

  async read(input: OpenInput): Promise<void> {
    for await (const chunk of input.chunks) {
      await this.feed(chunk);
      this.onProgress();
    }
    await this.finish();
  }

  async feed(chunk: Uint8Array): Promise<void> {
    for (let start = 0; start < chunk.length;) {
      const slice = chunk.subarray(start, start + (this.fixedSlice ?? this.slice));
      start += slice.length;
      this.instance.reader.feed(slice, false);
      const made = await this.proceed();
      this.slice = Math.max(
        1024,
        Math.min(
          LARGEST_SLICE,
          4 * this.slice,
          Math.floor((OUTPUT_PER_SLICE * Math.max(slice.length, 1024)) / (made + 1)),
        ),
      );
    }
  }

  async finish(): Promise<void> {
    this.instance.run.hasEnded = true;
    this.instance.reader.feed(new Uint8Array(0), true);
    await this.proceed();
  }

  /** Runs until the program ends or wants more input. It returns how many bytes it made. */
  async proceed(): Promise<number> {
    const { instance, program, files } = this;
    const { machine, run } = instance;
    let made = 0;
    for (let suspended = startAt(instance, program, this.wait); ; suspended = machine.resume()) {
      const { pause } = run;
      run.pause = undefined;
      if (suspended && !pause) this.wait = waitOf(instance, program);
      const batch = takeOutputBatch(instance);
      for (const bytes of batch.outputs) made += bytes.length;
      await files?.write(batch, run.part);
      if (pause === 'part-ended') await files?.end(program.pass.sorted!.index, run.part);
      if (!pause) return made;
      this.onProgress();
    }
  }
}

export function startAt({ machine }: Instance, program: Program, wait: number | undefined): boolean {
  return machine.start(wait === undefined ? program.entry : program.waits[wait]!);
}

/** Which of its places a program that wants more input is waiting at. */
export function waitOf({ machine }: Instance, program: Program): number {
  return program.waits.findLastIndex((label) => label.address <= machine.resumesAt);
}
