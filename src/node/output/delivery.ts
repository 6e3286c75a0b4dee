import { closeSync, fsyncSync, mkdirSync, openSync, rmdirSync, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Target } from '../../engine/execute/job';
import { attempt, ifPossible, serviceFailure } from '../failures';
import { gzipInto } from '../gzip';
import { Measure, type Digest } from '../measure';
import { createPacer, type Pacer } from '../pacer';
import type { FileReport } from '../report';
import { sweepLeftovers } from '../temporary-files';
import type { Destination } from './destination';

export interface PendingOutput extends Target {
  report(): FileReport;
}

export function syncFolder(folder: string): void {
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** All that one run writes. It is released together, or not at all. */
export class Delivery {
  readonly pace: Pacer;
  private readonly destinations: Destination[] = [];
  private readonly folders = new Set<string>();
  private readonly createdFolders: string[] = [];

  private constructor(private readonly signal: AbortSignal | undefined) {
    this.pace = createPacer(signal);
  }

  /** Releases what `work` wrote if it succeeds. An abort removes the temporary files before `abort()` returns. */
  static async of<Result>(
    signal: AbortSignal | undefined,
    work: (delivery: Delivery) => Promise<Result>,
  ): Promise<Result> {
    signal?.throwIfAborted();
    const delivery = new Delivery(signal);
    const { discard } = delivery;
    try {
      const result = await work(delivery);
      await delivery.release();
      return result;
    } catch (error) {
      discard();
      signal?.throwIfAborted();
      (error as { diagnostics?: Diagnostic[] } | undefined)?.diagnostics?.push(...delivery.leaks());
      throw error;
    } finally {
      signal?.removeEventListener('abort', discard);
      for (const destination of delivery.destinations) destination.settle?.();
    }
  }

  /** Makes a folder and its parents, which go again if the run fails. */
  createFolder(folder: string): void {
    if (existsSync(folder)) return;
    if (dirname(folder) === folder) {
      const hint = 'connect it; a service or a task sees no mapped drives, so write a share as //server/share';
      throw serviceFailure('missing-folder', `the drive or share ${folder} is not there`, hint);
    }
    this.createFolder(dirname(folder));
    this.listen();
    attempt(`create the folder ${folder}`, () => mkdirSync(folder, { recursive: true }));
    this.createdFolders.push(folder);
  }

  /** The pending output must be ended before the work is. */
  add(destination: Destination, digest?: Digest): PendingOutput {
    this.listen();
    this.destinations.push(destination);
    const { folder } = destination;
    if (folder !== undefined && !this.folders.has(folder)) {
      this.folders.add(folder);
      sweepLeftovers(folder);
    }
    const measure = new Measure(destination.name, digest);
    const stored: Target = {
      write: (bytes) => {
        this.signal?.throwIfAborted();
        const backlog = measure.add(bytes);
        const written = destination.write(bytes) ?? this.pace();
        return backlog ? Promise.all([backlog, written]).then(() => undefined) : written;
      },
      end: async () => {
        this.signal?.throwIfAborted();
        await Promise.all([destination.end(), measure.end()]);
      },
    };
    const sealed = destination.seal?.(stored) ?? stored;
    return { ...(destination.gzip ? gzipInto(sealed) : sealed), report: () => measure.report() };
  }

  private async release(): Promise<void> {
    for (const destination of this.destinations) if (destination.flush) await destination.flush();
    this.signal?.throwIfAborted();
    // No await from here on, so that a signal cannot fall between two files.
    const files = this.destinations.filter(({ folder }) => folder !== undefined);
    files.sort((one, other) => Number(one.last ?? false) - Number(other.last ?? false));
    for (const file of files) file.release?.(file !== files.at(-1));
    // Some systems cannot sync a folder, and the files are in place by now.
    for (const folder of [...this.folders, ...this.createdFolders.map(dirname)]) ifPossible(() => syncFolder(folder));
  }

  /** Not before there is something to tidy up, since a command that nothing listens to can be stopped at once. */
  private listen(): void {
    this.signal?.addEventListener('abort', this.discard);
  }

  private readonly discard = (): void => {
    for (const destination of this.destinations) destination.discard?.();
    for (const folder of this.createdFolders.toReversed()) ifPossible(() => rmdirSync(folder));
  };

  private leaks(): Diagnostic[] {
    return this.destinations
      .filter(({ leaked }) => leaked)
      .map(({ name }) => ({
        severity: 'warning',
        code: 'incomplete-output',
        message: `part of the output has already gone to ${name}, and must not be used`,
        hint: 'with -o FILE, output appears only when it is complete',
      }));
  }
}
