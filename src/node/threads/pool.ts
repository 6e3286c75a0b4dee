import { existsSync } from 'node:fs';
import type { Outcome } from '../../engine/execute/job';
import { bufferFor } from '../../engine/parallel/buffers';
import type { Assignment, EntrySorter, HelperSetup, Task, ThreadPool } from '../../engine/parallel/task';
import type { Plan } from '../../engine/plan/plan';
import { kernelModule } from '../../vm/machine';
import { loadOs } from '../builtins';
import type { Input } from '../input/input';
import type { Template } from '../load/template';
import { packagePath, runsFromPackage } from '../package-files';
import type { ChunkOrder, ChunkReply, SortOrder, SortReply, TransferBuffers } from './messages';
import { SorterThread } from './sorter-thread';
import { Thread } from './thread';

/** Enough to keep a worker busy while the main thread writes a chunk of its own and serves the files. */
const QUEUED_EACH = 3;

type HelperThread = Thread<ChunkOrder, ChunkReply>;

export interface PoolSettings {
  script: string;
  workers: number;
  /** Whether it is time to start the workers, once this many bytes have been offered. */
  isDue(offered: number): boolean;
  /** The input is known to be large enough to wait for a worker that sorts. */
  sorts: boolean;
}

/** The workers of one run. The main thread never waits for one to start: it writes the chunks itself until then. */
export class WorkerPool implements ThreadPool {
  /** For tests, in which the workers must take part however slow the machine is. */
  static waitsForWorkers = false;
  readonly chunk = 1024 * 1024;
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
    return failure?.diagnostics[0]!.message ?? 'one thread is done before another would help';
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
      do each.collect();
      while (WorkerPool.waitsForWorkers && !each.isReady);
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
      done: () => thread.until(() => reply !== undefined),
      input: () => new Uint8Array(reply!.buffers.input, 0, length),
      release: () => void this.buffers.push(reply!.buffers),
    };
  }

  async startSorter(): Promise<EntrySorter | undefined> {
    if (!this.settings.sorts) return undefined;
    const thread = (this.sorting = new Thread(this.settings.script));
    await thread.until(() => thread.isReady || thread.failure !== undefined);
    return thread.failure ? undefined : new SorterThread(thread);
  }

  close(): void {
    this.sorting?.close();
    for (const thread of this.threads) thread.close();
  }

  private startIfDue(): void {
    const { script, workers, isDue } = this.settings;
    if (this.threads.length > 0 || !isDue(this.offered)) return;
    const { model, limits } = this.plan;
    while (this.threads.length < workers)
      this.threads.push(new Thread(script, { model, limits, setup: this.setup!, kernel: kernelModule() }));
  }
}

/** With less for each, a run would generate its prescan in vain. */
const BYTES_FOR_A_THREAD = 16 * 1024 * 1024;
/** A run's pace is judged after so many milliseconds. */
const OBSERVED = 500;
/** A worker takes half a second to get up to speed, and pays if about this many milliseconds of work remain. */
const WORTH_SHARING = 2000;
/** In bytes a millisecond. The digests of a run that is faster leave a worker too little of the second core. */
const FASTEST_BESIDE_DIGESTS = 200_000;
/** The run waits for a worker that sorts to start, which pays from about this size. */
const BYTES_FOR_A_SORTER = 64 * 1024 * 1024;
/** A guess at how much a gzip file unpacks to. It decides only how many threads start. */
const GZIP_RATIO = 4;
/** The main thread reads, prescans and writes all, so more than this would wait for it. */
const MOST_BY_DEFAULT = 8;

/** Threads that are asked for start at once, unless a stream is short. Others start if the run looks to be a long one. */
function dueFor(size: number, isAsked: boolean, fastest: number): PoolSettings['isDue'] {
  if (isAsked) return (offered) => size < Infinity || offered >= BYTES_FOR_A_THREAD / 2;
  let first: { time: number; offered: number } | undefined;
  return (offered) => {
    // A pass that gathers totals may come between the start of the run and the first offer.
    if (offered === 0) return false;
    first ??= { time: performance.now(), offered };
    const elapsed = performance.now() - first.time;
    const pace = (offered - first.offered) / elapsed;
    return (
      elapsed >= OBSERVED && pace <= fastest && (size < Infinity ? (size - offered) / pace : elapsed) >= WORTH_SHARING
    );
  };
}

export interface ThreadWishes {
  /** The most threads that convert. */
  threads: number | undefined;
  /** Another thread computes digests. */
  isHashing: boolean;
}

/** The pool for a run, or why there is none. */
function poolFor(template: Template, input: Input, { threads: wanted, isHashing }: ThreadWishes): WorkerPool | string {
  const size = input.size === undefined ? Infinity : input.size * (input.gzip ? GZIP_RATIO : 1);
  const useful = Math.floor(size / BYTES_FOR_A_THREAD);
  if (useful < 2) return 'the input is small';
  if (template.contents.extensions) return "the program's own types and functions cannot go to another thread";
  const cores = loadOs().availableParallelism();
  const threads = Math.min(useful, wanted ?? Math.min(cores, MOST_BY_DEFAULT));
  if (threads < 2) return 'the machine has one core';
  if (!runsFromPackage()) return 'the library is bundled into an application, without its worker';
  const script = packagePath('dist', 'worker.js');
  if (!existsSync(script)) return `${script} is missing`;
  return new WorkerPool(template.contents.plan, {
    script,
    workers: threads - 1,
    isDue: dueFor(size, wanted !== undefined, isHashing && cores === 2 ? FASTEST_BESIDE_DIGESTS : Infinity),
    sorts: size >= BYTES_FOR_A_SORTER && size < Infinity,
  });
}

/** Gives `work` the threads that suit the input, and ends them afterwards. */
export async function withThreads(
  template: Template,
  input: Input,
  wishes: ThreadWishes,
  work: (threads?: ThreadPool) => Promise<Outcome>,
): Promise<Outcome> {
  if (wishes.threads === 1) return work();
  const pool = poolFor(template, input, wishes);
  if (typeof pool === 'string') return { ...(await work()), singleThreadReason: pool };
  try {
    const outcome = await work(pool);
    return outcome.threads > 1 ? outcome : { singleThreadReason: pool.idleReason, ...outcome };
  } finally {
    pool.close();
  }
}
