// A worker thread: it sorts, or it plans the template for itself and then writes the chunks that it is handed.
import type { MessagePort } from 'node:worker_threads';
import { createPlan } from '../../engine/plan/plan';
import { Helper } from '../../engine/parallel/helper';
import { copyInto } from '../../engine/parallel/buffers';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import { loadThreads } from '../builtins';
import { applyWarmUp } from '../warm-up';
import { READY, type HelperData, type WorkerData, type ChunkOrder, type ChunkReply } from './messages';
import { serveSorting } from './sort-worker';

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
