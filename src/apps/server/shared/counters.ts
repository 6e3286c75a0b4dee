// Parameters that last between runs, and go up exactly when an output is released.
import { renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { quoted } from '../../../base/diagnostics/suggest';
import { clockIn } from '../../../base/values/zones';
import { sameCode } from '../../../engine/collections';
import { defaultOf } from '../../../engine/parameters';
import type { ParameterModel, TemplateModel } from '../../../language/template/model';
import { resolveNow } from '../../../node/check-options';
import { ifPossible, wrongCall } from '../../../node/failures';
import { syncFolder } from '../../../node/output/delivery';
import { claim, exists, readState, writeState } from './durable';
import { Lock } from './lock';

/** A run may be made for an earlier day, so a daily counter remembers this many. */
const DAYS_KEPT = 400;

/** The last value that each counter gave: by its code in lower case, and then by the day, or `all`. */
export type Counts = Record<string, Record<string, number>>;

/** What a template says about its counters. */
export interface Counting {
  counters: ParameterModel[];
  zone?: string;
}

export interface Occasion {
  params?: Record<string, string>;
  now: string;
  zone?: string;
}

/** What shows, after a kill, whether a run released its outputs. With neither, it is taken to have. */
interface Witness {
  /** An output's temporary file, which is there until then. */
  temporary?: string;
  /** The claim that a worker of the queue must make first. */
  release?: string;
}

export function countingOf({ parameters, zone }: TemplateModel): Counting {
  return { counters: parameters.filter(({ counter }) => counter !== undefined), zone };
}

export function readCounts(path: string): Counts {
  return exists(path) ? readState<{ counts: Counts }>(path).counts : {};
}

export const writeCounts = (path: string, counts: Counts): Promise<void> => writeState(path, { counts });

function nextValue(counter: ParameterModel, last: number | undefined, { params = {} }: Occasion): number {
  const given = Object.entries(params).findLast(([code]) => sameCode(code, counter.code))?.[1];
  if (given === undefined && last !== undefined) return last < (counter.max ?? Infinity) ? last + 1 : 1;
  const text = given ?? defaultOf(counter)!;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw wrongCall(
    'invalid-option',
    `the counter ${counter.code} cannot be set to ${quoted(text)}`,
    'give a whole number',
  );
}

/** The parameters of the next run, and the counts once it has released its outputs. One that is given sets its counter. */
export function drawCounters(
  { counters, zone }: Counting,
  before: Counts,
  occasion: Occasion,
): { params: Record<string, string>; counts: Counts } {
  const today = clockIn(resolveNow(occasion.now), occasion.zone ?? zone).slice(0, 10);
  const [params, counts] = [{ ...occasion.params }, new Map(Object.entries(before))];
  for (const counter of counters) {
    const [key, period] = [counter.code.toLowerCase(), counter.counter === 'daily' ? today : 'all'];
    const periods = counts.get(key) ?? {};
    const value = nextValue(counter, periods[period], occasion);
    params[counter.code] = String(value);
    counts.set(key, { ...Object.fromEntries(Object.entries(periods).sort().slice(-DAYS_KEPT)), [period]: value });
  }
  return { params, counts: Object.fromEntries(counts) };
}

function wasReleased({ temporary, release }: Witness): boolean {
  if (temporary !== undefined) return !exists(temporary);
  // To win the claim is also to keep a worker that is still at it from releasing.
  return release === undefined || !exists(dirname(release)) || !claim(release);
}

/**
 * A template's counters in a state folder, held for one run. The new counts are saved beside the old before anything is
 * released, and take their place after. Whoever comes next ends that for a run that was killed.
 */
export class HeldCounters {
  params: Record<string, string> = {};
  private counts: Counts = {};
  private isCancelled = false;
  private readonly path: string;
  private readonly pending: string;

  private constructor(
    folder: string,
    private readonly lock: Lock,
  ) {
    [this.path, this.pending] = [join(folder, 'counts.json'), join(folder, 'pending.json')];
  }

  /** Runs with the same counters take turns. */
  static async during<Result>(
    { state, template, signal }: { state: string; template: string; signal?: AbortSignal },
    [counting, occasion]: [Counting, Occasion],
    work: (counters: HeldCounters) => Promise<Result>,
  ): Promise<Result> {
    const folder = join(state, 'counters', 'templates', template);
    const held = new HeldCounters(folder, await Lock.take(folder, Infinity, signal));
    try {
      held.settle();
      ({ params: held.params, counts: held.counts } = drawCounters(counting, readCounts(held.path), occasion));
      return await work(held);
    } finally {
      // What cannot be settled now is settled by the next run.
      if (held.lock.isHeld) ifPossible(() => held.settle());
      held.lock.release();
    }
  }

  /** Before the first output is released. */
  async prepare(witness: Witness = {}): Promise<void> {
    this.lock.check();
    await writeState(this.pending, { counts: this.counts, ...witness });
  }

  /** Nothing was released, or will be. It comes before the witness is removed. */
  cancel(): void {
    this.isCancelled = true;
    if (this.lock.isHeld) rmSync(this.pending, { force: true });
  }

  settle(): void {
    if (!exists(this.pending)) return;
    if (!this.isCancelled && wasReleased(readState<Witness>(this.pending))) renameSync(this.pending, this.path);
    else rmSync(this.pending);
    ifPossible(() => syncFolder(dirname(this.path)));
  }
}
