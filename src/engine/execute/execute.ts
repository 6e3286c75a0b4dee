import { returnEngine } from '../engine';
import { conclude, modeOf, openExecution, runPass } from './execution';
import { fusionOf } from './fusion';
import { readFurther, sourcesOf, type FurtherInput } from './further-inputs';
import type { Job, Outcome } from './job';
import type { Plan } from '../plan/plan-types';
import { withValidation } from './validation';
import { whyNotShared } from '../parallel/sharability';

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
  for (const program of execution.programs) await runPass(execution, program);
  const outcome = await conclude(plan, job, { run: engine.instance.run, totals }, first);
  if (further.length > 0) outcome.inputs = further.map((input) => input.report());
  outcome.warnings.push(...further.flatMap(({ warnings }) => warnings), ...(await finish()));
  returnEngine(engine);
  const { threads, passes } = execution;
  return { ...outcome, passes, threads, ...(singleThreadReason && { singleThreadReason }) };
}
