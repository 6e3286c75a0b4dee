// A worker thread: it plans the template for itself, and then writes the stretches that it is handed.
import { createPlan } from '../../engine/plan/plan';
import { Helper } from '../../engine/parallel/helper';
import { copyInto } from '../../engine/parallel/room';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import { loadThreads } from '../builtins';
import { READY, type Briefing, type Order, type Reply } from './messages';

export function serveStretches(): void {
  const { port, model, limits, setup, kernel } = loadThreads().workerData as Briefing;
  const helper = new Helper(createPlan(model, { limits, extensions: NO_EXTENSIONS }).plan, setup, kernel);
  port.on('message', ({ task, tray, length }: Order) => {
    const made = helper.perform(task, new Uint8Array(tray.input, 0, length));
    const { copies, room } = copyInto(tray.output, made?.outputs ?? []);
    const reply: Reply = { tray: { input: tray.input, output: room }, result: made && { ...made, outputs: copies } };
    port.postMessage(reply, [tray.input, room]);
  });
  port.postMessage(READY);
}
