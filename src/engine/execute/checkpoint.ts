import type { Instance } from '../codegen/instance';

/** All that a program which waits for input remembers. With it, two programs can take turns in one machine. */
export interface Checkpoint {
  state: Uint8Array;
  pending: Uint8Array;
}

/** Pending bytes are copied at each checkpoint, so past this many a record is not fed again until it has doubled. */
const LONG_RECORD = 64 * 1024;

export function checkpointOf({ machine, reader }: Instance): Checkpoint {
  return { state: machine.save(), pending: reader.pending().slice() };
}

export function restoreCheckpoint({ machine, reader }: Instance, { state, pending }: Checkpoint): void {
  reader.dropPending();
  machine.restore(state);
  reader.feed(pending, false);
}

/** The fewest bytes that are worth feeding after a checkpoint. */
export function worthFeeding(pending: number): number {
  return pending > LONG_RECORD ? pending : 0;
}
