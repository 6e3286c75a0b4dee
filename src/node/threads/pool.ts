import { kernelModule } from '../../vm/machine';
import type { Plan } from '../../engine/plan/plan';
import { bufferFor } from '../../engine/parallel/buffers';
import type { Assignment, EntrySorter, HelperSetup, Task, ThreadPool } from '../../engine/parallel/task';
import type { ChunkOrder, ChunkReply, SortOrder, SortReply, TransferBuffers } from './messages';
import { SorterThread } from './sorter-thread';
import { Thread } from './thread';

/** Enough to keep a worker busy while the main thread writes a chunk of its own and serves the files. */
const QUEUED_EACH = 4;

type HelperThread = Thread<ChunkOrder, ChunkReply>;

export interface PoolSettings {
  script: string;
  workers: number;
  /** The workers start once this many bytes have been offered, so that a short stream starts none. */
  startAfter: number;
  /** The input is known to be large enough to wait for a worker that sorts. */
  sorts: boolean;
}

/** The workers of one run. The main thread never waits for one to start: it writes the chunks itself until then. */
export class WorkerPool implements ThreadPool {
  readonly chunk = 512 * 1024;
  private readonly threads: HelperThread[] = [];
  private readonly working = new Set<HelperThread>();
  private sorting: Thread<SortOrder, SortReply> | undefined;
  private readonly buffers: TransferBuffers[] = [];
  private setup: HelperSetup | undefined;
  private offered = 0;
  private reserved: { thread: HelperThread; buffers: TransferBuffers; length: number } | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly settings: PoolSettings,
  ) {}

  get used(): number {
    return this.working.size;
  }

  /** Why no worker took a chunk. */
  get idleReason(): string {
    const failure = this.threads.find((thread) => thread.failure)?.failure;
    return failure?.diagnostics[0]!.message ?? 'the input is small';
  }

  prepare(setup: HelperSetup): void {
    this.setup = setup;
    this.startIfDue();
  }

  reserve(length: number): Uint8Array | undefined {
    this.offered += length;
    this.startIfDue();
    let thread: HelperThread | undefined;
    for (const each of this.threads) {
      each.collect();
      if (each.isReady && !each.failure && each.load < (thread?.load ?? QUEUED_EACH)) thread = each;
    }
    if (!thread) return undefined;
    const buffers = this.buffers.pop() ?? { input: new ArrayBuffer(0), output: new ArrayBuffer(0) };
    buffers.input = bufferFor(length, buffers.input);
    this.reserved = { thread, buffers, length };
    return new Uint8Array(buffers.input, 0, length);
  }

  assign(task: Task): Assignment {
    const { thread, buffers, length } = this.reserved!;
    let reply: ChunkReply | undefined;
    const poll: Assignment['poll'] = () => {
      if (!reply) thread.collect();
      return reply?.result;
    };
    this.working.add(thread);
    thread.send({ task, buffers, length }, [buffers.input, buffers.output], (answer) => (reply = answer));
    return {
      poll,
      async done() {
        while (poll() === undefined) {
          if (thread.failure) throw thread.failure;
          await thread.news();
        }
      },
      input: () => new Uint8Array(reply!.buffers.input, 0, length),
      release: () => void this.buffers.push(reply!.buffers),
    };
  }

  async startSorter(): Promise<EntrySorter | undefined> {
    if (!this.settings.sorts) return undefined;
    const thread = (this.sorting = new Thread(this.settings.script));
    while (!thread.isReady && !thread.failure) await thread.news();
    return thread.failure ? undefined : new SorterThread(thread);
  }

  close(): void {
    this.sorting?.close();
    for (const thread of this.threads) thread.close();
  }

  private startIfDue(): void {
    const { script, workers, startAfter } = this.settings;
    if (this.offered < startAfter) return;
    const { model, limits } = this.plan;
    while (this.threads.length < workers)
      this.threads.push(new Thread(script, { model, limits, setup: this.setup!, kernel: kernelModule() }));
  }
}
