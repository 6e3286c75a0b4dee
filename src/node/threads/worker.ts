// A worker thread: it plans the template for itself, and then writes the chunks that it is handed.
import { createPlan } from '../../engine/plan/plan';
import { Helper } from '../../engine/parallel/helper';
import { copyInto } from '../../engine/parallel/buffers';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import { loadThreads } from '../builtins';
import { applyWarmUp } from '../warm-up';
import { READY, type WorkerData, type Order, type Reply } from './messages';

export function serveChunks(): void {
  applyWarmUp();
  const { port, model, limits, setup, kernel } = loadThreads().workerData as WorkerData;
  const helper = new Helper(createPlan(model, { limits, extensions: NO_EXTENSIONS }).plan, setup, kernel);
  port.on('message', ({ task, buffers, length }: Order) => {
    const made = helper.perform(task, new Uint8Array(buffers.input, 0, length));
    const { copies, room } = copyInto(buffers.output, made?.outputs ?? []);
    const reply: Reply = {
      buffers: { input: buffers.input, output: room },
      result: made && { ...made, outputs: copies },
    };
    port.postMessage(reply, [buffers.input, room]);
  });
  port.postMessage(READY);
}
