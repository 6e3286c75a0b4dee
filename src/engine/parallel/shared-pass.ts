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

/** Chunks that may wait for an earlier one to be written, and their bytes for each helper. They bound memory. */
const MOST_WAITING = 64;
const BYTES_WAITING_EACH = 5 * 1024 * 1024;

/** What it takes to run a chunk again, for a runner that can go on after a fault. */
interface Retry {
  undo(): void;
  input: Uint8Array;
  room: ArrayBuffer;
}

type Span = { retry: Retry | undefined } & (
  | { assignment: Assignment; task: Task; prescan: Prescan }
  | { result: Omit<TaskResult, 'totals' | 'uncut'>; room: ArrayBuffer }
  | { fault: DataError }
);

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
  async read(chunks: OpenInput['chunks'], onProgress: () => void): Promise<number> {
    const { run } = this.engine.instance;
    try {
      for await (const chunk of chunks) {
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
    const isShort = pending.length <= this.pool.chunk;
    const room = isShort && this.runner.isSteady ? this.pool.reserve(pending.length + bytes.length) : undefined;
    if (room) {
      room.set(pending);
      room.set(bytes, pending.length);
    } else {
      if (!isShort || !this.runner.isSteady) await this.writeAll();
      if (this.waiting.length === 0) return this.writeNow(bytes);
    }
    const retry = this.retryOf(bytes);
    try {
      if (room) this.handOver(bytes, retry);
      else this.writeAside(bytes, retry);
    } catch (error) {
      if (!retry || !(error instanceof DataError)) throw error;
      // A chunk that was handed over is waiting already.
      if (!room) this.waiting.push({ fault: error, retry });
      await this.writeAll();
    }
  }

  private retryOf(bytes: Uint8Array): Retry | undefined {
    const undo = this.runner.markUndo();
    if (!undo) return undefined;
    const { copies, room } = copyInto(this.spareBuffers.pop(), [bytes]);
    this.bytesWaiting += room.byteLength;
    return { undo, input: copies[0]!, room };
  }

  private async writeNow(bytes: Uint8Array): Promise<void> {
    await this.runner.feed(bytes);
    this.warnings.merge(this.engine.instance.run.warnings.take());
  }

  /** Keeps the result until the chunks before it are written. */
  private writeAside(bytes: Uint8Array, retry: Retry | undefined): void {
    const { instance } = this.engine;
    instance.reader.feed(bytes, false);
    startAt(instance, this.runner.program, this.runner.wait);
    this.runner.wait = waitOf(instance, this.runner.program);
    const { outputs, rejected } = takeOutputBatch(instance);
    const { copies, room } = copyInto(this.spareBuffers.pop(), outputs);
    this.bytesWaiting += room.byteLength;
    this.waiting.push({ result: { outputs: copies, rejected, warnings: instance.run.warnings.take() }, room, retry });
  }

  private handOver(bytes: Uint8Array, retry: Retry | undefined): void {
    const prescan = new Prescan(this.engine, this.runner.wait);
    // What a chunk reads of a spill file is known only after prescanning it; if it reads none the helper can start at once.
    const early = prescan.readsSpills ? undefined : this.pool.assign(prescan.task());
    try {
      prescan.feed(bytes);
      this.runner.wait = prescan.wait;
    } finally {
      const task = prescan.task();
      this.waiting.push({ assignment: early ?? this.pool.assign(task), task, prescan, retry });
    }
  }

  private async writeFinished(): Promise<void> {
    for (let [first] = this.waiting; first; [first] = this.waiting) {
      const isCrowded = this.waiting.length >= MOST_WAITING || this.bytesWaiting > BYTES_WAITING_EACH * this.pool.used;
      if ('assignment' in first && !isCrowded && first.assignment.poll() === undefined) return;
      await this.writeFirst();
    }
  }

  private async writeAll(): Promise<void> {
    while (this.waiting.length > 0) await this.writeFirst();
  }

  private async writeFirst(): Promise<void> {
    const span = this.waiting[0]!;
    if ('assignment' in span) await span.assignment.done();
    const result = 'assignment' in span ? span.assignment.poll() : 'result' in span ? span.result : null;
    const isFaulty = !result || ('prescan' in span && span.retry && span.prescan.uncut === undefined);
    if (isFaulty) return span.retry ? this.runAgain() : this.meetFault(span as Extract<Span, { task: Task }>);
    this.waiting.shift();
    if ('assignment' in span) {
      checkSameStop(span.prescan.uncut, (result as TaskResult).uncut);
      addTotals(this.totals, (result as TaskResult).totals);
    }
    this.warnings.merge(result.warnings);
    await this.files.write(result);
    this.release(span);
  }

  private release(span: Span): void {
    if ('assignment' in span) span.assignment.release();
    for (const room of ['room' in span ? span.room : undefined, span.retry?.room]) {
      if (!room) continue;
      this.bytesWaiting -= room.byteLength;
      this.spareBuffers.push(room);
    }
  }

  /** The first chunk that waits may have rejects, and all after it started from a state that knew of none. */
  private async runAgain(): Promise<void> {
    const spans = this.waiting.splice(0);
    spans[0]!.retry!.undo();
    for (const span of spans) {
      await this.writeNow(span.retry!.input);
      if ('assignment' in span) await span.assignment.done();
      this.release(span);
    }
  }

  /** Runs a chunk that a helper could not, so that its fault is raised just as it is with one thread. */
  private meetFault({ assignment, task }: Extract<Span, { task: Task }>): never {
    const { instance } = this.engine;
    this.waiting.length = 0;
    instance.reader.dropPending();
    instance.machine.restore(task.state);
    [...instance.spills.values()].forEach((spill, index) => spill.load(task.spills[index]!));
    instance.reader.feed(assignment.input(), false);
    startAt(instance, this.runner.program, task.wait);
    throw disagreement('a thread met a fault that the main thread does not');
  }
}
