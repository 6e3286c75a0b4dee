// The caller's end: it writes an order, puts a job for it in the queue, and waits for the answer.
import { randomBytes } from 'node:crypto';
import { basename, dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { ifPossible, wrongCall } from '../../../node/failures';
import type { RunPaths } from '../../../node/file-endpoints';
import { isGzipName } from '../../../node/gzip';
import { statInput } from '../../../node/input/file-input';
import { searchPath } from '../../../node/load/search-path';
import type { Template } from '../../../node/load/template';
import { descriptorOf } from '../../../node/output/file-destination';
import { packagePath } from '../../../node/package-files';
import { sealsOutputs, type PgpSettings } from '../../../node/pgp/settings';
import type { Report } from '../../../node/report';
import type { RunSettings } from '../../../node/run';
import { failureFromData } from '../log/disclosure';
import { askQueue, connect, loadBull, queueFailure, releaseUnknown } from './connection';
import { engineDigest, JOB_OPTIONS, QUEUE_NAME, stampOf, templateDigest, type JobData, type Order } from './order';
import { refuseExisting } from './parts';
import { WorkFolder } from './work-folder';
import type { HeldCounters } from '../shared/counters';

const DEFAULT_RANGE_SIZE = 128 * 1024 * 1024;
const LONGEST_POLL_MILLISECONDS = 100;
const RELEASE_SECONDS = 5;

export interface Submission {
  /** The address of the Redis server. */
  queue: string;
  rangeSize?: number;
  parts?: boolean;
  paths: RunPaths;
  inputName?: string;
  gzip?: boolean;
  /** The folders that the caller searched for the template, besides the usual ones. */
  templates?: string[];
  hasPlugins: boolean;
  pgp?: PgpSettings;
  /** Called once if no worker is there to take the job. */
  onWaiting?(): void;
  counters?: HeldCounters;
}

function absolutePaths({ input = '-', outputs = ['-'], rejects, receipt, createFolders }: RunPaths): Order['paths'] {
  const isStream = (path: string | undefined): boolean => path !== undefined && descriptorOf(path) !== undefined;
  if ([input, ...outputs, rejects, receipt].some(isStream) || !statInput(input).isFile()) {
    const hint = 'name an input file, and -o FILE or --out-dir DIR, on storage that the workers share';
    throw wrongCall('wrong-call', 'the queue cannot read or write a stream', hint);
  }
  const absolute = (path: string | undefined): string | undefined => path && resolve(path);
  const written = outputs.map((path) => resolve(path));
  return {
    input: resolve(input),
    outputs: written,
    rejects: absolute(rejects),
    receipt: absolute(receipt),
    createFolders,
  };
}

function absoluteKeys({ decrypt, verify, encrypt, sign, passphrase, armor }: PgpSettings): PgpSettings {
  const place = (secret: string): string =>
    secret.startsWith('env:') ? secret : resolve(secret.replace(/^file:/, ''));
  const keys = {
    decrypt: decrypt?.map(place),
    verify: verify?.map(place),
    encrypt: encrypt?.map(place),
    sign: sign?.map(place),
  };
  return { ...keys, passphrase: passphrase && place(passphrase), armor };
}

function checkParts(outputs: string[], pgp: PgpSettings): void {
  if (sealsOutputs(pgp) || outputs.some(isGzipName))
    throw wrongCall(
      'wrong-call',
      'an output that is packed, encrypted or signed cannot be left in parts',
      'leave out --parts',
    );
  outputs.forEach(refuseExisting);
}

function orderOf(template: Template, settings: Order['settings'], submission: Submission): Order {
  const { plan, path } = template.contents;
  if (plan.reading.joins.length > 0)
    throw wrongCall('wrong-call', 'the queue cannot join several inputs', 'convert this template without a queue');
  const paths = absolutePaths(submission.paths);
  const { inputName = submission.paths.input!, rangeSize = DEFAULT_RANGE_SIZE, parts = false, pgp = {} } = submission;
  if (parts) checkParts(paths.outputs!, pgp);
  const shipped = packagePath('templates');
  return {
    template: dirname(resolve(path!)) === shipped ? basename(path!) : resolve(path!),
    templates: searchPath(submission.templates).flatMap((folder) =>
      resolve(folder) === shipped ? [] : resolve(folder),
    ),
    limits: plan.limits,
    hasPlugins: submission.hasPlugins,
    paths,
    inputName,
    gzip: submission.gzip || isGzipName(inputName),
    stamp: stampOf(paths.input),
    settings,
    pgp: absoluteKeys(pgp),
    rangeSize,
    parts,
  };
}

async function waitFor(queue: Queue, data: JobData, { onWaiting }: Submission, signal?: AbortSignal): Promise<void> {
  // Redis's own counter starts again when it loses its data, and the id would then be that of another caller's job.
  const jobId = `${Date.now()}-${randomBytes(6).toString('hex')}`;
  const job = await askQueue(queue.add('file', data, { ...JOB_OPTIONS, jobId }));
  // A hosted Redis may deny the command that counts them.
  if ((await queue.getWorkersCount().catch(() => undefined)) === 0) onWaiting?.();
  for (let pause = 5; ; pause = Math.min(2 * pause, LONGEST_POLL_MILLISECONDS)) {
    await sleep(pause, undefined, { signal });
    const state = await askQueue(job.getState());
    if (state === 'completed') return;
    if (state === 'unknown')
      throw queueFailure('the queue has lost the job', 'run again, and see that Redis keeps its data');
    if (state !== 'failed') continue;
    const reason = (await askQueue(queue.getJob(jobId)))?.failedReason;
    throw queueFailure(`the workers gave up: ${reason}`, "see the workers' messages");
  }
}

/** A worker can go on when the queue has given its job up. So a run fails only once no worker can release its outputs. */
async function giveUp(
  folder: WorkFolder,
  error: unknown,
  { counters }: Submission,
  signal?: AbortSignal,
): Promise<void> {
  signal?.throwIfAborted();
  while (!folder.has('answer')) {
    if (!folder.has('order')) throw error;
    if (folder.claimRelease()) {
      counters?.cancel();
      throw error;
    }
    if (!(await folder.awaitRelease(RELEASE_SECONDS, signal))) throw releaseUnknown();
  }
}

/** As `run`, on the workers of a queue. */
export async function runOnQueue(template: Template, given: RunSettings, submission: Submission): Promise<Report> {
  const { signal, onProgress: _onProgress, ...settings } = given;
  const order = orderOf(template, settings, submission);
  const { Queue } = loadBull();
  const connection = await connect(submission.queue);
  const queue = new Queue(QUEUE_NAME, { connection }).on('error', () => undefined);
  let folder: WorkFolder | undefined;
  const withdraw = (): void => {
    ifPossible(() => submission.counters?.settle());
    folder?.remove();
  };
  signal?.addEventListener('abort', withdraw);
  try {
    folder = WorkFolder.create(order.paths.outputs![0]!);
    await submission.counters?.prepare({ release: folder.releasePath });
    await folder.save('order', order);
    const data = { folder: folder.path, template: templateDigest(template), engine: engineDigest() };
    await waitFor(queue, data, submission, signal).catch((error: unknown) =>
      giveUp(folder!, error, submission, signal),
    );
    const answer = folder.read('answer');
    if ('failure' in answer) throw failureFromData(answer.failure);
    return answer.report;
  } finally {
    signal?.removeEventListener('abort', withdraw);
    withdraw();
    await queue.close().catch(() => undefined);
    connection.disconnect();
  }
}
