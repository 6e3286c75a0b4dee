import { DataError } from '../diagnostics/errors';
import { openInput } from '../read/open-input';
import type { OpenInput } from '../read/reader';
import { whole, type Value } from '../values/value';
import { returnEngine, takeEngine, type Engine } from './engine';
import type { Job, Outcome } from './job';
import type { Program } from './linking/programs';
import { tooManyRejects } from './linking/rejects';
import { addTotals, type Totals } from './linking/tallies';
import { figuresOf } from './outcome';
import { OutputFiles } from './output-files';
import { bindParameters } from './parameters';
import { PassRunner } from './pass-runner';
import { schedule, type Mode } from './passes';
import type { Cell, Plan } from './plan-types';
import { rereadable } from './rereading';
import { RunState } from './run-state';
import { SharedPass } from './sharing/shared-pass';
import { whyNotShared } from './sharing/sharability';

function modeOf(job: Job): Mode {
  const faults = job.maxFaults === undefined ? (job.rejects ? 'reject' : 'stop') : 'list';
  return { faults, amounts: job.amounts === true, fastRoute: job.fastRoute !== false };
}

/** Runs a plan on one input. Nothing that it wrote may be released unless it succeeds. */
export async function execute(plan: Plan, job: Job): Promise<Outcome> {
  const values = bindParameters(plan, job);
  const mode = modeOf(job);
  const readsTwice = !job.source.repeatable && schedule(plan, mode).filter((pass) => !pass.sorted).length > 1;
  const source = readsTwice ? rereadable(job.source, job.storage) : job.source;
  const context = { limits: plan.limits, storage: job.storage, rejects: mode.faults === 'reject' };
  const open = (): Promise<OpenInput> => openInput(plan.input, { name: source.name, chunks: source.open() }, context);
  const first = await open();
  const singleThreadReason = job.threads && whyNotShared(plan, mode);
  const setup = {
    dialect: first.dialect,
    mode,
    skims: job.threads !== undefined && !singleThreadReason,
  };
  const settings = {
    file: source.name,
    head: first.head,
    maxFaults: job.maxFaults ?? Infinity,
    maxRejects: job.maxRejects ?? Infinity,
  };
  if (setup.skims) job.threads!.prepare({ ...setup, settings });
  const engine = takeEngine(plan, setup);
  const run = (engine.instance.run = new RunState(settings, job.storage));
  const execution: Execution = {
    engine,
    job,
    values,
    totals: new Map(),
    files: new OutputFiles(plan, job, first.preamble),
    threads: 1,
  };

  for (const [index, program] of engine.programs.entries()) {
    await runPass(execution, program, program.pass.sorted ? undefined : index === 0 ? first : await open());
  }
  if (run.faults.length > 0) throw new DataError(run.faults.list());
  const figures = figuresOf(plan, execution.totals, mode.amounts);
  if (figures.records.rejected > settings.maxRejects) throw tooManyRejects(run);
  checkRecordCount(job, figures.records.read);
  if (figures.records.rejected > 0) for (const bytes of first.postamble) await job.rejects!(bytes);
  for (const { field, count } of figures.truncations) run.warnings.recount('truncated', field, count);
  const outcome = {
    ...figures,
    warnings: [...first.warnings, ...run.warnings.list(true)],
    rejects: run.reasons.list(),
  };
  returnEngine(engine);
  return {
    ...outcome,
    passes: engine.programs.length,
    threads: execution.threads,
    ...(singleThreadReason && { singleThreadReason }),
  };
}

interface Execution {
  engine: Engine;
  job: Job;
  values: Map<Cell, Value>;
  totals: Totals;
  files: OutputFiles;
  threads: number;
}

async function runPass(execution: Execution, program: Program, input: OpenInput | undefined): Promise<void> {
  const { engine, job, values, totals, files } = execution;
  const { instance, programs } = engine;
  const { machine, reader, tallies, run, plan } = instance;
  const { pass } = program;
  const writes = pass.kind === 'write';
  machine.reset();
  for (const [cell, value] of values) machine.slots.set(instance.cell(cell), value);
  for (const tape of run.tapes.values()) tape.rewind();
  run.hasEnded = false;
  tallies.reset();
  const progress = (): void => {
    job.signal?.throwIfAborted();
    job.onProgress?.({
      pass: programs.indexOf(program) + 1,
      passes: programs.length,
      records: machine.slots.count(reader.number),
    });
  };
  const runner = new PassRunner(
    instance,
    program,
    writes && instance.mode.faults !== 'list' ? files : undefined,
    progress,
  );
  if (input) reader.start(input.firstLine, input.dropped);
  if (!input) await runner.proceed();
  else if (writes && engine.skim)
    execution.threads = await new SharedPass(engine, runner, job.threads!, files, totals).read(input, progress);
  else await runner.read(input);
  if (!writes) return;
  if (input) totals.set('skipped', whole(machine.slots.count(reader.skipped)));
  addTotals(totals, tallies.read());
  if (run.faults.length > 0 || instance.mode.faults === 'list') return;
  for (const output of plan.outputs)
    if (!output.root.isRun && (output.sort ? pass.sorted === output : input)) await files.end(output.index);
}

function checkRecordCount({ expectedRecords, source }: Job, read: number): void {
  if (expectedRecords === undefined || expectedRecords === read) return;
  const message = `${source.name} has ${read} records, but ${expectedRecords} were expected`;
  throw new DataError([
    {
      severity: 'error',
      code: 'record-count-mismatch',
      message,
      hint: 'check that this is the right file, and that it was sent whole',
    },
  ]);
}
