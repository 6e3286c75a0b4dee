// What the main thread and a worker say to each other. Buffers are moved, not shared: V8 copies into shared memory a
// byte at a time.
import type { MessagePort } from 'node:worker_threads';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Limits } from '../../base/diagnostics/limits';
import type { HelperSetup, Task, TaskResult } from '../../engine/parallel/task';
import type { TemplateModel } from '../../language/template/model';

/** A worker either writes chunks or sorts. */
export interface WorkerData {
  port: MessagePort;
  helper: HelperData | undefined;
}

export interface HelperData {
  model: TemplateModel;
  limits: Limits;
  setup: HelperSetup;
  kernel: WebAssembly.Module;
}

/** The room for one chunk and for what is made of it. It goes back and forth, and is used again. */
export interface TransferBuffers {
  input: ArrayBuffer;
  output: ArrayBuffer;
}

export interface ChunkOrder {
  task: Task;
  buffers: TransferBuffers;
  length: number;
}

export interface ChunkReply {
  buffers: TransferBuffers;
  /** Its outputs lie in the set of buffers. Null if the chunk has a fault. */
  result: TaskResult | null;
}

export const SORT_BLOCK = 512 * 1024;

/**
 * Adds the entries in a block: in any order, or as the start or the rest of a sorted run. Or it asks for the block to be
 * filled with the first or the next of all, sorted.
 */
export interface SortOrder {
  kind: 'add' | 'run' | 'more' | 'first' | 'next';
  block: ArrayBuffer;
  length: number;
}

export type SortReply = { block: ArrayBuffer; length: number } | { diagnostics: Diagnostic[] };

export const READY = 'ready';
