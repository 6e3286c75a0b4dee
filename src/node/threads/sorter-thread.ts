import { SystemError } from '../../base/diagnostics/errors';
import { bufferFor } from '../../engine/parallel/buffers';
import type { EntrySorter } from '../../engine/parallel/task';
import { NO_BYTES } from '../../formats/read/bytes';
import { SORT_BLOCK, type SortOrder, type SortReply } from './messages';
import type { Thread } from './thread';

/** About what the main thread makes while the worker sorts and spools one batch. */
const MOST_UNSORTED = 32 * 1024 * 1024;
const BLOCKS_AHEAD = 8;

/** A sorter in a worker, which sorts while the main thread reads, and merges while it writes. */
export class SorterThread implements EntrySorter {
  private readonly spare: ArrayBuffer[] = [];
  private error: SystemError | undefined;
  /** What is being filled, or what is left to read. */
  private block: Uint8Array = NO_BYTES;
  private filled = 0;
  private unsorted = 0;
  /** Blocks of sorted entries that have come. An empty one is the end. */
  private sorted: Uint8Array[] = [];

  constructor(private readonly thread: Thread<SortOrder, SortReply>) {}

  get isWaiting(): boolean {
    if (this.block.length === 0 && this.sorted.length === 0) this.thread.collect();
    return this.block.length === 0 && this.sorted.length === 0;
  }

  get hasMore(): boolean {
    return this.block.length > 0 || this.sorted[0]!.length > 0;
  }

  async addEntries(entries: Uint8Array): Promise<void> {
    if (this.filled + entries.length > this.block.length) {
      this.sendBlock();
      this.block = new Uint8Array(bufferFor(Math.max(SORT_BLOCK, entries.length), this.spare.pop()));
    }
    this.block.set(entries, this.filled);
    this.filled += entries.length;
    await this.until(() => this.unsorted <= MOST_UNSORTED);
  }

  finish(): void {
    this.sendBlock();
    this.sorted = [];
    for (let ahead = 0; ahead < BLOCKS_AHEAD; ahead++) this.askFor(ahead === 0 ? 'first' : 'next');
  }

  ready(): Promise<void> {
    return this.until(() => !this.isWaiting);
  }

  read(target: Uint8Array): number {
    if (this.block.length === 0) this.block = this.sorted.shift()!;
    const length = Math.min(this.block.length, target.length);
    target.set(this.block.subarray(0, length));
    this.block = this.block.subarray(length);
    if (this.block.length === 0) {
      this.spare.push(this.block.buffer as ArrayBuffer);
      this.block = NO_BYTES;
      this.askFor('next');
    }
    return length;
  }

  private sendBlock(): void {
    const [block, length] = [this.block.buffer as ArrayBuffer, this.filled];
    const { byteLength } = block;
    [this.block, this.filled] = [NO_BYTES, 0];
    if (length === 0) return;
    this.unsorted += byteLength;
    this.send({ kind: 'add', block, length }, (returned) => {
      this.unsorted -= byteLength;
      this.spare.push(returned.buffer as ArrayBuffer);
    });
  }

  private askFor(kind: 'first' | 'next'): void {
    // Answers that are still due to an earlier pass go to its list.
    const { sorted } = this;
    this.send({ kind, block: bufferFor(SORT_BLOCK, this.spare.pop()), length: 0 }, (block) => sorted.push(block));
  }

  private send(order: SortOrder, onBlock: (block: Uint8Array) => void): void {
    this.thread.send(order, [order.block], (reply) => {
      if ('diagnostics' in reply) this.error ??= new SystemError(reply.diagnostics);
      else if (!this.error) onBlock(new Uint8Array(reply.block, 0, reply.length));
    });
  }

  private async until(holds: () => boolean): Promise<void> {
    await this.thread.until(() => this.error !== undefined || holds());
    const error = this.error ?? this.thread.failure;
    if (error) throw error;
  }
}
