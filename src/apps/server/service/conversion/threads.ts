import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../../../node/package-files';
import type { Report } from '../../../../node/report';
import { failureFromData, type FailureData } from '../../log/disclosure';
import type { BundleExamination, BundleFindings } from '../../rollout/examine';
import type { ConversionTask, Converter, TemplateFacts, TemplateTask } from './task';

export type ThreadRequest = { convert: ConversionTask } | { inspect: TemplateTask } | { examine: BundleExamination };

const IDLE_MILLISECONDS = 60_000;

/** Loads and converts off the main thread, so that neither a long sort nor a crash touches the server. */
export class Threads {
  /** Each with the timer that ends it. */
  private readonly idle = new Map<Worker, NodeJS.Timeout>();

  readonly convert: Converter = (convert, signal) => this.ask<Report>({ convert }, signal);

  inspect(inspect: TemplateTask): Promise<TemplateFacts> {
    return this.ask({ inspect });
  }

  examine(examine: BundleExamination): Promise<BundleFindings> {
    return this.ask({ examine });
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle.keys()].map((worker) => this.retire(worker)));
  }

  /** The callers limit how many are asked at once. */
  private async ask<Result>(question: ThreadRequest, signal?: AbortSignal): Promise<Result> {
    const worker = [...this.idle.keys()].at(-1) ?? this.start();
    this.withdraw(worker);
    worker.postMessage(question);
    const [answer] = (await once(worker, 'message', { signal }).catch(async (error: unknown) => {
      await worker.terminate();
      throw error;
    })) as [{ result: Result; failure?: FailureData }];
    this.idle.set(
      worker,
      setTimeout(() => void this.retire(worker), IDLE_MILLISECONDS),
    );
    if (answer.failure) throw failureFromData(answer.failure);
    return answer.result;
  }

  private start(): Worker {
    const worker = new Worker(packagePath('dist', 'service-thread.js'));
    // A plugin can end the thread, and whoever waits for it must hear of that.
    worker.on('exit', () => worker.emit('error', new Error('the thread has ended')));
    return worker.on('error', () => this.withdraw(worker));
  }

  private withdraw(worker: Worker): void {
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
  }

  private retire(worker: Worker): Promise<number> {
    this.withdraw(worker);
    return worker.terminate();
  }
}

/** Runs at most so many conversions at once, in the order in which they came. */
export function limited(convert: Converter, concurrency: number): Converter {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (task, signal) => {
    if (running < concurrency) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      signal?.throwIfAborted();
      return await convert(task, signal);
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}
