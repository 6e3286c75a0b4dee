import type { ServiceJob } from '../state/jobs';

export interface InboxEntry {
  name: string;
  modified: number;
  /** Differs whenever the file does. */
  stamp: string;
  /** Why it cannot be an input. */
  unfit?: string;
}

/** Where a route's inputs come from. */
export interface Inbox {
  readonly place: string;
  list(): Promise<InboxEntry[]>;
  /**
   * Brings the job's file to `path`, unless it has changed or gone. It can be called again after a kill. If it throws
   * a `Fault`, what it could get is at `path` with `.part` added.
   */
  take(job: ServiceJob, path: string): Promise<boolean>;
  close?(): Promise<void>;
}

export interface OutgoingFile {
  /** The finished output, in the job's folder. */
  path: string;
  name: string;
  /** Unique to this output of this job. */
  key: string;
  run: string;
  /** Where an outbox may record how far the output has come. */
  progress: string;
}

/** Where a route's outputs go. */
export interface Outbox {
  readonly place: string;
  has(name: string): Promise<boolean>;
  /** Does all that can be done unseen. */
  stage(outgoing: OutgoingFile): Promise<void>;
  /** Shows a staged output exactly once, however often it is called, and even if it has been collected since. */
  publish(outgoing: OutgoingFile, overwrite: boolean): Promise<void>;
  close?(): Promise<void>;
}
