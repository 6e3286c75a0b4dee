// What the engine needs from its surroundings, and what it gives back. The command, the library and the browser each
// supply these in their own way.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Storage } from '../../base/storage/spool';
import type { ByteSink } from '../../formats/write/writer';
import type { SchemaFile } from '../../language/template/schema-files';
import type { Value } from '../../base/values/value';
import type { Cell } from '../plan/plan-types';
import type { ThreadPool } from '../parallel/task';

export interface Source {
  /** For messages. */
  name: string;
  /** The bytes from the start. It is called once for each pass. A chunk is good until the next is asked for. */
  open(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** False for a stream: the engine then spools it, if it needs another pass. */
  repeatable: boolean;
}

export interface Target {
  write: ByteSink;
  /** All its bytes are written. The run may still fail, so it must not be released before the run has ended. */
  end(): void | Promise<void>;
}

/** Which file is wanted: the output's place in the template, its code, and the value of its `split` formula. */
export interface OutputName {
  index: number;
  code: string | undefined;
  part: string | undefined;
}

/** What a validator finds wrong. */
export interface Violation {
  message: string;
  line: number;
  path: string | undefined;
  /** The schema's file, if the mistake is in that. */
  schema: string | undefined;
}

export interface Indexing {
  addEntries(entries: Uint8Array): void;
  setConstant(cell: Cell, value: Value): void;
}

export interface Job {
  source: Source;
  /** The further inputs, by code in any case. With `omitted`, they are taken to hold no records, and none is missed. */
  inputs?: Readonly<Record<string, Source>> | 'omitted';
  /** For the run of a further input: takes what the main run needs of it. */
  indexing?: Indexing;
  openOutput(name: OutputName): Target | Promise<Target>;
  storage: Storage;
  /** For layouts with a `schema`. */
  validate?(schemas: SchemaFile[], document: Uint8Array): Promise<Violation[]>;
  /** The values of parameters, as text, by code in any case. */
  parameters?: Readonly<Record<string, string>>;
  /** The clock, as an ISO date and time. */
  now: string;
  /** The zone that it is shown in, in place of the template's. */
  zone?: string;
  /** Sets bad records aside here and goes on. Nothing is written to it if there are none. */
  rejects?: ByteSink;
  maxRejects?: number;
  /** Goes on after faults and reports up to this many. What such a run writes is of no use. */
  maxFaults?: number;
  /** Hears each fault and warning on this thread, also those that the outcome only counts. */
  onFinding?(diagnostic: Diagnostic): void;
  /** Also accounts for every amount field in the report. */
  amounts?: boolean;
  /** The number of records that the input must have. */
  expectedRecords?: number;
  signal?: AbortSignal;
  /** Called after each chunk, with the pass (from 1) and the records read in it. */
  onProgress?(progress: { pass: number; passes: number; records: number }): void;
  /** Other threads that may write chunks of the input. */
  threads?: ThreadPool;
  /** False sends every value down the slow path. */
  fastPath?: boolean;
  /** Gives the machine this many bytes at a time, so that a small input is cut as a large one is. */
  slice?: number;
}

/** `read = converted + filtered + rejected` */
export interface Balance<Quantity> {
  read: Quantity;
  converted: Quantity;
  filtered: Quantity;
  rejected: Quantity;
}

export interface ControlReport {
  /** `section|field` */
  field: string;
  formula: string;
  verified: number;
  /** Times that a rejected record made it impossible to verify. */
  unverified: number;
}

/** What a further input held. */
export interface InputReport {
  code: string;
  /** `matched` and `unmatched` count the records of the section that has the key. */
  records: { read: number; skipped: number; matched: number; unmatched: number };
  sections: { code: string; read: number }[];
  amounts: { field: string; read: string }[];
  controls: ControlReport[];
}

export interface Outcome {
  records: Balance<number> & { written: number; skipped: number };
  sections: (Balance<number> & { code: string })[];
  /** Exact decimals as text. Empty unless the job asks for `amounts`. */
  amounts: (Balance<string> & { field: string })[];
  outputs: { code: string | undefined; written: number; sections: { code: string; written: number }[] }[];
  /** Present if the template has further inputs. */
  inputs?: InputReport[];
  controls: ControlReport[];
  truncations: { field: string; count: number }[];
  warnings: Diagnostic[];
  /** Why records were rejected; faults of one kind are one diagnostic with a count. */
  rejects: Diagnostic[];
  passes: number;
  threads: number;
  /** Why the run could not use more threads, if it was offered them. */
  singleThreadReason?: string;
}
