// The entry of the service's threads. Each does one thing at a time.
import { parentPort } from 'node:worker_threads';
import { fileEndpointsOfEach } from '../../../../node/file-endpoints';
import { isGzipName } from '../../../../node/gzip';
import { fileInput } from '../../../../node/input/file-input';
import type { Input } from '../../../../node/input/input';
import { resolveTemplate } from '../../../../node/load/open-template';
import { runPaths } from '../../../../node/output/file-names';
import { runWithPgp } from '../../../../node/pgp/run-with-pgp';
import type { Report } from '../../../../node/report';
import { failureToData } from '../../log/disclosure';
import { runOnQueue } from '../../queue/submit';
import { examine } from '../../rollout/examine';
import type { ConversionTask } from './task';
import { TemplateCache } from './template-cache';
import type { ThreadRequest } from './threads';

const cache = new TemplateCache();

/** Does a task on this thread, or waits on it for the workers of its queue. */
async function perform(task: ConversionTask, cache: TemplateCache, signal?: AbortSignal): Promise<Report> {
  const { inputName, outFolder, name, inputs, params, now, zone, rejects, maxRejects, strict, sha256, threads, pgp } =
    task;
  const template = resolveTemplate((await cache.get(task)).template, {});
  const flags = { ...pgp, outDir: outFolder, name, param: params, zone };
  // The leading dot keeps a file that is called "-" from standing for standard input.
  const { outputs } = runPaths(template.contents.plan, `./${inputName}`, flags, now);
  const paths = { input: task.input, inputs, outputs, rejects, createFolders: true };
  const [endpoints] = fileEndpointsOfEach(template, [paths]);
  const input = (): Input => ({ ...fileInput(task.input), name: inputName, gzip: task.gzip || isGzipName(inputName) });
  const settings = { inputs, params, now, zone, maxRejects, strict, sha256, threads, signal, receipt: true };
  const { queue, gzip, templates, plugins = [] } = task;
  if (queue !== undefined) {
    const hasPlugins = plugins.length > 0;
    return runOnQueue(template, settings, { queue, paths, inputName, gzip, templates: [templates], hasPlugins, pgp });
  }
  return runWithPgp(template, { ...endpoints!, input }, settings, pgp);
}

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
