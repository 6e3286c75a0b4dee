import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { FlatwrightError } from '../../../base/diagnostics/errors';
import type { PreviewProgress } from '../worker/convert';
import type { WorkerCall, WorkerReply } from '../worker/main';
import type { Services } from '../worker/services';

const NOT_STARTED: Diagnostic = {
  severity: 'error',
  code: 'no-engine',
  message: 'the engine could not be started',
  hint: 'open this page through flatwright design or a web server, not as a file, and reload it',
};

/** The engine, in a thread of its own. */
export class EngineClient {
  private readonly worker = new Worker('engine.js');
  private readonly waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private count = 0;
  private isBroken = false;

  constructor(onProgress?: (progress: PreviewProgress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => {
      if ('progress' in data) return onProgress?.(data.progress);
      const { resolve, reject } = this.waiting.get(data.id)!;
      this.waiting.delete(data.id);
      if ('failure' in data) reject(new FlatwrightError(data.failure));
      else resolve(data.result as never);
    };
    this.worker.onerror = () => {
      this.isBroken = true;
      for (const { reject } of this.waiting.values()) reject(new FlatwrightError([NOT_STARTED]));
    };
  }

  call<Name extends keyof Services>(
    name: Name,
    ...values: Parameters<Services[Name]>
  ): Promise<Awaited<ReturnType<Services[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.isBroken) return reject(new FlatwrightError([NOT_STARTED]));
      this.waiting.set(++this.count, { resolve, reject });
      this.worker.postMessage({ id: this.count, name, values } satisfies WorkerCall);
    });
  }

  /** Calls that are under way never settle. */
  stop(): void {
    this.worker.terminate();
  }
}
