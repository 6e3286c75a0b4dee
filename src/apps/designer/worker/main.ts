// The engine's thread. Calls are answered one at a time, in their order.
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import type { PreviewProgress } from './convert';
import { diagnosticsOf } from './failure';
import { Services } from './services';

export interface WorkerCall {
  id: number;
  name: keyof Services;
  values: unknown[];
}

export type WorkerReply =
  { id: number; result: unknown } | { id: number; failure: Diagnostic[] } | { progress: PreviewProgress };

const reply = (message: WorkerReply): void => postMessage(message);
const services = new Services((progress) => reply({ progress }));
let queue = Promise.resolve();

addEventListener('message', ({ data: { id, name, values } }: MessageEvent<WorkerCall>) => {
  queue = queue.then(async () => {
    try {
      reply({ id, result: await (services[name] as (...given: unknown[]) => unknown)(...values) });
    } catch (error) {
      reply({ id, failure: diagnosticsOf(error) });
    }
  });
});
