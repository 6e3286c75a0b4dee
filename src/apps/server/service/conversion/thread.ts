// The entry of the service's threads. Each does one thing at a time.
import { parentPort } from 'node:worker_threads';
import { examine } from '../../rollout/examine';
import { failureToData } from '../../shared/failure-data';
import { perform } from './perform';
import { TemplateCache } from './template-cache';
import type { ThreadRequest } from './threads';

const cache = new TemplateCache();

async function answer(question: ThreadRequest): Promise<unknown> {
  if ('examine' in question) return examine(question.examine);
  return 'convert' in question ? perform(question.convert, cache) : (await cache.get(question.inspect)).facts;
}

parentPort!.on('message', (question: ThreadRequest) => {
  answer(question).then(
    (result) => parentPort!.postMessage({ result }),
    (error: unknown) => parentPort!.postMessage({ failure: failureToData(error) }),
  );
});
