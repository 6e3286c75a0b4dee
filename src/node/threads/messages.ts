// What the main thread and a worker say to each other. Buffers are moved, not shared: V8 copies into shared memory a
// byte at a time.
import type { MessagePort } from 'node:worker_threads';
import type { Limits } from '../../base/diagnostics/limits';
import type { HelperSetup, Task, TaskResult } from '../../engine/parallel/task';
import type { TemplateModel } from '../../language/template/model';

export interface WorkerData {
  port: MessagePort;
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

export interface Order {
  task: Task;
  buffers: TransferBuffers;
  length: number;
}

export interface Reply {
  buffers: TransferBuffers;
  /** Its outputs lie in the set of buffers. Null if the chunk has a fault. */
  result: TaskResult | null;
}

export const READY = 'ready';
