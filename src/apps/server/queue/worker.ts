// Takes jobs from the queue. A file's job splits it, and for each round becomes the parent of a job for each range.
// BullMQ does all the scheduling: it hands a dead worker's job to another once its lock has run out.
import type { Job, Queue } from 'bullmq';
import { DataError, diagnosticsOf, TemplateError } from '../../../base/diagnostics/errors';
import type { InputState } from '../../../engine/parallel/ranges/orders';
import { ordersOf } from '../../../engine/parallel/ranges/rounds';
import type { Custom } from '../../../node/load/custom';
import { resolveTemplate } from '../../../node/load/open-template';
import type { Template } from '../../../node/load/template';
import type { Report } from '../../../node/report';
import { failureToData } from '../log/disclosure';
import { askQueue, connect, loadBull, queueFailure, releaseUnknown } from './connection';
import { engineDigest, JOB_OPTIONS, QUEUE_NAME, templateDigest, type JobData } from './order';
import { convertWhole, merge, performRange, split, verify, type Work } from './steps';
import { WorkFolder } from './work-folder';

const WATCH_MILLISECONDS = 500;
/** How often a job may lose its worker. */
const MOST_STALLS = 5;

export interface WorkerSettings {
  queue: string;
  lockSeconds: number;
  /** What the worker's own plugins export. An order never names code. */
  custom: Custom | undefined;
  /** Lets the job under way end, and takes no more. */
  signal: AbortSignal;
  /** Is told of each step, never of a value. */
  onEvent(level: 'info' | 'error', text: string): void;
}

/** Kept from one job of an order to the next, since a template keeps its compiled programs. */
let latest: { folder: string; template: Template; progress?: InputState } | undefined;

function progressOf(folder: WorkFolder, step: number): InputState {
  if (latest!.progress?.step !== step) latest!.progress = folder.read(`progress-${step}`);
  return latest!.progress;
}

function unlessDataError(error: unknown): void {
  if (!(error instanceof DataError)) throw error;
}

function workOf(
  data: JobData,
  folder: WorkFolder,
  signal: AbortSignal,
  { custom }: WorkerSettings,
): Omit<Work, 'claimRelease'> {
  if (data.engine !== engineDigest())
    throw queueFailure(
      'this worker is another build of Flatwright than the caller',
      'install the same on all machines',
    );
  const order = folder.read('order');
  if (latest?.folder === folder.path) return { order, template: latest.template, folder, signal };
  const template = resolveTemplate(order.template, {
    templates: order.templates,
    limits: order.limits,
    ...(order.hasPlugins && custom),
  });
  if (templateDigest(template) === data.template) {
    latest = { folder: folder.path, template };
    return { order, template, folder, signal };
  }
  throw queueFailure(
    `${order.template}, or a file that it uses, differs from the caller's`,
    'run again once all have the same',
  );
}

/** Nothing while jobs for the file's ranges are under way. */
async function convertFile(work: Work, job: Job<JobData>, queue: Queue): Promise<Report | undefined> {
  const { folder } = work;
  const done = job.data.step === undefined ? undefined : folder.read(`progress-${job.data.step}`);
  if (done && done.ranges[0]!.order.pass === undefined) return merge(work, done);
  const progress = await (done ? verify(work, done) : split(work));
  if (!progress) return convertWhole(work);
  const [{ step }, { bounds }] = [progress, folder.read('split')];
  await folder.save(`progress-${step}`, progress);
  const parent = { id: job.id!, queue: job.queueQualifiedName };
  const jobs = ordersOf(progress).map(({ name, index, pass }) => ({
    name: 'range',
    data: {
      ...job.data,
      step,
      range: { index, start: bounds[index]!, end: bounds[index + 1]!, isScan: pass !== undefined },
    },
    // With an id of its own, a range is not added again when a step runs twice.
    opts: { ...JOB_OPTIONS, jobId: `${job.id}-${name}`, parent, failParentOnFailure: true },
  }));
  await askQueue(queue.addBulk(jobs));
  await askQueue(job.updateData({ ...job.data, step }));
  return undefined;
}

/** True if the job now waits for its ranges. */
async function perform(
  given: Omit<Work, 'claimRelease'>,
  job: Job<JobData>,
  token: string,
  queue: Queue,
  lockSeconds: number,
): Promise<boolean> {
  const { folder, signal } = given;
  // A worker that has lost its lock may not know yet, and goes on beside the one that has the job now.
  let [hasClaim, isReleased] = [false, false];
  const claimRelease = (): void => {
    signal.throwIfAborted();
    if (!(hasClaim ||= folder.claimRelease()))
      throw queueFailure('another worker is releasing the outputs', 'wait for it');
  };
  const work = { ...given, claimRelease };
  const { range, step } = job.data;
  if (range) {
    // The parent finds a changed input too, and gives that as the answer.
    await performRange(work, progressOf(folder, step!).ranges[range.index]!.order).catch(unlessDataError);
    return false;
  }
  if (!(await folder.awaitRelease(lockSeconds, signal))) throw releaseUnknown();
  if (folder.has('answer')) return false;
  try {
    for (;;) {
      if (job.data.step !== undefined && (await askQueue(job.moveToWaitingChildren(token)))) return true;
      const report = await convertFile(work, job, queue);
      if (!report) continue;
      isReleased = true;
      return await folder.save('answer', { report }).then(() => false);
    }
  } catch (error) {
    if (hasClaim && !isReleased) folder.giveUpRelease();
    const isAnswer = error instanceof DataError || error instanceof TemplateError;
    if (!isAnswer || signal.aborted || folder.has('release')) throw error;
    await folder.save('answer', { failure: failureToData(error) });
    return false;
  }
}

function describe({ data: { range, step }, id }: Job<JobData>): string {
  if (range) return `job ${id}: ${range.isScan ? 'scan' : 'write'} bytes ${range.start} to ${range.end}`;
  return `job ${id}: ${step === undefined ? 'file' : `file after round ${step}`}`;
}

async function take(
  job: Job<JobData>,
  token: string,
  lockLost: AbortSignal,
  queue: Queue,
  settings: WorkerSettings,
): Promise<boolean> {
  const [folder, stopper, label] = [new WorkFolder(job.data.folder), new AbortController(), describe(job)];
  const watch = setInterval(() => folder.has('order') || stopper.abort(), WATCH_MILLISECONDS);
  lockLost.addEventListener('abort', () => stopper.abort());
  settings.onEvent('info', `${label}: started`);
  try {
    const waits = await perform(
      workOf(job.data, folder, stopper.signal, settings),
      job,
      token,
      queue,
      settings.lockSeconds,
    );
    settings.onEvent('info', `${label}: ${waits ? 'waiting' : 'done'}`);
    return waits;
  } catch (error) {
    const unseen = `${folder.path} is not there: the order was withdrawn, or this machine does not share that storage`;
    const lost = 'its lock ran out, so it is left to another worker; raise --lock-seconds if that happens often';
    const reason = lockLost.aborted ? lost : folder.has('order') ? diagnosticsOf(error)[0]!.message : unseen;
    settings.onEvent('error', `${label}: ${reason}`);
    throw new Error(reason, { cause: error });
  } finally {
    clearInterval(watch);
  }
}

export async function runWorker(settings: WorkerSettings): Promise<void> {
  const { Queue, WaitingChildrenError, Worker } = loadBull();
  const connection = await connect(settings.queue);
  const queue = new Queue(QUEUE_NAME, { connection }).on('error', () => undefined);
  const lockDuration = 1000 * settings.lockSeconds;
  const options = { connection, lockDuration, stalledInterval: lockDuration, maxStalledCount: MOST_STALLS };
  const worker = new Worker<JobData>(
    QUEUE_NAME,
    async (job, token, lockLost) => {
      if (await take(job, token!, lockLost!, queue, settings)) throw new WaitingChildrenError();
    },
    options,
  );
  worker.on('error', (error) => settings.onEvent('error', `the queue: ${error.message}`));
  // BullMQ only tells of a lost lock, and lets the job go on.
  worker.on('lockRenewalFailed', (ids) => ids.forEach((id) => worker.cancelJob(id)));
  await askQueue(worker.waitUntilReady());
  settings.onEvent('info', 'waiting for jobs');
  if (!settings.signal.aborted) await new Promise((resolve) => settings.signal.addEventListener('abort', resolve));
  await worker.close();
  await queue.close();
  connection.disconnect();
}
