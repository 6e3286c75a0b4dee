// Rejects without a pass of their own. A slice of the input is written as if it had none. If that meets a fault, all
// that the slice did is taken back, the validating program finds its rejects, and it is written again.
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { Instance } from '../codegen/instance';
import type { Program } from '../codegen/programs';
import { loadNextReject } from '../codegen/rejects';
import { rejectUnitOf } from '../plan/reject-units';
import type { BatchSink } from './batch-sink';
import { ByteQueue } from './byte-queue';
import { checkpointOf, restoreCheckpoint, worthFeeding } from './checkpoint';
import { PassRunner, startAt, STEADY_SLICE, takeOutputBatch } from './pass-runner';

/** Once both of the last two slices had rejects, trying the next before it is validated no longer pays. */
const DENSE = 0b11;
/** Threads lose all the chunks under way at a reject, so they wait for eight slices without one. */
const REMEMBERED = 0xff;

export class RetryingRunner extends PassRunner {
  /** A bit for each of the last slices that had rejects; the lowest is for the latest. */
  private history = 0;
  /** A fault that fails the run. The rest is still validated, since a fault in that comes first wherever it lies. */
  private failure: DataError | undefined;
  private readonly unfed = new ByteQueue();

  constructor(
    instance: Instance,
    private readonly programs: { validate: Program; write: Program },
    files: BatchSink,
    onProgress: () => void,
    fixedSlice?: number,
  ) {
    super(instance, programs.write, files, onProgress, fixedSlice);
  }

  override get isSteady(): boolean {
    return super.isSteady && this.history === 0 && !this.failure && this.unfed.length === 0;
  }

  /** A slice with a reject is run three times. */
  protected override get largestSlice(): number {
    return this.instance.run.rejectedUnits > 0 ? STEADY_SLICE : super.largestSlice;
  }

  /** Notes all that writing changes, and returns what puts it back. */
  override markUndo(): () => void {
    const { instance, wait } = this;
    const checkpoint = checkpointOf(instance);
    const undoings = [instance.tallies.markUndo(), instance.run.warnings.markUndo()];
    return () => {
      takeOutputBatch(instance);
      restoreCheckpoint(instance, checkpoint);
      for (const undo of undoings) undo();
      this.wait = wait;
    };
  }

  override async finish(): Promise<void> {
    await super.finish();
    if (this.failure) throw this.failure;
  }

  protected override run(slice: Uint8Array, last: boolean): boolean {
    const { instance, unfed } = this;
    const isHeld = !last && unfed.length + slice.length < worthFeeding(instance.reader.pending().length);
    if (isHeld || unfed.length > 0) unfed.add(slice);
    if (isHeld) return false;
    const bytes = unfed.length > 0 ? unfed.take() : slice;
    if (this.failure) return this.validate(bytes, last);
    const undo = this.markUndo();
    const isDense = (this.history & DENSE) === DENSE;
    this.history = (this.history << 1) & REMEMBERED;
    if (!isDense) {
      instance.run.isTrying = true;
      try {
        return super.run(bytes, last);
      } catch (error) {
        if (!(error instanceof DataError || error instanceof Fault)) throw error;
        undo();
      } finally {
        instance.run.isTrying = false;
      }
    }
    const rejected = instance.run.rejectedUnits;
    this.validate(bytes, last);
    if (instance.run.rejectedUnits > rejected) this.history |= 1;
    const goOnValidating = this.markUndo();
    undo();
    this.loadRejects();
    try {
      return super.run(bytes, last);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.failure = error;
      goOnValidating();
      return false;
    }
  }

  /** It makes nothing to write, and so answers as a program that has ended. */
  private validate(bytes: Uint8Array, last: boolean): false {
    const { instance } = this;
    const { validate } = this.programs;
    for (const spill of instance.spills.values()) spill.clear();
    instance.reader.feed(bytes, last);
    if (startAt(instance, validate, this.wait)) this.noteWait(validate);
    takeOutputBatch(instance);
    return false;
  }

  /** A program that has not started does this itself. */
  private loadRejects(): void {
    if (this.wait === undefined) return;
    for (const section of this.instance.plan.input.sections)
      if (rejectUnitOf(section)) loadNextReject(this.instance, section);
  }
}
