import { join } from 'node:path';
import { renderDiagnostics, visibleJson } from '../../../../base/diagnostics/render';
import { nameSafe } from '../../../../node/output/output-paths';
import { receiptBytes } from '../../../../node/report';
import { moveOnce, writeDurably } from '../../shared/durable';
import type { ServiceJob, Jobs } from '../state/jobs';
import { UPLOADS_FOLDER } from '../state/uploads';
import type { OutgoingFile } from './boxes';

const OWN_NAMES = /^(?:(?:receipt\.json|reason\.(?:txt|json))(?:\.new)?|rejects|sent)$/i;

const UNFIT_FOR_WINDOWS = /[^ -\uffff]|[:*?"<>|]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

/** A server's file can have a name that Windows does not allow. */
export function localName(file: string): string {
  return process.platform === 'win32' && UNFIT_FOR_WINDOWS.test(file) ? nameSafe(file) : file;
}

/** An input's name in its run's folder. */
export function keptName(file: string): string {
  return OWN_NAMES.test(file) ? `input-${file}` : localName(file);
}

export function outgoingFilesOf(job: ServiceJob, jobs: Jobs): OutgoingFile[] {
  return (job.outputs ?? []).map(({ written, name }, index) => {
    const progress = jobs.path(job, UPLOADS_FOLDER, `${index}.json`);
    return { path: jobs.path(job, 'out', written), name, key: `${job.id}-${index}`, run: job.id, progress };
  });
}

/** Puts the input into the run's folder, in the archive or among the failed, with its receipt or the reason. */
export async function fileAway(job: ServiceJob, jobs: Jobs): Promise<void> {
  const { id, route, file, templatesVersion, report, reason } = job;
  const folder = job.record!.folder!;
  const service = { run: id, route, templatesVersion };
  if (reason) {
    await writeDurably(join(folder, 'reason.txt'), `${renderDiagnostics(reason)}\n`);
    const content = { formatVersion: 1, service, file, diagnostics: reason };
    await writeDurably(join(folder, 'reason.json'), `${visibleJson(JSON.stringify(content, undefined, 2))}\n`);
  } else {
    await writeDurably(join(folder, 'receipt.json'), receiptBytes(Object.assign({ service }, report)));
    await moveOnce(jobs.path(job, 'rejects'), join(folder, 'rejects'), 'rejects');
    // Outputs are still here only if they went to a server.
    for (const { path, name, key } of outgoingFilesOf(job, jobs)) await moveOnce(path, join(folder, 'sent', name), key);
  }
  if (reason) await moveOnce(jobs.path(job, 'input.part'), join(folder, 'input.part'), 'part');
  await moveOnce(jobs.path(job, 'input'), join(folder, keptName(file)), 'input');
}
