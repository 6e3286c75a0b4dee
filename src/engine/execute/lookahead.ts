// Gathers the totals of small groups in the same pass that writes them. The gathering program runs a little ahead, and
// the input is held until every group that has started in it has ended.
import { DataError } from '../../base/diagnostics/errors';
import type { Spool } from '../../base/storage/spool';
import type { Instance } from '../codegen/instance';
import type { Program } from '../codegen/programs';
import { NOWHERE } from './batch-sink';
import { ByteQueue } from './byte-queue';
import { checkpointOf, restoreCheckpoint, worthFeeding, type Checkpoint } from './checkpoint';
import { PassRunner } from './pass-runner';
import { readBack } from './rereading';

/** A group that is larger than this is left to a pass of its own. */
const MOST_HELD = 4 * 1024 * 1024;
const LARGEST_STEP = 512 * 1024;

type Chunks = AsyncIterable<Uint8Array>;

export interface LookaheadInput {
  chunks: Chunks;
  /** The same bytes once more, unless the input is a stream. */
  reopen: (() => Promise<Chunks>) | undefined;
  /** For while no bytes are given out. */
  onProgress(): void;
  slice: number | undefined;
}

/** A place between two records, and how often each scope had started or ended by then. */
interface Mark {
  position: number;
  boundaries: number[];
}

async function* inSteps(chunks: Chunks, step: number): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks)
    for (let start = 0; start < chunk.length; start += step) yield chunk.subarray(start, start + step);
}

async function* after(chunks: Chunks, skipped: number): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if (chunk.length > skipped) yield chunk.subarray(skipped);
    skipped = Math.max(0, skipped - chunk.length);
  }
}

export class Lookahead {
  /** Whether a large group made it go through the input twice after all. */
  hasReadTwice = false;
  private readonly runner: PassRunner;
  private readonly steps: AsyncGenerator<Uint8Array>;
  private readonly held = new ByteQueue();
  private marks: Mark[] = [];
  private checkpoint: Checkpoint;
  /** The bytes that the gathering program was fed, and those that were given out. */
  private fed = 0;
  private given = 0;
  private hasEnded = false;
  private failure: unknown;

  /** The machine must be ready for a pass. */
  constructor(
    private readonly instance: Instance,
    gather: Program,
    private readonly input: LookaheadInput,
  ) {
    this.runner = new PassRunner(instance, gather, NOWHERE, () => undefined, input.slice);
    this.steps = inSteps(input.chunks, input.slice ?? LARGEST_STEP);
    this.checkpoint = checkpointOf(instance);
  }

  /** Gives `write` the input, each chunk once its totals are on the spill files. */
  async lead<Result>(write: (chunks: Chunks) => Promise<Result>): Promise<Result> {
    try {
      const result = await write(this.chunks());
      return result;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      // A fault in gathering comes first wherever it lies, so that the fault shown does not depend on the chunks.
      if (!this.failure) await this.gatherRest(() => this.instance.spills.forEach((spill) => spill.clear()));
      throw this.failure ?? error;
    } finally {
      await this.steps.return(undefined);
    }
  }

  private async *chunks(): AsyncGenerator<Uint8Array> {
    const { held } = this;
    try {
      while (held.length <= MOST_HELD && (await this.gatherStep())) {
        const length = this.settledUpTo() - this.given;
        this.given += length;
        if (length > 0) yield held.take(length);
        for (const spill of this.instance.spills.values()) spill.dropRead();
      }
      yield* this.hasEnded ? [held.take()] : this.secondPass();
    } catch (error) {
      throw (this.failure = error);
    }
  }

  private async *secondPass(): AsyncGenerator<Uint8Array> {
    const { reopen } = this.input;
    const spool: Spool | undefined = reopen ? undefined : this.instance.run.storage.createSpool();
    this.hasReadTwice = true;
    await this.gatherRest((bytes) => spool?.append(bytes));
    yield* spool ? readBack(spool) : after(await reopen!(), this.given);
  }

  /** Goes to the end of the input, and hands `keep` what would be held. */
  private async gatherRest(keep: (bytes: Uint8Array) => void): Promise<void> {
    for (let goesOn = !this.hasEnded; goesOn;) {
      keep(this.held.take());
      this.marks = [];
      goesOn = await this.gatherStep();
      this.input.onProgress();
    }
    keep(this.held.take());
  }

  /** Lets the gathering program have its turn. False once the input has ended. */
  private async gatherStep(): Promise<boolean> {
    const { instance, held, runner } = this;
    let length = 0;
    do {
      const { value } = await this.steps.next();
      if (value) held.add(value);
      else this.hasEnded = true;
      length += value?.length ?? 0;
    } while (!this.hasEnded && length < worthFeeding(this.checkpoint.pending.length));
    const writing = checkpointOf(instance);
    restoreCheckpoint(instance, this.checkpoint);
    try {
      await runner.feed(held.last(length));
      if (this.hasEnded) await runner.finish();
      this.checkpoint = checkpointOf(instance);
      this.fed += length;
      const boundaries = [...instance.scopeBoundaries].map((slot) => instance.machine.slots.units(slot));
      this.marks.push({ position: this.fed - this.checkpoint.pending.length, boundaries });
    } finally {
      instance.run.hasEnded = false;
      restoreCheckpoint(instance, writing);
    }
    return !this.hasEnded;
  }

  /** The last position at which no scope was open that has not ended since. An odd count means an open one. */
  private settledUpTo(): number {
    const { boundaries: now } = this.marks.at(-1)!;
    const isSettled = ({ boundaries }: Mark): boolean =>
      boundaries.every((count, scope) => count % 2 === 0 || now[scope]! > count);
    const settled = this.marks.splice(0, this.marks.findLastIndex(isSettled) + 1).at(-1);
    // Of the marks that still wait for the same scopes, only the last matters.
    if (this.marks.at(-2)?.boundaries.every((count, scope) => count === now[scope])) this.marks.splice(-2, 1);
    return settled?.position ?? this.given;
  }
}
