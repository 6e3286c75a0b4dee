// A worker thread: it sorts, or it plans the template for itself and then writes the chunks that it is handed.
import type { MessagePort } from 'node:worker_threads';
import { SystemError } from '../../base/diagnostics/errors';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import { copyInto, bufferFor } from '../../engine/parallel/buffers';
import { Helper } from '../../engine/parallel/helper';
import { createPlan } from '../../engine/plan/plan';
import { Sorter } from '../../vm/sort/sorter';
import { loadThreads } from '../builtins';
import { DiskStorage } from '../disk-storage';
import {
  READY,
  type HelperData,
  type WorkerData,
  type ChunkOrder,
  type ChunkReply,
  type SortOrder,
  type SortReply,
} from './messages';
import { applyWarmUp } from './thread';

// The worker's end of `sorter-thread.ts`.

/** Less than on one thread, since the worker itself and what waits for it take memory too. */
const MEMORY = 56 * 1024 * 1024;

/** Its spools are closed with the thread. */
function serveSorting(port: MessagePort): void {
  const sorter = new Sorter(new DiskStorage(), MEMORY);
  let left: Uint8Array | undefined;

  /** Fills the block with whole entries. */
  function take(given: ArrayBuffer): SortReply {
    left ??= sorter.nextEntries();
    const bytes = new Uint8Array(bufferFor(left?.length ?? 0, given));
    let length = 0;
    for (; left && length + left.length <= bytes.length; left = sorter.nextEntries()) {
      bytes.set(left, length);
      length += left.length;
    }
    return { block: bytes.buffer, length };
  }

  function perform({ kind, block, length }: SortOrder): SortReply {
    if (kind === 'first') {
      left = undefined;
      sorter.finish();
    }
    if (kind === 'first' || kind === 'next') return take(block);
    const entries = new Uint8Array(block, 0, length);
    if (kind === 'add') sorter.addEntries(entries);
    else sorter.addSorted(entries, kind === 'run');
    return { block, length: 0 };
  }

  let failure: SortReply | undefined;
  port.on('message', (order: SortOrder) => {
    let reply = failure;
    try {
      reply ??= perform(order);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      reply = failure = { diagnostics: error.diagnostics };
    }
    port.postMessage(reply, 'block' in reply ? [reply.block] : []);
  });
}

export function serveThread(): void {
  const { port, helper } = loadThreads().workerData as WorkerData;
  if (helper) serveChunks(port, helper);
  else serveSorting(port);
  port.postMessage(READY);
}

function serveChunks(port: MessagePort, { model, limits, setup, kernel }: HelperData): void {
  applyWarmUp();
  const helper = new Helper(createPlan(model, { limits, extensions: NO_EXTENSIONS }).plan, setup, kernel);
  port.on('message', ({ task, buffers, length }: ChunkOrder) => {
    const made = helper.perform(task, new Uint8Array(buffers.input, 0, length));
    const { copies, room } = copyInto(buffers.output, made?.outputs ?? []);
    const reply: ChunkReply = {
      buffers: { input: buffers.input, output: room },
      result: made && { ...made, outputs: copies },
    };
    port.postMessage(reply, [buffers.input, room]);
  });
}
