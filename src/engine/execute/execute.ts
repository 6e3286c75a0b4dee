import { withRejectReasons } from '../codegen/rejects';
import { returnEngine } from '../engine';
import { conclude, modeOf, openExecution, runPass, type Execution } from './execution';
import { fusionOf } from './fusion';
import { readFurther, sourcesOf, type FurtherInput } from './further-inputs';
import type { Job, Outcome } from './job';
import type { Plan } from '../plan/plan-types';
import { withValidation } from './validation';
import { whyNotShared } from '../parallel/sharability';

/** Gives the first sorted output's sorter a thread of its own, if there is one to be had. */
async function shareSorting(execution: Execution): Promise<void> {
  const { plan, run } = execution.engine.instance;
  const output = plan.outputs.find(({ sort }) => sort);
  const sorter = output && (await execution.job.threads?.startSorter?.());
  if (!sorter) return;
  run.sorters.set(output, sorter);
  execution.threads = 2;
}

/** Runs a plan on one input. Nothing that it wrote may be released unless it succeeds. */
export async function execute(plan: Plan, given: Job): Promise<Outcome> {
  const { job, finish } = withValidation(plan, given);
  const sources = sourcesOf(plan, job);
  const singleThreadReason = job.threads && whyNotShared(plan, modeOf(job));
  const execution = await openExecution(plan, job, {
    prescans: job.threads !== undefined && !singleThreadReason,
    fusion: fusionOf(plan, modeOf(job)),
  });
  const { engine, totals, first } = execution;
  const further: FurtherInput[] = [];
  for (const [join, source] of sources)
    further.push(
      await readFurther({ instance: engine.instance, join, source, constants: execution.values }, job, execute),
    );
  await shareSorting(execution);
  try {
    for (const program of execution.programs) await runPass(execution, program);
  } catch (error) {
    throw withRejectReasons(error, engine.instance.run);
  }
  const outcome = await conclude(plan, job, { run: engine.instance.run, totals }, first);
  if (further.length > 0) outcome.inputs = further.map((input) => input.report());
  outcome.warnings.push(...further.flatMap(({ warnings }) => warnings), ...(await finish()));
  returnEngine(engine);
  const { threads, passes } = execution;
  return { ...outcome, passes, threads, ...(singleThreadReason && threads === 1 && { singleThreadReason }) };
}
