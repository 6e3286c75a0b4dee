// A worker thread: it plans the template for itself, and then writes the stretches that it is handed.
import { createPlan } from '../../mapping/plan';
import { Helper } from '../../mapping/sharing/helper';
import { NO_EXTENSIONS } from '../../values/extensions';
import { loadThreads } from './library';
import { READY, roomFor, type Briefing, type Order, type Reply, type Tray } from './messages';

function moveInto(tray: Tray, outputs: Uint8Array[]): Uint8Array[] {
  const size = outputs.reduce((total, { length }) => total + length, 0);
  const room = new Uint8Array((tray.output = roomFor(size, tray.output)));
  let end = 0;
  return outputs.map((bytes) => {
    room.set(bytes, end);
    return room.subarray(end, (end += bytes.length));
  });
}

export function serveStretches(): void {
  const { port, model, limits, setup, kernel } = loadThreads().workerData as Briefing;
  const helper = new Helper(createPlan(model, { limits, extensions: NO_EXTENSIONS }).plan, setup, kernel);
  port.on('message', ({ task, tray, length }: Order) => {
    const made = helper.perform(task, new Uint8Array(tray.input, 0, length));
    const reply: Reply = { tray, result: made && { ...made, outputs: moveInto(tray, made.outputs) } };
    port.postMessage(reply, [tray.input, tray.output]);
  });
  port.postMessage(READY);
}
