import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import type { InputState, RangeContents, RangeOutcome } from '../../../engine/parallel/ranges/orders';
import { attempt } from '../../../node/failures';
import type { FileReport } from '../../../node/report';
import type { StepResult, Order } from './order';
import { claim } from '../shared/durable';
import { PartFile } from './parts';

/** The files that a range made, where it made any bytes. */
export interface RangeParts {
  outputs: (FileReport | undefined)[];
  rejects: FileReport | undefined;
}

interface Contents extends RangeContents {
  order: Order;
  answer: StepResult;
  [name: `progress-${number}`]: InputState;
  [name: `written-${string}`]: RangeOutcome & RangeParts;
}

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
    return attempt(`write in ${this.path}`, () => claim(this.releasePath));
  }

  get releasePath(): string {
    return join(this.path, 'release');
  }

  /** For the one who has the claim, and has released nothing. */
  giveUpRelease(): void {
    rmSync(this.releasePath, { recursive: true, force: true });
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

  async save<Name extends keyof Contents>(name: Name, content: Contents[Name]): Promise<void> {
    const file = this.createFile(name);
    try {
      file.write(serialize(content));
      await file.end();
    } finally {
      file.discard();
    }
  }

  createFile(name: string, hashed: boolean = false): PartFile {
    return new PartFile(join(this.path, name), hashed);
  }

  /** The order goes first, which tells a worker that is still at it to stop. */
  remove(): void {
    rmSync(join(this.path, 'order'), { force: true });
    rmSync(this.path, { recursive: true, force: true, maxRetries: 5 });
  }
}
