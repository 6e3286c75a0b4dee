// The first and the last step for an input that is shared among processes. Neither goes through its records.
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { DataError } from '../../../base/diagnostics/errors';
import { fedLayout } from '../../../formats/format';
import { rejectsStart } from '../../../formats/read/open-input';
import { Assembler } from '../../../vm/assembler';
import type { Instance } from '../../codegen/instance';
import { addTotals, type Totals } from '../../codegen/tallies';
import { returnEngine } from '../../engine';
import { conclude, modeOf, openExecution, startPass, type Execution } from '../../execute/execution';
import { fusionOf } from '../../execute/fusion';
import type { Job, Outcome } from '../../execute/job';
import { OutputFiles } from '../../execute/output-files';
import { RunState } from '../../execute/run-state';
import type { Plan } from '../../plan/plan-types';
import { canRunInRanges } from '../sharability';
import type { InputState, RangeStore, Split } from './orders';
import { saveSlots } from './state';

/** Whether the reader is fed the file's own bytes, so that a place in them is a place in the file. */
function isFedAsStored({ first: { dialect }, engine }: Execution): boolean {
  const { input } = engine.instance.plan;
  const { ignore, newline } = input.model;
  return !dialect.recoded && fedLayout(input) === input && !dialect.array && !ignore && newline !== 'bdw';
}

function extremesOf({ registers, machine }: Instance): Split['extremes'] {
  const extremes = [...registers].filter(([{ name, scope }]) => (name === 'MIN' || name === 'MAX') && !scope.parent);
  return new Map(
    extremes.map(([{ name }, register]) => [
      machine.slots.kept.indexOf(register.emitResult(new Assembler(machine))),
      name === 'MAX' ? 1 : -1,
    ]),
  );
}

/** Cuts an input of `size` bytes into ranges. Nothing if it cannot be split. */
export async function splitInput(
  plan: Plan,
  job: Job,
  store: RangeStore,
  { size, rangeSize }: { size: number; rangeSize: number },
): Promise<Split | undefined> {
  if (!canRunInRanges(plan, modeOf(job))) return undefined;
  const execution = await openExecution(plan, job, { prescans: true, fusion: fusionOf(plan, modeOf(job)) });
  const { engine, setup, first, passes } = execution;
  const [start, end] = [first.preamble.length, size - (plan.input.model.skipend ?? 0)];
  if (!isFedAsStored(execution) || start >= end) return undefined;
  const { instance, programs } = engine;
  startPass(execution, programs[0]!, first);
  const readAhead = [...instance.spills].map(() => 0);
  const starts = Array.from({ length: Math.ceil((end - start) / rangeSize) }, (_, index) => start + index * rangeSize);
  const split: Split = {
    setup,
    bounds: [...starts, end],
    initial: { slots: saveSlots(instance), wait: undefined, uncut: 0, readAhead },
    extremes: extremesOf(instance),
    scanned: programs.length,
    passes,
    preamble: rejectsStart(first),
    postamble: end < size ? [new Uint8Array(await store.input(end, size))] : [],
    warnings: first.warnings,
  };
  returnEngine(engine);
  return split;
}

/** Adds up what the ranges made. `join` hands their bytes to the run's files, once it is known that none has a fault. */
export async function mergeRanges(
  plan: Plan,
  job: Job,
  store: Pick<RangeStore, 'read'>,
  progress: InputState,
  join: (files: OutputFiles) => Promise<void>,
): Promise<Outcome> {
  const split = store.read('split');
  const [run, totals] = [new RunState(split.setup.settings, job.storage), new Map() as Totals];
  const oddities: Diagnostic[] = [];
  run.reasons.merge(progress.reasons);
  run.warnings.merge(progress.warnings);
  for (const { order } of progress.ranges) {
    const written = store.read(`written-${order.name}`);
    if ('faults' in written) throw new DataError(written.faults);
    addTotals(totals, written.totals);
    run.warnings.merge(written.warnings);
    oddities.push(...written.oddities.filter(({ code }) => !oddities.some((known) => known.code === code)));
  }
  if (progress.faults) throw new DataError(progress.faults);
  const files = new OutputFiles(plan, job, split.preamble);
  await join(files);
  for (const { index } of plan.outputs) await files.end(index);
  const surroundings = { ...split, warnings: [...split.warnings, ...oddities, ...progress.returningKeys] };
  return { ...(await conclude(plan, job, { run, totals }, surroundings)), passes: split.passes, threads: 1 };
}
