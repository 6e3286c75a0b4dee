import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, readSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import type { OutputBatch } from '../../../engine/execute/output-files';
import type { InputRange, RangeResult, Split } from '../../../engine/parallel/ranges';
import { attempt, errorCode, systemFailure } from '../../../node/failures';
import { AtomicFile } from '../../../node/output/atomic-file';
import type { Answer, Order } from './order';

interface Contents {
  order: Order;
  split: Split;
  answer: Answer;
  [range: `range-${number}`]: InputRange;
  [result: `result-${number}`]: RangeResult;
}

/** A frame of a part starts with the output that it is for, or this for rejects, and its length. */
const REJECTS = -1;
const FRAME_START = 8;

/** The files of one order. Each appears only when it is whole, so a job that runs twice does no harm. */
export class WorkFolder {
  constructor(readonly path: string) {}

  /** A private folder beside `output`, or beside the nearest of its folders that exists. */
  static create(output: string): WorkFolder {
    let parent = dirname(output);
    while (!existsSync(parent) && dirname(parent) !== parent) parent = dirname(parent);
    return new WorkFolder(attempt(`write in ${parent}`, () => mkdtempSync(join(parent, '.flatwright-queue-'))));
  }

  /** Only one can have the right to release the outputs, and nobody once the folder is gone. False if another has it. */
  claimRelease(): boolean {
    try {
      mkdirSync(join(this.path, 'release'));
      return true;
    } catch (error) {
      if (errorCode(error) === 'EEXIST') return false;
      throw systemFailure(error, `write in ${this.path}`);
    }
  }

  /** For the one who has the claim, and has released nothing. */
  giveUpRelease(): void {
    rmSync(join(this.path, 'release'), { recursive: true, force: true });
  }

  /** Gives whoever has claimed the release that long to answer. False if there is then a claim but no answer. */
  async awaitRelease(seconds: number, signal?: AbortSignal): Promise<boolean> {
    const isUnderWay = (): boolean => this.has('release') && !this.has('answer');
    for (let left = 10 * seconds; left > 0 && isUnderWay(); left--) await sleep(100, undefined, { signal });
    return !isUnderWay();
  }

  has(name: keyof Contents | 'release'): boolean {
    return existsSync(join(this.path, name));
  }

  read<Name extends keyof Contents>(name: Name): Contents[Name] {
    const path = join(this.path, name);
    return deserialize(attempt(`read ${path}`, () => readFileSync(path))) as Contents[Name];
  }

  save<Name extends keyof Contents>(name: Name, content: Contents[Name]): Promise<void> {
    return this.writing(name, async (file) => file.write(serialize(content)));
  }

  /** Keeps what `work` writes as the part of a range. */
  savePart<Result>(
    index: number,
    work: (write: (batch: OutputBatch) => Promise<void>) => Promise<Result>,
  ): Promise<Result> {
    return this.writing(`part-${index}`, (file) => {
      const frame = (output: number, bytes: Uint8Array): void => {
        if (bytes.length === 0) return;
        const start = Buffer.alloc(FRAME_START);
        start.writeInt32LE(output);
        start.writeUInt32LE(bytes.length, 4);
        // This file does not write behind, so each write has ended when it returns.
        void file.write(start);
        void file.write(bytes);
      };
      return work(async ({ outputs, rejected }) => {
        outputs.forEach((bytes, output) => frame(output, bytes));
        rejected.forEach((bytes) => frame(REJECTS, bytes));
      });
    });
  }

  /** Each is good until the next is asked for. */
  *readPart(index: number): Generator<OutputBatch> {
    const path = join(this.path, `part-${index}`);
    const descriptor = attempt(`read ${path}`, () => openSync(path, 'r'));
    const fill = (bytes: Uint8Array): number => attempt(`read ${path}`, () => readSync(descriptor, bytes));
    const [start, nothing] = [Buffer.alloc(FRAME_START), new Uint8Array(0)];
    let room = nothing;
    try {
      for (let got; (got = fill(start)) > 0;) {
        const [output, length] = [start.readInt32LE(), start.readUInt32LE(4)];
        if (room.length < length) room = new Uint8Array(2 * length);
        const bytes = room.subarray(0, length);
        if (got + fill(bytes) < FRAME_START + length) throw new Error(`${path} is cut short`);
        if (output === REJECTS) yield { outputs: [], rejected: [bytes] };
        else yield { outputs: [...Array<Uint8Array>(output).fill(nothing), bytes], rejected: [] };
      }
    } finally {
      closeSync(descriptor);
    }
  }

  /** The order goes first, which tells a worker that is still at it to stop. */
  remove(): void {
    rmSync(join(this.path, 'order'), { force: true });
    rmSync(this.path, { recursive: true, force: true, maxRetries: 5 });
  }

  private async writing<Result>(name: string, work: (file: AtomicFile) => Promise<Result>): Promise<Result> {
    const path = join(this.path, name);
    let file: AtomicFile | undefined;
    try {
      const result = await work((file = new AtomicFile(path, path, undefined)));
      await file.end();
      file.release(false);
      file.settle();
      return result;
    } catch (error) {
      throw systemFailure(error, `write ${path}`);
    } finally {
      file?.discard();
    }
  }
}
