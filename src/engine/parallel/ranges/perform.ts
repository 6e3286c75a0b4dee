// What any process can do for one range: scan it, or write it.
import { DataError } from '../../../base/diagnostics/errors';
import { whole } from '../../../base/values/value';
import { openInput } from '../../../formats/read/open-input';
import { sizeAt } from '../../../vm/entries/entry';
import type { Instance } from '../../codegen/instance';
import type { Source } from '../../execute/job';
import type { OutputBatch } from '../../execute/output-files';
import type { RunState } from '../../execute/run-state';
import { KeyLog } from '../../execute/seen-keys';
import { checkSameStop } from '../prescan';
import { guessStart, succeeds } from './guess';
import type { RangeOrder, Scan, RangeOutcome } from './orders';
import { RangeRunner, type RangeContext } from './range-runner';
import { changesBetween, type RangeState } from './state';

/** A range reads at most this many entries of later ones: that of a unit which it has started, and the next reject. */
export const MOST_READ_AHEAD = 2;
/** What is watched for may start this far before a range. */
const WATCHED_BEFORE = 64 * 1024;
/** The state is looked at after each of a range's first slices. */
const SAMPLES = 24;

const NO_SCAN: Scan = { changed: new Set(), warnings: [], reasons: [], rejectedUnits: 0, keys: [], filled: [] };

function firstEntries(entries: Uint8Array): Uint8Array[] {
  const first: Uint8Array[] = [];
  for (let at = 0; at < entries.length && first.length < MOST_READ_AHEAD; at += first.at(-1)!.length)
    first.push(entries.slice(at, at + sizeAt(entries, at)));
  return first;
}

/** For each spill file that a pass fills, whether one of its scopes is open. */
function openScopes(instance: Instance, pass: number): (boolean | undefined)[] {
  const { kind, gathers } = instance.passes[pass]!;
  return [...instance.spills.keys()].map((owner) => {
    if (!('fedBy' in owner)) return kind === 'validate' ? false : undefined;
    if (!gathers.some((each) => each === owner)) return undefined;
    return instance.machine.slots.units(instance.slot(owner, 'boundaries')) % 2 === 1;
  });
}

async function scanFrom(
  context: RangeContext,
  runner: RangeRunner,
  order: RangeOrder & { start: RangeState },
  prepare: (run: RunState) => void,
): Promise<Scan> {
  const { index, start, name } = order;
  const { instance } = runner.engine;
  const { bounds } = context.split;
  await runner.restore(start, bounds[index]!, order.spills);
  const { run } = instance;
  prepare(run);
  const [open, rejectedBefore] = [openScopes(instance, order.pass!), run.rejectedUnits];
  const changed = new Set<number>();
  let samples = 0;
  await runner.feed(bounds[index]!, bounds[index + 1]!, () => {
    if (samples++ < SAMPLES) for (const slot of changesBetween(start, runner.save(false))) changed.add(slot);
  });
  const end = runner.save(true);
  if (index === bounds.length - 2) await runner.finish();
  const spills = [...instance.spills.values()].map((spill, at) =>
    spill.excerpt(0, open[at] === undefined ? 0 : spill.size),
  );
  if (open.some((each) => each !== undefined)) await context.store.save(`spills-${name}`, spills);
  return {
    start,
    end,
    changed,
    warnings: run.warnings.take(),
    reasons: run.reasons.take(),
    rejectedUnits: run.rejectedUnits - rejectedBefore,
    keys: run.keys instanceof KeyLog ? run.keys.events : [],
    filled: open.map((startsInside, at) =>
      startsInside === undefined ? undefined : { startsInside, first: firstEntries(spills[at]!) },
    ),
  };
}

/** From a state that may be wrong, so a fault means nothing yet. */
export async function scanRange(context: RangeContext, order: RangeOrder): Promise<void> {
  const runner = new RangeRunner(context, order.pass);
  const start = order.start ?? (await guessStart(context, runner, order));
  let scan: Scan = { ...NO_SCAN, start };
  const prepare = (run: RunState): void => void (run.keys = new KeyLog());
  if (start) await succeeds(async () => void (scan = await scanFrom(context, runner, { ...order, start }, prepare)));
  await context.store.save(`scan-${order.name}`, scan);
  runner.close();
}

/** From the true state, and with what `prepare` tells of the ranges before it. A fault is the run's. */
export async function scanKnownRange(
  context: RangeContext,
  order: RangeOrder & { start: RangeState },
  prepare: (run: RunState) => void,
): Promise<Scan> {
  const runner = new RangeRunner(context, order.pass);
  try {
    return await scanFrom(context, runner, order, prepare);
  } finally {
    runner.close();
  }
}

export async function writeRange(
  context: RangeContext,
  { index, start, uncut, spills }: RangeOrder,
  source: Source,
  write: (batch: OutputBatch) => Promise<void>,
): Promise<RangeOutcome> {
  const { plan, split, store, storage } = context;
  const [first, from, to] = [split.bounds[0]!, split.bounds[index]!, split.bounds[index + 1]!];
  const isLast = to === split.bounds.at(-1);
  const input = await openInput(
    plan.input,
    { name: source.name, chunks: source.open() },
    { limits: plan.limits, storage },
  );
  const [known, watched] = [input.warnings.length, Math.max(first, from - WATCHED_BEFORE)];
  const watch = input.watchFrom(watched - first);
  watch.take(await store.input(watched, from));
  const runner = new RangeRunner(context, undefined, { write, end: () => Promise.resolve() });
  const { reader, machine, tallies } = runner.engine.instance;
  try {
    await runner.restore(start!, from, spills);
    await runner.feed(from, to, (bytes) => watch.take(bytes));
    checkSameStop(uncut, reader.pending().length);
    if (isLast) await runner.finish();
  } catch (error) {
    if (error instanceof DataError) return { faults: error.diagnostics };
    throw error;
  }
  if (isLast) watch.end();
  const totals = tallies.read().set('skipped', whole(isLast ? machine.slots.count(reader.skipped) : 0));
  const written = {
    totals,
    warnings: runner.engine.instance.run.warnings.take(),
    oddities: input.warnings.slice(known),
  };
  runner.close();
  return written;
}
