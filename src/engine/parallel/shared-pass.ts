import { DataError } from '../../base/diagnostics/errors';
import type { OpenInput } from '../../formats/read/reader';
import type { Engine } from '../engine';
import { Findings } from '../execute/findings';
import { addTotals, type Totals } from '../codegen/tallies';
import type { OutputFiles } from '../execute/output-files';
import { startAt, takeProduce, waitOf, type PassRunner } from '../execute/pass-runner';
import { copyInto } from './room';
import { checkSameStop, disagreement, Skim } from './skim';
import type { Assignment, Task, TaskResult, ThreadPool } from './task';

/** Stretches that may wait for an earlier one to be written. It bounds memory. */
const MOST_WAITING = 64;
const MOST_BYTES_WAITING = 16 * 1024 * 1024;

type Stretch =
  | { assignment: Assignment; task: Task; skim: Skim }
  | { result: Omit<TaskResult, 'totals' | 'uncut'>; room: ArrayBuffer };

/** The main pass, with helpers. See `task.ts`. */
export class SharedPass {
  private readonly waiting: Stretch[] = [];
  private readonly warnings = new Findings();
  private readonly spareRooms: ArrayBuffer[] = [];
  private bytesWaiting = 0;

  constructor(
    private readonly engine: Engine,
    private readonly runner: PassRunner,
    private readonly pool: ThreadPool,
    private readonly files: OutputFiles,
    private readonly totals: Totals,
  ) {}

  /** It returns the number of threads that took part. */
  async read(input: OpenInput, onProgress: () => void): Promise<number> {
    const { run } = this.engine.instance;
    try {
      for await (const chunk of input.chunks) {
        for (let start = 0; start < chunk.length; start += this.pool.stretch) {
          await this.writeFinished();
          await this.take(chunk.subarray(start, start + this.pool.stretch));
        }
        onProgress();
      }
    } catch (error) {
      // A fault in an earlier stretch comes first, as it would with one thread.
      if (error instanceof DataError) await this.writeAll();
      throw error;
    }
    await this.writeAll();
    run.warnings.merge(this.warnings.take());
    await this.runner.finish();
    return 1 + this.pool.used;
  }

  private async take(bytes: Uint8Array): Promise<void> {
    const { instance } = this.engine;
    const pending = instance.reader.pending();
    // A long record is not copied from thread to thread as it grows.
    const room =
      pending.length <= this.pool.stretch && this.runner.isModest
        ? this.pool.reserve(pending.length + bytes.length)
        : undefined;
    if (room) {
      room.set(pending);
      room.set(bytes, pending.length);
      return this.handOver(bytes);
    }
    if (!this.runner.isModest) await this.writeAll();
    if (this.waiting.length === 0) {
      await this.runner.feed(bytes);
      return this.warnings.merge(instance.run.warnings.take());
    }
    instance.reader.feed(bytes, false);
    startAt(instance, this.runner.program, this.runner.wait);
    this.runner.wait = waitOf(instance, this.runner.program);
    const { outputs, rejected } = takeProduce(instance);
    const { copies, room: kept } = copyInto(this.spareRooms.pop(), outputs);
    this.bytesWaiting += kept.byteLength;
    this.waiting.push({ result: { outputs: copies, rejected, warnings: instance.run.warnings.take() }, room: kept });
  }

  private handOver(bytes: Uint8Array): void {
    const skim = new Skim(this.engine, this.runner.wait);
    // What a stretch reads of a tape is known only after skimming it; with no tapes the helper can start at once.
    const early = skim.tapeStarts.size === 0 ? this.pool.assign(skim.task()) : undefined;
    try {
      skim.feed(bytes);
      this.runner.wait = skim.wait;
    } finally {
      const task = skim.task();
      this.waiting.push({ assignment: early ?? this.pool.assign(task), task, skim });
    }
  }

  private async writeFinished(): Promise<void> {
    for (let [first] = this.waiting; first; [first] = this.waiting) {
      const isCrowded = this.waiting.length >= MOST_WAITING || this.bytesWaiting > MOST_BYTES_WAITING;
      if ('assignment' in first && !isCrowded && first.assignment.poll() === undefined) return;
      await this.writeFirst();
    }
  }

  private async writeAll(): Promise<void> {
    while (this.waiting.length > 0) await this.writeFirst();
  }

  private async writeFirst(): Promise<void> {
    const stretch = this.waiting.shift()!;
    if ('result' in stretch) {
      this.bytesWaiting -= stretch.room.byteLength;
      this.warnings.merge(stretch.result.warnings);
      await this.files.write(stretch.result);
      return void this.spareRooms.push(stretch.room);
    }
    const { assignment } = stretch;
    await assignment.done();
    const result = assignment.poll() ?? this.meetFault(stretch);
    checkSameStop(stretch.skim.uncut, result.uncut);
    addTotals(this.totals, result.totals);
    this.warnings.merge(result.warnings);
    await this.files.write(result);
    assignment.release();
  }

  /** Runs a stretch that a helper could not, so that its fault is raised just as it is with one thread. */
  private meetFault({ assignment, task, skim }: Extract<Stretch, { task: Task }>): never {
    const { instance } = this.engine;
    this.waiting.length = 0;
    instance.reader.dropPending();
    instance.machine.restore(task.state);
    for (const [number, position] of skim.tapeStarts) instance.run.tape(number).seek(position);
    instance.reader.feed(assignment.input(), false);
    startAt(instance, this.runner.program, task.wait);
    throw disagreement('a thread met a fault that the main thread does not');
  }
}
