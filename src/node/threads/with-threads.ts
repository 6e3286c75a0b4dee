import { existsSync } from 'node:fs';
import type { Outcome } from '../../engine/execute/job';
import type { ThreadPool } from '../../engine/parallel/task';
import { loadOs } from '../builtins';
import type { Input } from '../input/input';
import type { Template } from '../load/template';
import { packagePath, runsFromPackage } from '../package-files';
import { WorkerPool } from './pool';

/** The main thread converts about this much while a worker starts. */
const BYTES_FOR_A_THREAD = 16 * 1024 * 1024;
/** The run waits for a worker that sorts to start, which pays from about this size. */
const BYTES_FOR_A_SORTER = 64 * 1024 * 1024;
/** A guess at how much a gzip file unpacks to. It decides only how many threads start. */
const GZIP_RATIO = 4;
/** The main thread reads, prescans and writes all, so more than this would wait for it. */
const MOST_BY_DEFAULT = 8;

/** The pool for a run, or why there is none. */
function poolFor(template: Template, input: Input, wanted: number | undefined): WorkerPool | string {
  const size = input.size === undefined ? Infinity : input.size * (input.gzip ? GZIP_RATIO : 1);
  const useful = Math.floor(size / BYTES_FOR_A_THREAD);
  if (useful < 2) return 'the input is small';
  if (template.contents.extensions) return "the program's own types and functions cannot go to another thread";
  const threads = Math.min(useful, wanted ?? Math.min(loadOs().availableParallelism(), MOST_BY_DEFAULT));
  if (threads < 2) return 'the machine has one core';
  if (!runsFromPackage()) return 'the library is bundled into an application, without its worker';
  const script = packagePath('dist', 'worker.js');
  if (!existsSync(script)) return `${script} is missing`;
  const startAfter = size === Infinity ? BYTES_FOR_A_THREAD / 2 : 0;
  return new WorkerPool(template.contents.plan, {
    script,
    workers: threads - 1,
    startAfter,
    sorts: size >= BYTES_FOR_A_SORTER && size < Infinity,
  });
}

/** Gives `work` the threads that suit the input, and ends them afterwards. */
export async function withThreads(
  template: Template,
  input: Input,
  wanted: number | undefined,
  work: (threads?: ThreadPool) => Promise<Outcome>,
): Promise<Outcome> {
  if (wanted === 1) return work();
  const pool = poolFor(template, input, wanted);
  if (typeof pool === 'string') return { ...(await work()), singleThreadReason: pool };
  try {
    const outcome = await work(pool);
    return outcome.threads > 1 ? outcome : { singleThreadReason: pool.idleReason, ...outcome };
  } finally {
    pool.close();
  }
}
