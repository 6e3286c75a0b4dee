// What a worker does for an order: convert it whole; or split it, scan or write a range, verify the scans, or merge.
import { closeSync, openSync, readSync } from 'node:fs';
import { entryOf } from '../../../engine/collections';
import type { OutputFiles } from '../../../engine/execute/output-files';
import type { InputState, RangeOrder, RangeStore } from '../../../engine/parallel/ranges/orders';
import { scanRange, writeRange } from '../../../engine/parallel/ranges/perform';
import type { RangeContext } from '../../../engine/parallel/ranges/range-runner';
import { advance, firstProgress } from '../../../engine/parallel/ranges/rounds';
import { mergeRanges, splitInput } from '../../../engine/parallel/ranges/split';
import { NO_BYTES } from '../../../formats/read/bytes';
import { needsNoFinishing } from '../../../formats/write/finisher';
import { DiskStorage } from '../../../node/disk-storage';
import { attempt } from '../../../node/failures';
import { fileEndpointsOfEach } from '../../../node/file-endpoints';
import { fileInput, inputChanged } from '../../../node/input/file-input';
import type { Input } from '../../../node/input/input';
import { Intake } from '../../../node/input/intake';
import type { Template } from '../../../node/load/template';
import type { Destination } from '../../../node/output/destination';
import { createPacer } from '../../../node/pacer';
import { runWithPgp } from '../../../node/pgp/run-with-pgp';
import { sealsOutputs, unsealsInput } from '../../../node/pgp/settings';
import type { FileReport, Report } from '../../../node/report';
import { jobSettings, run, type Endpoints, type RunSettings } from '../../../node/run';
import { queueFailure } from './connection';
import { stampOf, type Order } from './order';
import { PartsDestination, type PartFile } from './parts';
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

function openInput(order: Order): Input {
  checkUnchanged(order);
  return { ...fileInput(order.paths.input), name: order.inputName, gzip: order.gzip };
}

/** `folders` is given each output that is left in parts, by its path. */
function endpointsOf(
  { order, template, claimRelease }: Work,
  folders = new Map<string, PartsDestination>(),
): Endpoints {
  const openFolder = (path: string): Destination =>
    folders.set(path, new PartsDestination(path, Boolean(order.settings.receipt))).get(path)!;
  const { output, rejects, receipt } = fileEndpointsOfEach(
    template,
    [order.paths],
    order.parts ? openFolder : undefined,
  )[0]!;
  // Flushing is the last step before anything is shown.
  const guarded = async (opened: Destination | Promise<Destination>): Promise<Destination> =>
    Object.assign(await opened, { flush: async () => claimRelease() });
  return {
    input: () => openInput(order),
    output: (name, delivery) => guarded(output(name, delivery)),
    rejects: rejects && ((delivery): Promise<Destination> => guarded(rejects(delivery))),
    receipt: receipt && ((delivery): Promise<Destination> => guarded(receipt(delivery))),
    describe: (files) => ({
      ...files,
      outputs: files.outputs.map((file) => ({ ...file, ...folders.get(file.name)?.manifest })),
    }),
  };
}

export function convertWhole(work: Work): Promise<Report> {
  const { template, order, signal } = work;
  return runWithPgp(template, endpointsOf(work), { ...order.settings, signal }, order.pgp);
}

async function withStore<Result>(
  { order, folder, signal }: Work,
  work: (store: RangeStore, storage: DiskStorage) => Promise<Result>,
): Promise<Result> {
  const [action, pace, storage] = [`read ${order.paths.input}`, createPacer(signal), new DiskStorage()];
  const descriptor = attempt(action, () => openSync(order.paths.input, 'r'));
  let room: Uint8Array = NO_BYTES;
  async function input(start: number, end: number): Promise<Uint8Array> {
    await pace();
    if (room.length < end - start) room = new Uint8Array(end - start);
    const bytes = room.subarray(0, end - start);
    if (attempt(action, () => readSync(descriptor, bytes, 0, bytes.length, start)) === bytes.length) return bytes;
    throw queueFailure(`${order.paths.input} gave fewer bytes than it has`, 'check the shared storage');
  }
  const { read, save } = folder as Omit<RangeStore, 'input'>;
  try {
    return await work({ input, read: read.bind(folder), save: save.bind(folder) }, storage);
  } finally {
    closeSync(descriptor);
    storage.close();
    // Whatever else went wrong with a file that changed, the change is the cause.
    checkUnchanged(order);
  }
}

function withContext<Result>(work: Work, perform: (context: RangeContext) => Promise<Result>): Promise<Result> {
  checkUnchanged(work.order);
  const [{ plan }, split] = [work.template.contents, work.folder.read('split')];
  return withStore(work, (store, storage) => perform({ plan, split, store, storage }));
}

/** Nothing if the input is to be converted whole. */
export async function split(work: Work): Promise<InputState | undefined> {
  const { order, template, folder, signal } = work;
  const { paths, pgp, rangeSize } = order;
  if (order.gzip || unsealsInput(pgp) || sealsOutputs(pgp)) return undefined;
  const [{ plan }, input] = [template.contents, openInput(order)];
  const settings: RunSettings = { ...order.settings, signal };
  const intake = new Intake(input, { ...settings, hashed: false }, plan.limits, createPacer(signal));
  const writesNothing = (): never => {
    throw new Error('splitting writes no output');
  };
  const sinks = { openOutput: writesNothing, rejects: paths.rejects === undefined ? undefined : writesNothing };
  try {
    if (input.size! <= rangeSize) return undefined;
    await intake.verifyAhead();
    const job = { ...jobSettings(settings, intake, input.size), ...sinks };
    const made = await withStore(work, (store, storage) =>
      splitInput(plan, { ...job, storage }, store, { size: input.size!, rangeSize }),
    );
    if (made) await folder.save('split', made);
    return made && firstProgress(made);
  } finally {
    input.close?.();
  }
}

export function verify(work: Work, progress: InputState): Promise<InputState> {
  return withContext(work, (context) => advance(context, progress));
}

async function writeParts(work: Work, range: RangeOrder): Promise<void> {
  const { order, folder } = work;
  const [input, hashed] = [openInput(order), order.parts && Boolean(order.settings.receipt)];
  const files = new Map<number | 'rejects', PartFile>();
  const write = (kind: number | 'rejects', bytes: Uint8Array): void => {
    if (bytes.length > 0)
      entryOf(files, kind, () => folder.createFile(`part-${range.name}-${kind}`, hashed)).write(bytes);
  };
  try {
    const written = await withContext(work, (context) =>
      writeRange(context, range, input, async ({ outputs, rejected }) => {
        outputs.forEach((bytes, index) => write(index, bytes));
        rejected.forEach((bytes) => write('rejects', bytes));
      }),
    );
    const outputs = await Promise.all(
      work.template.contents.plan.outputs.map(async ({ index }) => files.get(index)?.end()),
    );
    await folder.save(`written-${range.name}`, { ...written, outputs, rejects: await files.get('rejects')?.end() });
  } finally {
    input.close?.();
    for (const file of files.values()) file.discard();
  }
}

export async function performRange(work: Work, range: RangeOrder): Promise<void> {
  if (work.folder.has(range.pass === undefined ? `written-${range.name}` : `scan-${range.name}`)) return;
  await (range.pass === undefined
    ? writeParts(work, range)
    : withContext(work, (context) => scanRange(context, range)));
}

async function copyPart(part: FileReport, write: (bytes: Uint8Array) => Promise<void>): Promise<void> {
  const input = fileInput(part.name);
  try {
    if (input.size !== part.size) throw queueFailure(`${part.name} is cut short`, 'check the shared storage');
    for await (const bytes of input.open()) await write(bytes);
  } finally {
    input.close?.();
  }
}

export function merge(work: Work, progress: InputState): Promise<Report> {
  const { template, order, folder, signal } = work;
  const { plan } = template.contents;
  const folders = new Map<string, PartsDestination>();
  async function join(files: OutputFiles): Promise<void> {
    for (const { index } of plan.outputs) await files.start(index);
    for (const range of progress.ranges) {
      const { outputs, rejects } = folder.read(`written-${range.order.name}`);
      for (const { index, layout } of plan.outputs) {
        const [part, others] = [outputs[index], Array<Uint8Array>(index).fill(NO_BYTES)];
        if (part && order.parts && needsNoFinishing(layout)) folders.get(order.paths.outputs![index]!)!.add(part);
        else if (part) await copyPart(part, (bytes) => files.write({ outputs: [...others, bytes], rejected: [] }));
      }
      if (rejects) await copyPart(rejects, (bytes) => files.write({ outputs: [], rejected: [bytes] }));
    }
  }
  const execute: RunSettings['execute'] = (_, job) => mergeRanges(plan, job, folder, progress, join);
  // Splitting has verified the digest, and the stamp shows that the file is still that one.
  return run(template, endpointsOf(work, folders), {
    ...order.settings,
    sha256: undefined,
    threads: 1,
    signal,
    execute,
  });
}
