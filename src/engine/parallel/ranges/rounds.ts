// Between two rounds of jobs, one process verifies the scans so far, and decides what each range needs next.
import { DataError } from '../../../base/diagnostics/errors';
import { joinBytes } from '../../../formats/read/bytes';
import { Findings } from '../../execute/findings';
import { RunState } from '../../execute/run-state';
import { SeenKeys } from '../../execute/seen-keys';
import type { InputState, RangeOrder, Scan, Split } from './orders';
import { MOST_READ_AHEAD, scanKnownRange } from './perform';
import type { RangeContext } from './range-runner';
import { isSameState, predictEnd, type Observation, type RangeState } from './state';

/** After this many rounds of one pass, the ranges whose starts are still unknown are scanned in turn by one process. */
const MOST_ROUNDS = 5;

type Range = InputState['ranges'][number];

/** A range's orders are those that bear the number of this step. */
export function ordersOf({ step, ranges }: InputState): RangeOrder[] {
  return ranges.flatMap(({ order }) => (order.name === `${step}-${order.index}` ? [order] : []));
}

/** `earlier` has what each range knows from the passes before. */
function firstRound(
  split: Split,
  step: number,
  pass: number,
  earlier: Pick<RangeOrder, 'before' | 'spills'>[],
): Range[] {
  return earlier.map((known, index) => {
    const name = `${step}-${index}`;
    const start = index === 0 ? { start: split.initial } : { opening: earlier[0]!.spills };
    return { order: { ...known, ...start, name, index, pass }, scans: [name] };
  });
}

export function firstProgress(split: Split): InputState {
  const ranges = firstRound(
    split,
    1,
    0,
    split.bounds.slice(1).map(() => ({ spills: [] })),
  );
  return { step: 1, pass: 0, round: 1, ranges, warnings: [], reasons: [], returningKeys: [] };
}

/** The ranges, with new orders for those that were not scanned from the state which now seems to be theirs. */
function withPredictions({ split, store }: RangeContext, { step, ranges }: InputState): Range[] {
  let state: RangeState | undefined = split.initial;
  let isKnown = true;
  let hasFailed = false;
  return ranges.map((range, index) => {
    if (hasFailed) return range;
    const scans = range.scans.map((name) => store.read(`scan-${name}`));
    const [latest] = scans as [Scan];
    const start = state ?? latest.start;
    const stands = !start || isSameState(start, latest.start);
    const observed = scans.filter((scan): scan is Scan & Observation => scan.end !== undefined);
    // One that was out of step with the records tells least.
    observed.sort(
      (one, other) => Number(one.start.uncut !== start?.uncut) - Number(other.start.uncut !== start?.uncut),
    );
    isKnown &&= stands;
    hasFailed = isKnown && !latest.end;
    if (stands) state = latest.end;
    else state = observed[0] && predictEnd(start, [observed[0], ...observed.slice(1)], split.extremes);
    const name = `${step + 1}-${index}`;
    return stands ? range : { order: { ...range.order, name, start }, scans: [name, ...range.scans] };
  });
}

interface Accepted {
  order: RangeOrder & { start: RangeState };
  /** Absent for the range in which the prescan met a fault. */
  scan?: Scan;
}

/** Goes through the ranges in order, and scans each again whose own scan does not fit or needs to know of those before. */
async function acceptScans(
  context: RangeContext,
  progress: InputState,
): Promise<{ accepted: Accepted[]; found: Partial<InputState> }> {
  const { split, store, storage } = context;
  const whole = new RunState(split.setup.settings, storage);
  const [accepted, keys, warnings] = [[] as Accepted[], new SeenKeys(true), new Findings()];
  whole.reasons.merge(progress.reasons);
  warnings.merge(progress.warnings);
  let [start, faults] = [split.initial, undefined as InputState['faults']];
  for (const range of progress.ranges) {
    const order = { ...range.order, start };
    let scan = store.read(`scan-${order.name}`);
    const isAllowed = whole.rejectedUnits + scan.rejectedUnits <= whole.settings.maxRejects;
    if (!scan.end || !isSameState(start, scan.start) || !isAllowed || !keys.takeIfNoneReturns(scan.keys)) {
      order.name = `${order.name}-again`;
      try {
        scan = await scanKnownRange(context, order, (run) => {
          Object.assign(run, { keys, rejectedUnits: whole.rejectedUnits });
          run.reasons.merge(whole.reasons.take());
        });
      } catch (error) {
        if (!(error instanceof DataError) || progress.pass < split.scanned - 1) throw error;
        faults = error.diagnostics;
        accepted.push({ order });
        break;
      }
    }
    whole.rejectedUnits += scan.rejectedUnits;
    whole.reasons.merge(scan.reasons);
    warnings.merge(scan.warnings);
    accepted.push({ order, scan });
    start = scan.end!;
  }
  const found = { warnings: warnings.take(), reasons: whole.reasons.take(), returningKeys: keys.warnings, faults };
  return { accepted, found };
}

/** The spill files of each range, with those that the accepted scans have filled. */
function spillsOf(accepted: Accepted[]): RangeOrder['spills'][] {
  const following: Uint8Array[][] = [];
  const parts = accepted.toReversed().map(({ order, scan }) => {
    const spills = [...order.spills];
    scan?.filled.forEach((filled, index) => {
      if (!filled) return;
      const later = following[index] ?? [];
      spills[index] = { scan: order.name, following: joinBytes(later), startsInside: filled.startsInside };
      following[index] = [...filled.first, ...later].slice(0, MOST_READ_AHEAD);
    });
    return spills;
  });
  return parts.reverse();
}

/** For once the orders of `progress` are carried out, unless they were to write. */
export async function advance(context: RangeContext, progress: InputState): Promise<InputState> {
  const { split } = context;
  const step = progress.step + 1;
  if (progress.round < MOST_ROUNDS) {
    const again = { ...progress, step, round: progress.round + 1, ranges: withPredictions(context, progress) };
    if (ordersOf(again).length > 0) return again;
  }
  const { accepted, found } = await acceptScans(context, progress);
  const [pass, spills] = [progress.pass + 1, spillsOf(accepted)];
  const next = { ...progress, ...found, step, pass, round: 1 };
  if (pass < split.scanned) {
    const earlier = accepted.map(({ order }, index) => ({ before: order.start, spills: spills[index]! }));
    return { ...next, ranges: firstRound(split, step, pass, earlier) };
  }
  const ranges = accepted.map(({ order: { index, start }, scan }) => ({
    order: { name: `${step}-${index}`, index, start, uncut: scan?.end!.uncut, spills: spills[index]! },
    scans: [],
  }));
  return { ...next, ranges };
}
