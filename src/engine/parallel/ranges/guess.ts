// A first guess of the state at the start of a range. Nothing rests on its being right.
import { SystemError } from '../../../base/diagnostics/errors';
import { hasLengthWords } from '../../../formats/read/dialect';
import { loadNextReject } from '../../codegen/rejects';
import type { Node } from '../../../language/layout/layout';
import type { RangeOrder } from './orders';
import type { RangeContext, RangeRunner } from './range-runner';
import type { RangeState } from './state';

/** This much of the file's start gives a state that is past the headers. */
const SAMPLE = 64 * 1024;
/** A group that starts this far before a range is seen whole. */
const LEAD_IN = 1024 * 1024;
const MOST_TRIES = 100;
const SEARCHED = 64 * 1024;

/** Whether `work` succeeds. From a wrong state, any failure but the system's is that state's. */
export async function succeeds(work: () => Promise<void>): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    if (error instanceof SystemError || (error as Error).name === 'AbortError') throw error;
    return false;
  }
}

/** Makes a function for the likely start of the first record from a position on, by how the sample's records ended. */
async function findingStarts(
  { plan, split, store }: RangeContext,
  sampled: number,
  records: number,
): Promise<(from: number) => Promise<number>> {
  const { bounds, setup } = split;
  const length = (sampled - bounds[0]!) / records;
  const ending = (await store.input(sampled - 1, sampled))[0]!;
  const isUnbroken = plan.input.format.hasPositions && (plan.input.model.newline === 'none' || setup.dialect.unbroken);
  return async (from) => {
    if (isUnbroken && Number.isInteger(length)) return sampled + length * Math.ceil((from - sampled) / length);
    const bytes = await store.input(from - 1, Math.min(bounds.at(-1)!, from + SEARCHED));
    const isLengthWord = (_: number, at: number): boolean =>
      bytes[at + 1]! + bytes[at + 2]! > 0 && bytes[at + 3] === 0 && bytes[at + 4] === 0;
    return from + Math.max(0, hasLengthWords(plan.input) ? bytes.findIndex(isLengthWord) : bytes.indexOf(ending));
  };
}

/** Reads up to the range from the start of some record before it, as if that came after the sample. */
async function leadIn(
  context: RangeContext,
  runner: RangeRunner,
  sample: RangeState,
  sampled: number,
  order: RangeOrder,
): Promise<boolean> {
  const { bounds } = context.split;
  const { reader, machine } = runner.engine.instance;
  const [before, start] = [bounds[order.index - 1]!, bounds[order.index]!];
  const nextStart = await findingStarts(context, sampled, machine.slots.count(reader.number));
  let from = Math.max(sampled, start - Math.min(LEAD_IN, Math.ceil((start - before) / 2)));
  for (let tries = 0; tries < MOST_TRIES && from <= start; tries++, from++) {
    from = await nextStart(from);
    if (from > start) break;
    await runner.restore({ ...sample, uncut: 0 }, from, []);
    let fed = from;
    if (await succeeds(() => runner.feed(from, start, ({ length }) => void (fed += length)))) return true;
    from = Math.max(from, fed - reader.pending().length - 1);
  }
  return false;
}

/** The pass before knows where the records start and which groups are open. The sample stands in for the rest. */
async function followPassBefore(
  context: RangeContext,
  runner: RangeRunner,
  sample: RangeState,
  order: RangeOrder,
): Promise<void> {
  const { instance } = runner.engine;
  const before = order.before!;
  const slots = before.slots.map((held, index) => held ?? sample.slots[index]!);
  const readAhead = before.readAhead.map(() => 0);
  await runner.restore({ ...before, slots, readAhead }, context.split.bounds[order.index]!, order.spills);
  [...instance.spills].forEach(([owner, spill], index) => {
    if (!order.spills[index]) return;
    if ('fedBy' in owner) return void (order.spills[index].startsInside && spill.reader.unpack([]));
    loadNextReject(instance, owner as Node);
  });
}

export async function guessStart(
  context: RangeContext,
  runner: RangeRunner,
  order: RangeOrder,
): Promise<RangeState | undefined> {
  const { bounds, initial } = context.split;
  const end = Math.min(bounds[1]!, bounds[0]! + SAMPLE);
  await runner.restore(initial, bounds[0]!, order.opening ?? []);
  if (!(await succeeds(() => runner.feed(bounds[0]!, end)))) return undefined;
  const sample = runner.save(false);
  const sampled = end - sample.uncut;
  if (order.before) await followPassBefore(context, runner, sample, order);
  else if (sampled === bounds[0] || !(await leadIn(context, runner, sample, sampled, order))) return undefined;
  const guess = runner.save(false);
  return order.before ? guess : { ...guess, readAhead: initial.readAhead };
}
