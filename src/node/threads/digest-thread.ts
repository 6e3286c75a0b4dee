import { loadOs } from '../builtins';
import type { Digest } from '../measure';
import { Thread } from './thread';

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

interface DigestOrder {
  id: number;
  block: ArrayBuffer;
  length: number;
  last: boolean;
}

interface DigestReply {
  block: ArrayBuffer;
  digest: string | undefined;
}

/** Computes the digests of one run beside the conversion. Blocks are moved to it, and come back in the same order. */
export class DigestThread {
  private readonly thread = new Thread<DigestOrder, DigestReply>(SCRIPT, undefined, {
    eval: true,
    resourceLimits: { maxYoungGenerationSizeMb: 1 },
  });
  private readonly spare: ArrayBuffer[] = [];
  private digests = 0;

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
    const { thread } = this;
    const id = this.digests++;
    let digest: string | undefined;
    let block: Uint8Array<ArrayBuffer> | undefined;
    let length = 0;
    const filling = (): Uint8Array<ArrayBuffer> =>
      (block ??= new Uint8Array(this.spare.pop() ?? new ArrayBuffer(BLOCK)));
    const send = (last: boolean): void => {
      const order = { id, block: filling().buffer, length, last };
      [block, length] = [undefined, 0];
      thread.send(order, [order.block], (reply) => {
        this.spare.push(reply.block);
        digest = reply.digest;
      });
      thread.collect();
    };
    // If the thread has died, `finish` says so.
    const hasRoom = (): boolean => thread.load < MOST_UNDER_WAY || thread.failure !== undefined;
    return {
      update: (bytes) => {
        for (let start = 0; start < bytes.length;) {
          const part = bytes.subarray(start, start + BLOCK - length);
          filling().set(part, length);
          start += part.length;
          length += part.length;
          if (length === BLOCK) send(false);
        }
        return hasRoom() ? undefined : thread.until(hasRoom);
      },
      finish: async () => {
        send(true);
        await thread.until(() => digest !== undefined);
        return digest!;
      },
    };
  }

  close(): void {
    this.thread.close();
  }
}
