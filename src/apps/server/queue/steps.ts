// What a worker does for an order: convert it whole; or split it, write a range of it, or merge its parts.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { mergeRanges, splitInput, writeRange, type InputRange } from '../../../engine/parallel/ranges';
import { runWithPgp } from '../../../node/pgp/run-with-pgp';
import { sealsOutputs, unsealsInput } from '../../../node/pgp/settings';
import { DiskStorage } from '../../../node/disk-storage';
import { attempt } from '../../../node/failures';
import { fileEndpointsOfEach } from '../../../node/file-endpoints';
import { fileInput, inputChanged } from '../../../node/input/file-input';
import type { Input } from '../../../node/input/input';
import { Intake } from '../../../node/input/intake';
import type { Template } from '../../../node/load/template';
import type { Destination } from '../../../node/output/destination';
import { createPacer } from '../../../node/pacer';
import type { Report } from '../../../node/report';
import { jobSettings, run, type Endpoints, type RunSettings } from '../../../node/run';
import { stampOf, type Order } from './order';
import type { WorkFolder } from './work-folder';

export interface Work {
  order: Order;
  template: Template;
  folder: WorkFolder;
  /** Aborted if the order is withdrawn, or the job's lock is lost. */
  signal: AbortSignal;
  /** Throws unless this worker alone may release the outputs. */
  claimRelease(): void;
}

/** The steps of one order open the input at different times, so each holds it to what it was at the first. */
function checkUnchanged({ paths, stamp, inputName }: Order): void {
  if (stampOf(paths.input) !== stamp) throw inputChanged(inputName);
}

function routeOf({ order, template, claimRelease }: Work): Endpoints {
  const input = (): Input => {
    checkUnchanged(order);
    return { ...fileInput(order.paths.input), name: order.inputName, gzip: order.gzip };
  };
  const { output, rejects, receipt } = fileEndpointsOfEach(template, [order.paths])[0]!;
  // Flushing is the last step before anything is shown.
  const guarded = async (opened: Destination | Promise<Destination>): Promise<Destination> =>
    Object.assign(await opened, { flush: async () => claimRelease() });
  return {
    input,
    output: (name, delivery) => guarded(output(name, delivery)),
    rejects: rejects && ((delivery): Promise<Destination> => guarded(rejects(delivery))),
    receipt: receipt && ((delivery): Promise<Destination> => guarded(receipt(delivery))),
  };
}

export function convertWhole(work: Work): Promise<Report> {
  const { template, order, signal } = work;
  return runWithPgp(template, routeOf(work), { ...order.settings, signal }, order.pgp);
}

/** False if the input is to be converted whole. */
export async function split(
  work: Work,
  enqueue: (range: InputRange, index: number) => Promise<unknown>,
): Promise<boolean> {
  const { order, template, folder, signal } = work;
  const { paths, pgp, rangeSize } = order;
  if (order.gzip || unsealsInput(pgp) || sealsOutputs(pgp) || statSync(paths.input).size <= rangeSize) return false;
  const { plan } = template.contents;
  const [input, storage] = [routeOf(work).input(), new DiskStorage()];
  const settings: RunSettings = { ...order.settings, signal };
  const intake = new Intake(input, { ...settings, hashed: false }, plan.limits, createPacer(signal));
  const writesNothing = (): never => {
    throw new Error('splitting writes no output');
  };
  const sinks = { openOutput: writesNothing, rejects: paths.rejects === undefined ? undefined : writesNothing };
  try {
    await intake.verifyAhead();
    const job = { ...jobSettings(settings, intake, input.size), ...sinks, storage };
    const made = await splitInput(plan, job, rangeSize, async (range, index) => {
      await folder.save(`range-${index}`, range);
      await enqueue(range, index);
    });
    if (made) await folder.save('split', made);
    return made !== undefined;
  } finally {
    storage.close();
    input.close?.();
  }
}

async function* slicesOf({ order, signal }: Work, { start, slices }: InputRange): AsyncGenerator<Uint8Array> {
  const [action, pace] = [`read ${order.paths.input}`, createPacer(signal)];
  const room = new Uint8Array(slices.reduce((longest, length) => Math.max(longest, length), 0));
  const descriptor = attempt(action, () => openSync(order.paths.input, 'r'));
  let position = start;
  try {
    for (const length of slices) {
      const count = attempt(action, () => readSync(descriptor, room, 0, length, position));
      if (count < length) checkUnchanged(order);
      if (count < length) throw new Error(`${order.paths.input} gave fewer bytes than it has`);
      position += length;
      yield room.subarray(0, length);
      await pace();
    }
    checkUnchanged(order);
  } finally {
    closeSync(descriptor);
  }
}

export async function writePart(work: Work, index: number): Promise<void> {
  const { template, folder } = work;
  if (folder.has(`result-${index}`)) return;
  const range = folder.read(`range-${index}`);
  const result = await folder.savePart(index, (write) =>
    writeRange(template.contents.plan, range, slicesOf(work, range), write),
  );
  await folder.save(`result-${index}`, result);
}

export function merge(work: Work): Promise<Report> {
  const { template, order, folder, signal } = work;
  const parts = {
    result: (index: number) => folder.read(`result-${index}`),
    batch: (index: number) => folder.readPart(index),
  };
  const execute: RunSettings['execute'] = (plan, job) => mergeRanges(plan, job, folder.read('split'), parts);
  // Splitting has verified the digest, and the stamp shows that the file is still that one.
  return run(template, routeOf(work), { ...order.settings, sha256: undefined, threads: 1, signal, execute });
}
