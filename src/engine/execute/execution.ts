// The steps of a run: opening it, each pass, and its conclusion.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { whole, type Value } from '../../base/values/value';
import { formatOf } from '../../formats/format';
import { openInput, rejectsStart } from '../../formats/read/open-input';
import type { OpenInput } from '../../formats/read/reader';
import { applyAllow, type Subject } from '../../language/template/allow';
import type { Instance } from '../codegen/instance';
import type { Program } from '../codegen/programs';
import { tooManyRejects } from '../codegen/rejects';
import { addTotals, type Totals } from '../codegen/tallies';
import { takeEngine, type Engine } from '../engine';
import { SharedPass } from '../parallel/shared-pass';
import type { HelperSetup } from '../parallel/task';
import { bindParameters } from '../parameters';
import type { Cell, Plan } from '../plan/plan-types';
import { sinkFor, type BatchSink } from './batch-sink';
import { checkpointOf, restoreCheckpoint, worthFeeding } from './checkpoint';
import type { Fusion } from './fusion';
import type { Job, Outcome, Source } from './job';
import { Lookahead } from './lookahead';
import { figuresOf } from './outcome';
import { OutputFiles } from './output-files';
import { PassRunner, startAt } from './pass-runner';
import { schedule, type Mode } from './passes';
import { rereadable } from './rereading';
import { RetryingRunner } from './retrying-runner';
import { RunState } from './run-state';
import { SeenKeys } from './seen-keys';

// A lookup in a large index waits for memory twice, and one lookup after another cannot wait at the same time. So a
// program that only computes the keys goes over each slice first, and has their entries fetched many at once.

class PrefetchingRunner extends PassRunner {
  constructor(
    instance: Instance,
    private readonly programs: { prefetch: Program; main: Program },
    files: BatchSink,
    onProgress: () => void,
    fixedSlice?: number,
  ) {
    super(instance, programs.main, files, onProgress, fixedSlice);
  }

  protected override run(bytes: Uint8Array, last: boolean): boolean {
    if (!last && worthFeeding(this.instance.reader.pending().length) === 0) this.prefetch(bytes);
    return super.run(bytes, last);
  }

  /** It leaves no trace. A fault ends it early, and is met again by the main program. */
  private prefetch(bytes: Uint8Array): void {
    const { instance } = this;
    const [checkpoint, forgetWarnings] = [checkpointOf(instance), instance.run.warnings.markUndo()];
    instance.run.isTrying = true;
    try {
      instance.reader.feed(bytes, false);
      startAt(instance, this.programs.prefetch, this.wait);
    } catch (error) {
      if (!(error instanceof DataError || error instanceof Fault)) throw error;
    } finally {
      instance.run.isTrying = false;
    }
    restoreCheckpoint(instance, checkpoint);
    forgetWarnings();
  }
}

export function modeOf(job: Job): Mode {
  const faults = job.maxFaults === undefined ? (job.rejects ? 'reject' : 'stop') : 'list';
  return { faults, amounts: job.amounts === true, fastPath: job.fastPath !== false };
}

export interface Execution {
  engine: Engine;
  setup: HelperSetup;
  job: Job;
  source: Source;
  /** Those that have a pass of their own. With a fusion, the engine's first runs within the next. */
  programs: Program[];
  fusion: Fusion | undefined;
  /** The input as it was first opened. */
  first: OpenInput;
  /** The input that a program goes through, if it goes through one. */
  inputFor(program: Program): Promise<OpenInput | undefined>;
  reopen(): Promise<OpenInput>;
  values: Map<Cell, Value>;
  totals: Totals;
  files: OutputFiles;
  threads: number;
  passes: number;
}

/** With `prescans`, the main pass can be shared. */
export async function openExecution(
  plan: Plan,
  job: Job,
  { prescans = false, fusion }: { prescans?: boolean; fusion?: Fusion } = {},
): Promise<Execution> {
  const values = bindParameters(plan, job);
  const mode = modeOf(job);
  const readsForRejects = mode.faults === 'reject' && formatOf(plan.input).unpacking?.createRejects !== undefined;
  const readsTwice = readsForRejects || (!fusion && schedule(plan, mode).filter((pass) => !pass.sorted).length > 1);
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
  engine.instance.run.indexing = job.indexing;
  engine.instance.run.faults.listener = engine.instance.run.warnings.listener = job.onFinding;
  const programs = engine.programs.slice(fusion ? 1 : 0);
  const inputFor: Execution['inputFor'] = async (program) =>
    program.pass.sorted ? undefined : program === programs[0] ? first : open();
  const files = new OutputFiles(plan, job, rejectsStart(first));
  return {
    engine,
    setup,
    job,
    source,
    programs,
    fusion,
    first,
    inputFor,
    reopen: open,
    values,
    totals: new Map(),
    files,
    threads: 1,
    passes: programs.length,
  };
}

/** Readies the machine for a pass. It returns what to call after each chunk. */
export function startPass(
  { engine, job, values, programs }: Execution,
  program: Program,
  input: OpenInput | undefined,
): () => void {
  const { instance } = engine;
  const { machine, reader, tallies, run } = instance;
  machine.reset();
  for (const [cell, value] of values) machine.slots.set(instance.cell(cell), value);
  for (const spill of instance.spills.values()) spill.rewind();
  run.hasEnded = false;
  tallies.reset();
  if (input) reader.start(input.firstLine, input.dropped);
  const pass = programs.indexOf(program) + 1;
  return () => {
    job.signal?.throwIfAborted();
    job.onProgress?.({ pass, passes: programs.length, records: machine.slots.count(reader.number) });
  };
}

/** Gives `read` the chunks of an input; with a lookahead, once their totals are gathered. */
export async function readThrough<Result>(
  execution: Execution,
  { chunks }: OpenInput,
  onProgress: () => void,
  read: (chunks: OpenInput['chunks']) => Promise<Result>,
): Promise<Result> {
  const { engine, job, source, fusion } = execution;
  if (fusion !== 'lookahead') return read(chunks);
  const reopen = source.repeatable
    ? async (): Promise<OpenInput['chunks']> => (await execution.reopen()).chunks
    : undefined;
  const lookahead = new Lookahead(engine.instance, engine.programs[0]!, {
    chunks,
    reopen,
    onProgress,
    slice: job.slice,
  });
  const result = await lookahead.lead(read);
  if (lookahead.hasReadTwice) execution.passes++;
  return result;
}

function runnerFor(
  { engine, job, fusion }: Execution,
  program: Program,
  sink: BatchSink,
  progress: () => void,
): PassRunner {
  const { instance, programs, prefetch } = engine;
  if (fusion === 'retry')
    return new RetryingRunner(instance, { validate: programs[0]!, write: program }, sink, progress, job.slice);
  if (prefetch && instance.plan.reading.joins.some((join) => instance.index(join).isLarge))
    return new PrefetchingRunner(instance, { prefetch, main: program }, sink, progress, job.slice);
  return new PassRunner(instance, program, sink, progress, job.slice);
}

export async function runPass(execution: Execution, program: Program): Promise<void> {
  const { engine, job, totals, files } = execution;
  const { instance } = engine;
  const { machine, reader, tallies, plan, mode } = instance;
  const { pass } = program;
  const writes = pass.kind === 'write';
  const input = await execution.inputFor(program);
  const progress = startPass(execution, program, input);
  const sink = sinkFor(instance, pass, files);
  const runner = runnerFor(execution, program, sink, progress);
  const shared = writes && engine.prescan && job.threads && new SharedPass(engine, runner, job.threads, files, totals);
  if (!input) await runner.proceed();
  else if (shared)
    execution.threads = await readThrough(execution, input, progress, (chunks) => shared.read(chunks, progress));
  else await readThrough(execution, input, progress, (chunks) => runner.read(chunks));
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
