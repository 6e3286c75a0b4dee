// The worker's end of `sorter-thread.ts`.
import type { MessagePort } from 'node:worker_threads';
import { SystemError } from '../../base/diagnostics/errors';
import { bufferFor } from '../../engine/parallel/buffers';
import { Sorter } from '../../vm/sort/sorter';
import { DiskStorage } from '../disk-storage';
import type { SortOrder, SortReply } from './messages';

/** Less than on one thread, since as much again may wait to be sorted. */
const MEMORY = 48 * 1024 * 1024;

/** Its spools are closed with the thread. */
export function serveSorting(port: MessagePort): void {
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
    if (kind === 'add') {
      sorter.addEntries(new Uint8Array(block, 0, length));
      return { block, length: 0 };
    }
    if (kind === 'first') {
      left = undefined;
      sorter.finish();
    }
    return take(block);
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
