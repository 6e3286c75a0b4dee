import { DataError } from '../../base/diagnostics/errors';
import type { OpenInput } from '../../formats/read/reader';
import type { Engine } from '../engine';
import { Findings } from '../execute/findings';
import { addTotals, type Totals } from '../codegen/tallies';
import type { OutputFiles } from '../execute/output-files';
import { startAt, takeOutputBatch, waitOf, type PassRunner } from '../execute/pass-runner';
import { copyInto } from './buffers';
import { checkSameStop, disagreement, Prescan } from './prescan';
import type { Assignment, Task, TaskResult, ThreadPool } from './task';

/** Chunks that may wait for an earlier one to be written. It bounds memory. */
const MOST_WAITING = 64;
const MOST_BYTES_WAITING = 16 * 1024 * 1024;

type Span =
  | { assignment: Assignment; task: Task; prescan: Prescan }
  | { result: Omit<TaskResult, 'totals' | 'uncut'>; room: ArrayBuffer };

/** The main pass, with helpers. See `task.ts`. */
export class SharedPass {
  private readonly waiting: Span[] = [];
  private readonly warnings = new Findings();
  private readonly spareBuffers: ArrayBuffer[] = [];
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
        for (let start = 0; start < chunk.length; start += this.pool.chunk) {
          await this.writeFinished();
          await this.take(chunk.subarray(start, start + this.pool.chunk));
        }
        onProgress();
      }
    } catch (error) {
      // A fault in an earlier chunk comes first, as it would with one thread.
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
      pending.length <= this.pool.chunk && this.runner.hasLowExpansion
        ? this.pool.reserve(pending.length + bytes.length)
        : undefined;
    if (room) {
      room.set(pending);
      room.set(bytes, pending.length);
      return this.handOver(bytes);
    }
    if (!this.runner.hasLowExpansion) await this.writeAll();
    if (this.waiting.length === 0) {
      await this.runner.feed(bytes);
      return this.warnings.merge(instance.run.warnings.take());
    }
    instance.reader.feed(bytes, false);
    startAt(instance, this.runner.program, this.runner.wait);
    this.runner.wait = waitOf(instance, this.runner.program);
    const { outputs, rejected } = takeOutputBatch(instance);
    const { copies, room: kept } = copyInto(this.spareBuffers.pop(), outputs);
    this.bytesWaiting += kept.byteLength;
    this.waiting.push({ result: { outputs: copies, rejected, warnings: instance.run.warnings.take() }, room: kept });
  }

  private handOver(bytes: Uint8Array): void {
    const prescan = new Prescan(this.engine, this.runner.wait);
    // What a chunk reads of a spill file is known only after prescanning it; with no spill files the helper can start at once.
    const early = prescan.spillStarts.size === 0 ? this.pool.assign(prescan.task()) : undefined;
    try {
      prescan.feed(bytes);
      this.runner.wait = prescan.wait;
    } finally {
      const task = prescan.task();
      this.waiting.push({ assignment: early ?? this.pool.assign(task), task, prescan });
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
    const chunk = this.waiting.shift()!;
    if ('result' in chunk) {
      this.bytesWaiting -= chunk.room.byteLength;
      this.warnings.merge(chunk.result.warnings);
      await this.files.write(chunk.result);
      return void this.spareBuffers.push(chunk.room);
    }
    const { assignment } = chunk;
    await assignment.done();
    const result = assignment.poll() ?? this.meetFault(chunk);
    checkSameStop(chunk.prescan.uncut, result.uncut);
    addTotals(this.totals, result.totals);
    this.warnings.merge(result.warnings);
    await this.files.write(result);
    assignment.release();
  }

  /** Runs a chunk that a helper could not, so that its fault is raised just as it is with one thread. */
  private meetFault({ assignment, task, prescan }: Extract<Span, { task: Task }>): never {
    const { instance } = this.engine;
    this.waiting.length = 0;
    instance.reader.dropPending();
    instance.machine.restore(task.state);
    for (const [number, position] of prescan.spillStarts) instance.run.spill(number).seek(position);
    instance.reader.feed(assignment.input(), false);
    startAt(instance, this.runner.program, task.wait);
    throw disagreement('a thread met a fault that the main thread does not');
  }
}
