import type { MessagePort, Worker } from 'node:worker_threads';
import { loadOs, loadThreads } from '../builtins';
import type { Digest } from '../measure';
import { threadDied } from './thread';

/** Hashing a smaller input and its output takes less time than a thread needs to start. */
const LARGE_INPUT = 32 * 1024 * 1024;
const BLOCK = 1024 * 1024;
const MOST_UNDER_WAY = 8;

/** It needs no file of ours, so it also runs where the library is bundled into an application. */
const SCRIPT = `
const { createHash } = require('node:crypto');
const { port } = require('node:worker_threads').workerData;
const hashes = new Map();
port.on('message', ({ id, block, length, last }) => {
  const hash = (hashes.get(id) ?? createHash('sha256')).update(new Uint8Array(block, 0, length));
  if (last) hashes.delete(id);
  else hashes.set(id, hash);
  port.postMessage({ block, digest: last ? hash.digest('hex') : undefined }, [block]);
});`;

interface Reply {
  block: ArrayBuffer;
  digest: string | undefined;
}

/** Computes the digests of one run beside the conversion. Blocks are moved to it, and come back in the same order. */
export class DigestThread {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly spare: ArrayBuffer[] = [];
  private readonly underWay: { reply: Promise<Reply | undefined>; settle(reply?: Reply): void }[] = [];
  private failure: Error | undefined;
  private digests = 0;

  private constructor() {
    const { MessageChannel, Worker } = loadThreads();
    const { port1, port2 } = new MessageChannel();
    const resourceLimits = { maxYoungGenerationSizeMb: 1 };
    const options = { eval: true, execArgv: [], resourceLimits, workerData: { port: port2 }, transferList: [port2] };
    this.worker = new Worker(SCRIPT, options);
    this.worker.on('error', (error) => this.fail(error)).on('exit', () => this.fail());
    this.port = port1.on('message', (reply: Reply) => this.receive(reply));
  }

  /** One, if it pays for an input of this size. */
  static for(size: number | undefined): DigestThread | undefined {
    if ((size ?? 0) < LARGE_INPUT || loadOs().availableParallelism() < 2) return undefined;
    try {
      return new DigestThread();
    } catch {
      // Node's permission model may forbid threads, and the main thread can do the same work.
      return undefined;
    }
  }

  createDigest(): Digest {
    const id = this.digests++;
    let block: Uint8Array<ArrayBuffer> | undefined;
    let length = 0;
    const filling = (): Uint8Array<ArrayBuffer> =>
      (block ??= new Uint8Array(this.spare.pop() ?? new ArrayBuffer(BLOCK)));
    const send = (last: boolean): Promise<Reply | undefined> => {
      const order = { id, block: filling().buffer, length, last };
      [block, length] = [undefined, 0];
      return this.send(order);
    };
    return {
      update: (bytes) => {
        for (let start = 0; start < bytes.length;) {
          const part = bytes.subarray(start, start + BLOCK - length);
          filling().set(part, length);
          start += part.length;
          length += part.length;
          if (length === BLOCK) void send(false);
        }
        return this.underWay.at(-MOST_UNDER_WAY)?.reply;
      },
      finish: async () => {
        const reply = await send(true);
        if (!reply) throw this.failure;
        return reply.digest!;
      },
    };
  }

  close(): void {
    this.port.close();
    void this.worker.terminate();
  }

  /** The reply is missing if the thread has died. */
  private send(order: { block: ArrayBuffer }): Promise<Reply | undefined> {
    if (this.failure) return Promise.resolve(undefined);
    this.port.postMessage(order, [order.block]);
    let settle!: (reply?: Reply) => void;
    const reply = new Promise<Reply | undefined>((resolve) => (settle = resolve));
    this.underWay.push({ reply, settle });
    for (let next; (next = loadThreads().receiveMessageOnPort(this.port));) this.receive(next.message);
    return reply;
  }

  private receive(reply: Reply): void {
    this.spare.push(reply.block);
    this.underWay.shift()?.settle(reply);
  }

  private fail(cause?: Error): void {
    this.failure ??= threadDied(cause);
    for (const { settle } of this.underWay.splice(0)) settle();
  }
}
