// A lookup in a large index waits for memory twice, and one lookup after another cannot wait at the same time. So a
// program that only computes the keys goes over each slice first, and has their entries fetched many at once.
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { Instance } from '../codegen/instance';
import type { Program } from '../codegen/programs';
import type { BatchSink } from './batch-sink';
import { checkpointOf, restoreCheckpoint, worthFeeding } from './checkpoint';
import { PassRunner, startAt } from './pass-runner';

export class PrefetchingRunner extends PassRunner {
  constructor(
    instance: Instance,
    private readonly programs: { prefetch: Program; main: Program },
    files: BatchSink,
    onProgress: () => void,
    fixedSlice?: number,
  ) {
    super(instance, programs.main, files, onProgress, fixedSlice);
  }

  protected override run(bytes: Uint8Array, last: boolean): boolean {
    if (!last && worthFeeding(this.instance.reader.pending().length) === 0) this.prefetch(bytes);
    return super.run(bytes, last);
  }

  /** It leaves no trace. A fault ends it early, and is met again by the main program. */
  private prefetch(bytes: Uint8Array): void {
    const { instance } = this;
    const [checkpoint, forgetWarnings] = [checkpointOf(instance), instance.run.warnings.markUndo()];
    instance.run.isTrying = true;
    try {
      instance.reader.feed(bytes, false);
      startAt(instance, this.programs.prefetch, this.wait);
    } catch (error) {
      if (!(error instanceof DataError || error instanceof Fault)) throw error;
    } finally {
      instance.run.isTrying = false;
    }
    restoreCheckpoint(instance, checkpoint);
    forgetWarnings();
  }
}
