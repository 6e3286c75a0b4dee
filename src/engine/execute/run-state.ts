import { Sorter } from '../../vm/sort/sorter';
import type { Storage } from '../../base/storage/spool';
import { entryOf } from '../collections';
import { Findings } from './findings';
import type { Indexing } from './job';
import type { SeenKeys } from './seen-keys';
import type { EntrySorter } from '../parallel/task';
import type { OutputPlan, Plan } from '../plan/plan-types';

/** Each rejected record's place and value are reported, up to this many for each kind of fault. */
const REJECTS_LISTED = 1000;
/** Shared by all sorted outputs. */
const SORT_MEMORY = 96 * 1024 * 1024;

export interface PassSettings {
  file: string;
  /** The start of the records, for working out why a file does not fit. */
  head: Uint8Array;
  maxFaults: number;
  maxRejects: number;
}

/** What one run keeps outside the machine. */
export class RunState {
  readonly warnings = new Findings();
  readonly faults = new Findings();
  readonly reasons = new Findings(REJECTS_LISTED);
  /** Only on the thread that goes through every record. */
  keys: SeenKeys | undefined;
  /** Rejected records that are not yet written. */
  rejected: Uint8Array[] = [];
  rejectedUnits = 0;
  /** Why the program suspended itself, if not for more input. */
  pause: 'full' | 'waiting' | 'part-ended' | undefined;
  /** What runs is taken back at a fault, which is therefore thrown as it is, with no description. */
  isTrying = false;
  /** The last of the input has been fed. */
  hasEnded = false;
  /** For each output with several files, the name of the one that is being written. */
  readonly parts: (string | undefined)[] = [];
  /** The output whose file has ended, in such a pause. */
  endedOutput = 0;
  /** In the run of a further input. */
  indexing: Indexing | undefined;
  readonly sorters = new Map<OutputPlan, EntrySorter>();

  constructor(
    readonly settings: PassSettings,
    readonly storage: Storage,
  ) {}

  sorter({ outputs }: Plan, output: OutputPlan): EntrySorter {
    const create = (): Sorter => new Sorter(this.storage, SORT_MEMORY / outputs.filter(({ sort }) => sort).length);
    return entryOf(this.sorters, output, create);
  }
}
