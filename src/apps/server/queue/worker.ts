// Takes jobs from the queue. A file's job splits it, becomes the parent of a job for each range, and merges when those
// are done. BullMQ does all the scheduling: it hands a dead worker's job to another once its lock has run out.
import type { Job, Queue } from 'bullmq';
import { DataError, diagnosticsOf, TemplateError } from '../../../base/diagnostics/errors';
import type { InputRange } from '../../../engine/parallel/ranges';
import type { Custom } from '../../../node/load/custom';
import { resolveTemplate } from '../../../node/load/open-template';
import type { Report } from '../../../node/report';
import { failureToData } from '../log/disclosure';
import { askQueue, connect, loadBull, queueFailure, releaseUnknown } from './connection';
import { engineDigest, JOB_OPTIONS, QUEUE_NAME, templateDigest, type JobData } from './order';
import { convertWhole, merge, split, writePart, type Work } from './steps';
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
  const template = resolveTemplate(order.template, {
    templates: order.templates,
    limits: order.limits,
    ...(order.hasPlugins && custom),
  });
  if (templateDigest(template) === data.template) return { order, template, folder, signal };
  throw queueFailure(
    `${order.template}, or a file that it uses, differs from the caller's`,
    'run again once all have the same',
  );
}

/** Nothing while the file's ranges are being written. */
async function convertFile(work: Work, job: Job<JobData>, queue: Queue): Promise<Report | undefined> {
  if (job.data.isSplit) return merge(work);
  const parent = { id: job.id!, queue: job.queueQualifiedName };
  const enqueue = ({ start, slices }: InputRange, index: number): Promise<unknown> => {
    const range = { index, start, end: slices.reduce((end, length) => end + length, start) };
    // With an id of its own, a range is not added again when a split runs twice.
    const options = { ...JOB_OPTIONS, jobId: `${job.id}-${index}`, parent, failParentOnFailure: true };
    return askQueue(queue.add('range', { ...job.data, range }, options));
  };
  if (!(await split(work, enqueue))) return convertWhole(work);
  await askQueue(job.updateData({ ...job.data, isSplit: true }));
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
  if (job.data.range) await writePart(work, job.data.range.index);
  if (job.data.range) return false;
  if (!(await folder.awaitRelease(lockSeconds, signal))) throw releaseUnknown();
  if (folder.has('answer')) return false;
  try {
    for (;;) {
      if (job.data.isSplit && (await askQueue(job.moveToWaitingChildren(token)))) return true;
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

function describe({ data: { range, isSplit }, id }: Job<JobData>): string {
  return `job ${id}: ${range ? `bytes ${range.start} to ${range.end}` : isSplit ? 'merge' : 'file'}`;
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
    settings.onEvent('info', `${label}: ${waits ? 'split' : 'done'}`);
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
