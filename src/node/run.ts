// One conversion, from any input to any destinations. The library and the command are thin shells around it.
import { DataError } from '../base/diagnostics/errors';
import { execute } from '../engine/execute/execute';
import type { Job, Outcome, OutputName } from '../engine/execute/job';
import { checkOptions, clockFor, resolveNow, resolveParameters } from './check-options';
import { withDiskStorage } from './disk-storage';
import { refuseWarnings, missingPackage } from './failures';
import type { Input } from './input/input';
import { FurtherInputs, Intake } from './input/intake';
import type { Template } from './load/template';
import { createDigest, type Digest } from './measure';
import type { RunOptions } from './options';
import { Delivery, type PendingOutput } from './output/delivery';
import type { Destination } from './output/destination';
import { receiptBytes, type Report } from './report';
import { DigestThread } from './threads/digest-thread';
import { withThreads } from './threads/pool';
import { applyWarmUp } from './threads/thread';
import { findViolations } from './xsd-validator';

type Opened = Destination | Promise<Destination>;

/** Where a run's bytes come from and go to. Each is opened by the run, which then answers for it. */
export interface Endpoints {
  input(): Input;
  output(name: OutputName, delivery: Delivery): Opened;
  rejects?(delivery: Delivery): Opened;
  receipt?(delivery: Delivery): Opened;
  /** Corrects the report where `input` is not the file as it is stored. */
  describe?(files: Report['files']): Report['files'];
}

export interface RunSettings extends RunOptions, Pick<Job, 'maxFaults' | 'fastPath'> {
  receipt?: boolean | string;
  /** Stands in for the engine, where the outputs are put together from parts. */
  execute?: typeof execute;
}

async function executeOn(
  template: Template,
  input: Input,
  job: Omit<Job, 'storage'>,
  settings: RunSettings,
): Promise<Outcome> {
  try {
    return await withDiskStorage((storage) =>
      withThreads(template, input, { threads: settings.threads, isHashing: Boolean(settings.receipt) }, (threads) =>
        (settings.execute ?? execute)(template.contents.plan, { ...job, storage, threads }),
      ),
    );
  } catch (error) {
    // Whatever is wrong with the data of a file that changed, the change is the cause.
    if (error instanceof DataError) input.checkUnchanged?.();
    throw error;
  }
}

export function jobSettings(
  settings: RunSettings,
  intake: Intake,
  totalBytes: number | undefined,
): Omit<Job, 'storage' | 'openOutput'> {
  const { maxRejects, maxFaults, expectedRecords, signal, fastPath, onProgress } = settings;
  return {
    source: intake,
    validate,
    now: resolveNow(settings.now),
    zone: settings.zone,
    parameters: resolveParameters(settings.params),
    amounts: Boolean(settings.receipt),
    maxRejects,
    maxFaults,
    expectedRecords,
    signal,
    fastPath,
    onProgress: onProgress && ((progress): void => onProgress({ ...progress, bytes: intake.position, totalBytes })),
  };
}

async function deliver(
  template: Template,
  { input, further }: { input: Input; further: FurtherInputs },
  endpoints: Endpoints,
  settings: RunSettings,
  delivery: Delivery,
  thread: DigestThread | undefined,
): Promise<Report> {
  const hashed = Boolean(settings.receipt);
  const create = thread ? (): Digest => thread.createDigest() : createDigest;
  const digest = (): Digest | undefined => (hashed ? create() : undefined);
  const intake = new Intake(
    input,
    { ...settings, hashed, createDigest: create },
    template.contents.plan.limits,
    delivery.pace,
  );
  const inputs = further.open(settings.inputs, hashed, template.contents.plan.limits, delivery.pace);
  const job = { ...jobSettings(settings, intake, input.size), inputs };
  const rejects = endpoints.rejects && delivery.add(await endpoints.rejects(delivery), digest());
  const receipt = endpoints.receipt && delivery.add(await endpoints.receipt(delivery));
  const opened: { name: OutputName; pending: PendingOutput }[] = [];
  async function openOutput(name: OutputName): Promise<PendingOutput> {
    const pending = delivery.add(await endpoints.output(name, delivery), digest());
    opened.push({ name, pending });
    return pending;
  }
  await intake.verifyAhead();
  const outcome = await executeOn(template, input, { ...job, openOutput, rejects: rejects?.write }, settings);
  await rejects?.end();
  const files: Report['files'] = {
    ...template.describeFiles(hashed),
    input: await intake.finish(),
    ...(await further.finish()),
    outputs: opened.map(({ name: { code, part }, pending }) => ({ ...pending.report(), code, part })),
    ...(rejects && { rejects: rejects.report() }),
  };
  const warnings = [...template.warnings, ...outcome.warnings];
  if (settings.strict) refuseWarnings(warnings, 'data');
  const report = {
    ...outcome,
    warnings,
    now: clockFor(template.contents.plan, job.now, job.zone),
    files: endpoints.describe?.(files) ?? files,
  };
  await receipt?.write(receiptBytes(report));
  await receipt?.end();
  return report;
}

export async function run(template: Template, endpoints: Endpoints, settings: RunSettings): Promise<Report> {
  applyWarmUp();
  checkOptions(settings, endpoints.rejects !== undefined, template.contents.plan.input.audience);
  if (settings.strict) refuseWarnings(template.warnings, 'template');
  const [input, further] = [endpoints.input(), new FurtherInputs()];
  const thread = settings.receipt ? DigestThread.for(input.size) : undefined;
  try {
    return await Delivery.of(settings.signal, (delivery) =>
      deliver(template, { input, further }, endpoints, settings, delivery, thread),
    );
  } finally {
    thread?.close();
    input.close?.();
    further.close();
  }
}

async function validate(...values: Parameters<typeof findViolations>): ReturnType<NonNullable<Job['validate']>> {
  const violations = await findViolations(...values);
  if (!violations) throw missingPackage('libxml2-wasm@0.7', 'schema');
  return violations;
}
