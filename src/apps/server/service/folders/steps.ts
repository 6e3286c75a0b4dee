// One input's way from the inbox to the archive. Nothing can be seen in the outbox until the job is saved at its last
// step, and from then on it is never converted again.
import { lstat, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { diagnosticsOf } from '../../../../base/diagnostics/errors';
import { Fault } from '../../../../base/diagnostics/fault';
import { wrongInput, serviceFailure } from '../../../../node/failures';
import type { Report } from '../../../../node/report';
import { causeOf, type Disclosure } from '../../log/disclosure';
import { recordFailure, recordSuccess, type RunStart } from '../../log/run-record';
import { isSplitting } from '../catalog';
import type { RouteSettings } from '../configuration/configuration';
import type { ServiceParts } from '../parts';
import type { ServiceJob } from '../state/jobs';
import { readUpload, type Upload } from '../state/uploads';
import type { Inbox, Outbox } from './boxes';
import { fileAway, localName, outgoingFilesOf } from './filing';
import { checkShares } from './shares';
import { drawCounters, readCounts, writeCounts } from '../../shared/counters';

/** Failures of the call or the system that this one input brings about, so that waiting would not help. */
const OWN_FAULTS = ['name-too-long', 'outputs-collide', 'too-many-files'];

/** `orders.csv.pgp` becomes `orders-2.csv.pgp`, so that it still matches what a consumer looks for. */
function numbered(name: string, number: number): string {
  return name.replace(/(?:\.[^.]*)?(?:\.gz)?(?:\.(?:pgp|gpg|asc))?$/i, (ending) => `-${number}${ending}`);
}

/** The names under which the outputs will appear. Throws a `Fault` if one is taken and must not be changed. */
async function chooseNames(wanted: string[], outbox: Outbox, existing: RouteSettings['existing']): Promise<string[]> {
  if (existing === 'overwrite') return wanted;
  const chosen = new Set<string>();
  for (const name of wanted) {
    let choice = name;
    for (let number = 2; chosen.has(choice) || (await outbox.has(choice)); number++) {
      if (existing === 'fail') {
        const hint =
          'deliver the input again when that is gone; or put {run} in outputName, or set existing to "number"';
        throw new Fault('output-exists', `its output ${name} is already in ${outbox.place}`, { hint });
      }
      choice = numbered(name, number);
    }
    chosen.add(choice);
  }
  return [...chosen];
}

function isOwnFault(error: unknown): boolean {
  return ['data', 'internal'].includes(causeOf(error)) || OWN_FAULTS.includes(diagnosticsOf(error)[0]!.code);
}

/** The same content, encrypted again, is still a repeat. */
const contentDigest = ({ files }: Report): string => (files.content ?? files.input).sha256!;

export class Steps {
  constructor(
    private readonly route: RouteSettings,
    private readonly inbox: Inbox,
    private readonly outbox: Outbox,
    private readonly parts: ServiceParts,
  ) {}

  /** Throws what keeps the job from going on, which then stays at the step that it has reached. */
  async complete(job: ServiceJob): Promise<void> {
    const { jobs, lock, configuration } = this.parts;
    for (let current: ServiceJob | undefined = job; current;) {
      lock.check();
      await checkShares(configuration, this.route);
      const next: ServiceJob | undefined = await this[current.step](current);
      current = next && (await jobs.save(next));
    }
    await jobs.remove(job);
    // It notes the folders that this job has made.
    await checkShares(configuration, this.route);
  }

  private async take(job: ServiceJob): Promise<ServiceJob | undefined> {
    const path = this.parts.jobs.path(job, 'input');
    try {
      if (!(await this.inbox.take(job, path))) {
        const text = `${job.route}: ${job.file} changed or went before it could be taken`;
        return void this.parts.monitor.log.write('warn', 'passed-over', text, { route: job.route, file: job.file });
      }
    } catch (error) {
      if (error instanceof Fault) return this.refused(job, wrongInput(job.file, error));
      throw error;
    }
    if ((await lstat(path)).isFile()) return { ...job, step: 'convert' };
    return this.refused(job, wrongInput(job.file, new Fault('input-changed', 'it is no longer a regular file')));
  }

  private async convert(job: ServiceJob): Promise<ServiceJob> {
    const { jobs, catalog, configuration, convert } = this.parts;
    const { template, outputName, inputs, zone, maxRejects, strict, pgp, name } = this.route;
    await catalog.refresh();
    const { set, facts } = catalog.get(template) ?? {};
    if (!set) throw serviceFailure('missing-template', `the template of ${name} is gone`, `put ${template}.xml back`);
    // Without its facts, a template's counters would start anew.
    if (!facts)
      throw serviceFailure('missing-template', `the template of ${name} has mistakes`, `mend ${template}.xml`);
    const converting = { ...job, templatesVersion: set.version };
    const occasion = { params: this.route.params, now: job.started, zone };
    const drawn =
      facts.counting.counters.length > 0 && drawCounters(facts.counting, readCounts(this.countsPath()), occasion);
    await rm(jobs.path(job, 'out'), { recursive: true, force: true });
    try {
      const report = await convert({
        template,
        templates: set.folder,
        limits: configuration.limits,
        plugins: configuration.plugins,
        threads: configuration.threads,
        input: jobs.path(job, 'input'),
        inputName: localName(job.file),
        outFolder: jobs.path(job, 'out'),
        name: outputName?.replace(/\{run\}/gi, job.id),
        ...(maxRejects ? { rejects: jobs.path(job, 'rejects'), maxRejects } : {}),
        inputs,
        zone,
        params: drawn ? drawn.params : occasion.params,
        strict,
        now: job.started,
        pgp,
      });
      return { ...converting, step: 'decide', report, ...(drawn && { counts: drawn.counts }) };
    } catch (error) {
      if (isOwnFault(error)) return this.refused(converting, error);
      throw error;
    }
  }

  private async decide(job: ServiceJob): Promise<ServiceJob> {
    const { files } = job.report!;
    const written = job.outputs?.map((output) => output.written) ?? files.outputs.map(({ name }) => basename(name));
    // From the last step on, an output that is missing counts as delivered.
    for (const name of written) await lstat(this.parts.jobs.path(job, 'out', name));
    let names: string[];
    try {
      await this.refuseRepeat(job);
      names = await chooseNames(written, this.outbox, this.route.existing);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // To fail would ask for the input again, though the server may have had an output of it.
      if (this.uploadsOf(job, written).some((step) => step && step !== 'waiting'))
        throw serviceFailure(error.code, error.message, 'the output follows when it is gone');
      const skipped = error.code === 'repeat-delivery' && this.route.repeats === 'skip';
      return this.refused(job, wrongInput(job.file, error), skipped);
    }
    const outputs = files.outputs.map((output, index) => ({ ...output, name: names[index]! }));
    const rejects = files.rejects && { ...files.rejects, name: 'rejects' };
    const report = { ...job.report!, files: { ...files, outputs, rejects } };
    const decided: ServiceJob = {
      ...job,
      step: 'finish',
      report,
      outbox: this.outbox.place,
      outputs: names.map((name, index) => ({ written: written[index]!, name })),
      record: {
        ...recordSuccess(this.start(job), report, this.disclosure()),
        folder: join(this.route.archive, job.id),
      },
    };
    for (const outgoing of outgoingFilesOf(decided, this.parts.jobs)) await this.outbox.stage(outgoing);
    return decided;
  }

  private async finish(job: ServiceJob): Promise<ServiceJob | undefined> {
    const { jobs, digests, monitor } = this.parts;
    if (!job.reason) {
      if (job.outbox !== this.outbox.place) {
        const written = job.outputs!.map((output) => output.written);
        const isUnsent = written.length > 0 && this.uploadsOf(job, written).every((step) => step === 'waiting');
        if (isUnsent) return { ...job, step: 'decide' };
        const message = `the run ${job.id} was being delivered to ${job.outbox} when the route was changed`;
        throw serviceFailure('outbox-changed', message, 'change it back until the run has ended');
      }
      for (const outgoing of outgoingFilesOf(job, jobs))
        await this.outbox.publish(outgoing, this.route.existing === 'overwrite');
      if (job.counts && job.outputs!.length > 0) await writeCounts(this.countsPath(), job.counts);
      await digests.add(job.route, contentDigest(job.report!), job.id);
    }
    await fileAway(job, jobs);
    await monitor.finished(job.record!);
    return undefined;
  }

  /** A route has one job at a time, so its counters need no lock. */
  private countsPath(): string {
    return join(this.parts.configuration.folders.state, 'counters', 'routes', `${this.route.name}.json`);
  }

  private uploadsOf(job: ServiceJob, written: string[]): (Upload['step'] | undefined)[] {
    const outputs = written.map((name) => ({ written: name, name }));
    return outgoingFilesOf({ ...job, outputs }, this.parts.jobs).map(({ progress }) => readUpload(progress)?.step);
  }

  private async refuseRepeat({ route, report }: ServiceJob): Promise<void> {
    const { digests } = this.parts;
    const digest = contentDigest(report!);
    const earlier = this.route.repeats === 'convert' ? undefined : await digests.runOf(route, digest);
    if (earlier === undefined) return;
    const hint = `to convert it again, delete ${digests.path(route, digest)} and deliver it anew`;
    throw new Fault('repeat-delivery', `the same content was converted by the run ${earlier}`, { hint });
  }

  private refused(job: ServiceJob, error: unknown, skipped = false): ServiceJob {
    const failure = recordFailure(this.start(job), error, this.disclosure());
    const folder = join(skipped ? this.route.archive : this.route.failed, job.id);
    const record = { ...failure, status: skipped ? 'skipped' : failure.status, folder } as const;
    return { ...job, step: 'finish', report: undefined, record, reason: diagnosticsOf(error) };
  }

  private start({ id, route, file, started, templatesVersion }: ServiceJob): RunStart {
    const { template, pull } = this.route;
    return { id, route, via: pull ? 'sftp' : 'folder', template, templatesVersion, file, started };
  }

  private disclosure(): Disclosure {
    const { configuration, catalog } = this.parts;
    return { values: configuration.log.values, split: isSplitting(catalog.get(this.route.template)) };
  }
}
