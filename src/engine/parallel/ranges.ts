// Sharing one input among processes, as threads share it (see `task.ts`), but in three steps that keep nothing in
// memory between them: split it into ranges by prescanning, write each range, and merge what they made.
import { fedLayout } from '../../formats/format';
import { rejectsStart } from '../../formats/read/open-input';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { whole } from '../../base/values/value';
import {
  conclude,
  modeOf,
  openExecution,
  readThrough,
  runPass,
  startPass,
  type Execution,
  type Surroundings,
} from '../execute/execution';
import type { OpenInput } from '../../formats/read/reader';
import { fusionOf } from '../execute/fusion';
import type { Finding } from '../execute/findings';
import type { Job, Outcome } from '../execute/job';
import { addTotals, type Totals } from '../codegen/tallies';
import { OutputFiles, type OutputBatch } from '../execute/output-files';
import { PassRunner } from '../execute/pass-runner';
import type { Plan } from '../plan/plan-types';
import { RunState } from '../execute/run-state';
import { Helper } from './helper';
import { whyNotShared } from './sharability';
import { checkSameStop, Prescan } from './prescan';
import type { HelperSetup, Task } from './task';

/** Small enough that what one slice makes is no burden, even where small records make large ones. */
const SLICE = 128 * 1024;

export interface InputRange {
  setup: HelperSetup;
  task: Task;
  /** Its first byte in the file. */
  start: number;
  /** The lengths in which it was fed. Fed in the same way, it stops at the same record. */
  slices: number[];
  uncut: number | undefined;
  last: boolean;
}

export interface Split extends Surroundings {
  setup: HelperSetup;
  ranges: number;
  passes: number;
  preamble: Uint8Array;
  reasons: Finding[];
  /** What stopped the prescanning. A fault in a range comes before it. */
  faults: Diagnostic[] | undefined;
}

export type RangeResult = { totals: Totals; warnings: Finding[] } | { faults: Diagnostic[] };

/** Whether the reader is fed the file's own bytes, so that a place in them is a place in the file. */
function isFedAsStored({ first: { dialect }, engine }: Execution): boolean {
  const { input } = engine.instance.plan;
  const { ignore, newline } = input.model;
  return !dialect.recoded && fedLayout(input) === input && !dialect.array && !ignore && newline !== 'bdw';
}

function faultsOf(error: unknown): Diagnostic[] {
  if (error instanceof DataError) return error.diagnostics;
  throw error;
}

/** Runs every pass but the last, and hands over ranges of about `size` bytes. Nothing if the input cannot be split. */
export async function splitInput(
  plan: Plan,
  job: Job,
  size: number,
  handOver: (range: InputRange, index: number) => Promise<void>,
): Promise<Split | undefined> {
  if (whyNotShared(plan, modeOf(job))) return undefined;
  // A range is handed its rejects, so they must all be known before it.
  const fusion = fusionOf(plan, modeOf(job)) === 'lookahead' ? 'lookahead' : undefined;
  const execution = await openExecution(plan, job, { prescans: true, fusion });
  if (!isFedAsStored(execution)) return undefined;
  const { engine, setup, first } = execution;
  const { reader, run } = engine.instance;
  for (const program of execution.programs.slice(0, -1)) await runPass(execution, program);
  const input = (await execution.inputFor(engine.programs.at(-1)!))!;
  const progress = startPass(execution, engine.programs.at(-1)!, input);

  let [position, ranges] = [input.preamble.length, 0];
  let prescan = new Prescan(engine, undefined);
  let [start, slices] = [position, [] as number[]];
  const close = (last: boolean): Promise<void> =>
    handOver({ setup, task: prescan.task(last), start, slices, uncut: prescan.uncut, last }, ranges++);
  const prescanAll = async (chunks: OpenInput['chunks']): Promise<void> => {
    for await (const chunk of chunks) {
      for (let offset = 0; offset < chunk.length; offset += SLICE) {
        if (position - start >= size && slices.length > 0) {
          await close(false);
          prescan = new Prescan(engine, prescan.wait);
          [start, slices] = [position - reader.pending().length, []];
        }
        const bytes = chunk.subarray(offset, offset + SLICE);
        slices.push(slices.length === 0 ? position + bytes.length - start : bytes.length);
        position += bytes.length;
        prescan.feed(bytes);
      }
      progress();
    }
  };
  let faults: Diagnostic[] | undefined;
  try {
    await readThrough(execution, input, progress, prescanAll);
  } catch (error) {
    faults = faultsOf(error);
  }
  await close(!faults);
  const [preamble, postamble] = [rejectsStart(first), first.postamble];
  const warnings = [...first.warnings, ...run.keys!.warnings];
  const { passes } = execution;
  return { setup, ranges, passes, preamble, postamble, warnings, reasons: run.reasons.take(), faults };
}

/** `slices` gives the range's bytes, in its lengths. */
export async function writeRange(
  plan: Plan,
  { setup, task, uncut, last }: InputRange,
  slices: AsyncIterable<Uint8Array>,
  write: (batch: OutputBatch) => Promise<void>,
): Promise<RangeResult> {
  const { instance, programs } = new Helper(plan, setup).takeOver(task);
  const runner = new PassRunner(instance, programs.at(-1)!, { write, end: () => Promise.resolve() }, () => undefined);
  runner.wait = task.wait;
  try {
    for await (const bytes of slices) {
      instance.reader.feed(bytes, false);
      await runner.proceed();
    }
    checkSameStop(uncut, instance.reader.pending().length);
    if (last) await runner.finish();
  } catch (error) {
    return { faults: faultsOf(error) };
  }
  const skipped = whole(last ? instance.machine.slots.count(instance.reader.skipped) : 0);
  return { totals: instance.tallies.read().set('skipped', skipped), warnings: instance.run.warnings.take() };
}

export interface Parts {
  result(index: number): RangeResult;
  batch(index: number): Iterable<OutputBatch>;
}

export async function mergeRanges(plan: Plan, job: Job, split: Split, parts: Parts): Promise<Outcome> {
  const [run, totals] = [new RunState(split.setup.settings, job.storage), new Map() as Totals];
  run.reasons.merge(split.reasons);
  for (let index = 0; index < split.ranges; index++) {
    const result = parts.result(index);
    if ('faults' in result) throw new DataError(result.faults);
    addTotals(totals, result.totals);
    run.warnings.merge(result.warnings);
  }
  if (split.faults) throw new DataError(split.faults);
  const files = new OutputFiles(plan, job, split.preamble);
  for (let index = 0; index < split.ranges; index++) {
    for (const batch of parts.batch(index)) await files.write(batch);
    job.onProgress?.({ pass: split.passes, passes: split.passes, records: 0 });
  }
  for (const { index } of plan.outputs) await files.end(index);
  return { ...(await conclude(plan, job, { run, totals }, split)), passes: split.passes, threads: 1 };
}
