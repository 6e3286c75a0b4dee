// What the main thread and a worker say to each other. Buffers are moved, not shared: V8 copies into shared memory a
// byte at a time.
import type { MessagePort } from 'node:worker_threads';
import type { Limits } from '../../base/diagnostics/limits';
import type { HelperSetup, Task, TaskResult } from '../../engine/parallel/task';
import type { TemplateModel } from '../../language/template/model';

export interface Briefing {
  port: MessagePort;
  model: TemplateModel;
  limits: Limits;
  setup: HelperSetup;
  kernel: WebAssembly.Module;
}

/** The room for one stretch and for what is made of it. It goes back and forth, and is used again. */
export interface Tray {
  input: ArrayBuffer;
  output: ArrayBuffer;
}

export interface Order {
  task: Task;
  tray: Tray;
  length: number;
}

export interface Reply {
  tray: Tray;
  /** Its outputs lie in the tray. Null if the stretch has a fault. */
  result: TaskResult | null;
}

export const READY = 'ready';
