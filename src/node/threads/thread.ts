import type { MessagePort, Worker, WorkerOptions } from 'node:worker_threads';
import { SystemError } from '../../base/diagnostics/errors';
import { Machine } from '../../vm/machine';
import { loadThreads } from '../builtins';
import { READY, type HelperData } from './messages';

/** A worker allocates little, so a small young generation costs it no time and saves memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 4 };

function threadDied(cause?: Error): SystemError {
  const message = `a thread died${cause ? `: ${cause.message}` : ''}`;
  const hint = 'run again; if memory is short, use --threads 1';
  return new SystemError([{ severity: 'error', code: 'thread-failed', message, hint }], { cause });
}

/** The main thread's end of one worker. Replies come in the order of the orders. */
export class Thread<Order, Reply> {
  isReady = false;
  /** Set once the worker has ended, which it never does by itself while all is well. */
  failure: SystemError | undefined;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly awaiting: ((reply: Reply) => void)[] = [];
  private readonly sleepers: (() => void)[] = [];

  constructor(script: string, helper?: HelperData, own?: WorkerOptions) {
    const { MessageChannel, Worker } = loadThreads();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    // The caller's flags, such as --import or --inspect, are not meant for our workers.
    const options = { execArgv: [], resourceLimits: RESOURCE_LIMITS, transferList: [port2], ...own };
    this.worker = new Worker(script, { ...options, workerData: { helper, port: port2 } });
    this.worker.on('error', (error) => this.fail(error)).on('exit', () => this.fail());
    this.port.on('message', (message: Reply | typeof READY) => this.receive(message));
  }

  /** The orders that it has not answered. */
  get load(): number {
    return this.awaiting.length;
  }

  send(order: Order, moved: ArrayBuffer[], onReply: (reply: Reply) => void): void {
    this.awaiting.push(onReply);
    this.port.postMessage(order, moved);
  }

  /** Takes in what has come, without a turn of the event loop. */
  collect(): void {
    const { receiveMessageOnPort } = loadThreads();
    for (let next; (next = receiveMessageOnPort(this.port));) this.receive(next.message);
  }

  /** Waits until the messages that have come make this hold. It throws if the worker ends before. */
  async until(holds: () => boolean): Promise<void> {
    for (this.collect(); !holds();) {
      if (this.failure) throw this.failure;
      await new Promise<void>((resolve) => this.sleepers.push(resolve));
    }
  }

  close(): void {
    this.port.close();
    void this.worker.terminate();
  }

  private receive(message: Reply | typeof READY): void {
    if (message === READY) this.isReady = true;
    else this.awaiting.shift()!(message as Reply);
    for (const wake of this.sleepers.splice(0)) wake();
  }

  private fail(cause?: Error): void {
    this.failure ??= threadDied(cause);
    for (const wake of this.sleepers.splice(0)) wake();
  }
}

// For tests of the built package, whose inputs are too short to be compiled otherwise. Threads inherit the variable.

export function applyWarmUp(): void {
  const given = process.env.FLATWRIGHT_WARM_UP ?? '';
  if (/^\d+$/.test(given)) Machine.warmUp = Number(given);
}
