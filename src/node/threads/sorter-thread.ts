import { SystemError } from '../../base/diagnostics/errors';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import { bufferFor } from '../../engine/parallel/buffers';
import type { EntrySorter } from '../../engine/parallel/task';
import { NO_BYTES } from '../../formats/read/bytes';
import { Sorter } from '../../vm/sort/sorter';
import { SORT_BLOCK, type SortOrder, type SortReply } from './messages';
import type { Thread } from './thread';

const BLOCKS_AHEAD = 8;

/**
 * A sorter in a worker, which sorts while the main thread reads, and merges while it writes. Where the main thread would
 * have to wait for it, it sorts a batch itself.
 */
export class SorterThread implements EntrySorter {
  /** The bytes that may wait for the worker. The main thread's own batch is a third of it. Tests lower it. */
  static backlog = 12 * 1024 * 1024;

  private own: Sorter | undefined;
  private isSortingHere = false;
  /** What the block that is being filled is sent as. */
  private kind: SortOrder['kind'] = 'add';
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
    this.thread.collect();
    this.isSortingHere ||= this.unsorted > SorterThread.backlog;
    if (!this.isSortingHere) this.fill(entries);
    else (this.own ??= new Sorter(createMemoryStorage(), 2 * SorterThread.backlog)).addEntries(entries);
    await this.until(() => true);
    if (!this.own?.isFull) return;
    for (const steps = this.sendOwn(); !steps.next().done;)
      await this.until(() => this.unsorted <= SorterThread.backlog);
  }

  finish(): void {
    if (this.isSortingHere) Array.from(this.sendOwn());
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

  private fill(entries: Uint8Array): void {
    if (this.filled + entries.length > this.block.length) {
      this.sendBlock();
      this.block = new Uint8Array(bufferFor(Math.max(SORT_BLOCK, entries.length), this.spare.pop()));
    }
    this.block.set(entries, this.filled);
    this.filled += entries.length;
  }

  /** Sorts the main thread's batch and sends it, a little at each step. */
  private *sendOwn(): Generator<void> {
    const own = this.own!;
    this.sendBlock();
    this.kind = 'run';
    own.finish();
    for (let entries; (entries = own.nextEntries()); yield) this.fill(entries);
    this.sendBlock();
    own.clear();
    [this.kind, this.isSortingHere] = ['add', false];
  }

  private sendBlock(): void {
    const [block, length] = [this.block.buffer as ArrayBuffer, this.filled];
    const { byteLength } = block;
    [this.block, this.filled] = [NO_BYTES, 0];
    if (length === 0) return;
    this.unsorted += byteLength;
    const { kind } = this;
    if (kind === 'run') this.kind = 'more';
    this.send({ kind, block, length }, (returned) => {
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
