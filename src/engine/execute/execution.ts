// The steps of a run: opening it, each pass, and its conclusion.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { openInput } from '../../formats/read/open-input';
import type { OpenInput } from '../../formats/read/reader';
import { applyAllow, type Subject } from '../../language/template/allow';
import { whole, type Value } from '../../base/values/value';
import { takeEngine, type Engine } from '../engine';
import type { Job, Outcome, Source } from './job';
import type { Program } from '../codegen/programs';
import { tooManyRejects } from '../codegen/rejects';
import { addTotals, type Totals } from '../codegen/tallies';
import { figuresOf } from './outcome';
import { OutputFiles } from './output-files';
import { bindParameters } from '../parameters';
import { PassRunner } from './pass-runner';
import { schedule, type Mode } from './passes';
import type { Cell, Plan } from '../plan/plan-types';
import { rereadable } from './rereading';
import { RunState } from './run-state';
import { SeenKeys } from './seen-keys';
import { SharedPass } from '../parallel/shared-pass';
import type { HelperSetup } from '../parallel/task';

export function modeOf(job: Job): Mode {
  const faults = job.maxFaults === undefined ? (job.rejects ? 'reject' : 'stop') : 'list';
  return { faults, amounts: job.amounts === true, fastPath: job.fastPath !== false };
}

export interface Execution {
  engine: Engine;
  setup: HelperSetup;
  job: Job;
  source: Source;
  /** The input as it was first opened. */
  first: OpenInput;
  /** The input that a program goes through, if it goes through one. */
  inputFor(program: Program): Promise<OpenInput | undefined>;
  values: Map<Cell, Value>;
  totals: Totals;
  files: OutputFiles;
  threads: number;
}

/** With `prescans`, the main pass can be shared. */
export async function openExecution(plan: Plan, job: Job, prescans: boolean): Promise<Execution> {
  const values = bindParameters(plan, job);
  const mode = modeOf(job);
  const readsTwice = !job.source.repeatable && schedule(plan, mode).filter((pass) => !pass.sorted).length > 1;
  const source = readsTwice ? rereadable(job.source, job.storage) : job.source;
  const context = { limits: plan.limits, storage: job.storage, rejects: mode.faults === 'reject' };
  const open = (): Promise<OpenInput> => openInput(plan.input, { name: source.name, chunks: source.open() }, context);
  const first = await open();
  const { dialect, head } = first;
  const { maxFaults = Infinity, maxRejects = Infinity } = job;
  const setup = { dialect, mode, prescans, settings: { file: source.name, head, maxFaults, maxRejects } };
  if (prescans) job.threads?.prepare(setup);
  const engine = takeEngine(plan, { dialect, mode, prescans });
  engine.instance.run = new RunState(setup.settings, job.storage);
  engine.instance.run.keys = new SeenKeys();
  const inputFor: Execution['inputFor'] = async (program) =>
    program.pass.sorted ? undefined : program === engine.programs[0] ? first : open();
  const files = new OutputFiles(plan, job, first.preamble);
  return { engine, setup, job, source, first, inputFor, values, totals: new Map(), files, threads: 1 };
}

/** Readies the machine for a pass. It returns what to call after each chunk. */
export function startPass(
  { engine, job, values }: Execution,
  program: Program,
  input: OpenInput | undefined,
): () => void {
  const { instance, programs } = engine;
  const { machine, reader, tallies, run } = instance;
  machine.reset();
  for (const [cell, value] of values) machine.slots.set(instance.cell(cell), value);
  for (const spill of run.spills.values()) spill.rewind();
  run.hasEnded = false;
  tallies.reset();
  if (input) reader.start(input.firstLine, input.dropped);
  const pass = programs.indexOf(program) + 1;
  return () => {
    job.signal?.throwIfAborted();
    job.onProgress?.({ pass, passes: programs.length, records: machine.slots.count(reader.number) });
  };
}

export async function runPass(execution: Execution, program: Program): Promise<void> {
  const { engine, job, totals, files } = execution;
  const { instance } = engine;
  const { machine, reader, tallies, plan, mode } = instance;
  const { pass } = program;
  const writes = pass.kind === 'write';
  const input = await execution.inputFor(program);
  const progress = startPass(execution, program, input);
  const runner = new PassRunner(
    instance,
    program,
    writes && mode.faults !== 'list' ? files : undefined,
    progress,
    job.slice,
  );
  if (!input) await runner.proceed();
  else if (writes && engine.prescan && job.threads)
    execution.threads = await new SharedPass(engine, runner, job.threads, files, totals).read(input, progress);
  else await runner.read(input);
  if (!writes) return;
  if (input) totals.set('skipped', whole(machine.slots.count(reader.skipped)));
  addTotals(totals, tallies.read());
  if (mode.faults === 'list') return;
  if (input) await files.endRejects(execution.source);
  for (const output of plan.outputs)
    if (!output.root.isKeyGroup && (output.sort ? pass.sorted === output : input)) await files.end(output.index);
}

/** What is known of an input besides its records. */
export interface Surroundings {
  warnings: Diagnostic[];
  postamble: Uint8Array[];
}

/** Holds the whole run to what is expected of it. */
export async function conclude(
  plan: Plan,
  job: Job,
  { run, totals }: { run: RunState; totals: Totals },
  { warnings, postamble }: Surroundings,
): Promise<Omit<Outcome, 'passes' | 'threads'>> {
  if (run.faults.length > 0) throw new DataError(run.faults.list());
  const figures = figuresOf(plan, totals, job.amounts === true);
  if (figures.records.rejected > run.settings.maxRejects) throw tooManyRejects(run);
  checkRecordCount(job, figures.records.read);
  if (figures.records.rejected > 0) for (const bytes of postamble) await job.rejects!(bytes);
  for (const { field, count } of figures.truncations) run.warnings.recount('truncated', field, count);
  const subjectOf = ({ definedAt, field }: Diagnostic): Subject => ({ place: definedAt, label: field });
  const given = applyAllow(
    plan.model,
    [...warnings, ...(run.keys?.warnings ?? []), ...run.warnings.list(true)],
    plan.input.audience,
    subjectOf,
  );
  return { ...figures, warnings: given, rejects: run.reasons.list() };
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
