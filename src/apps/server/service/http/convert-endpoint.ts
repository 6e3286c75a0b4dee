// POST /convert/NAME. The status is sent only when the whole conversion has ended, so 200 always means a whole output.
import { mkdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { quoted, suggest } from '../../../../base/diagnostics/suggest';
import { recordFailure, recordSuccess, type RunStart } from '../../log/run-record';
import { systemFailure } from '../../../../node/failures';
import type { Report } from '../../../../node/report';
import { isSplitting, type CatalogEntry } from '../catalog';
import type { HttpSettings } from '../configuration/configuration';
import { limited } from '../conversion/limit';
import type { Converter } from '../conversion/task';
import type { ServiceParts } from '../parts';
import { newRunId } from '../state/jobs';
import { sendOutputs } from './download';
import { Refusal } from './refusal';
import { readWishes, receive } from './upload';

export type ConvertRequest = FastifyRequest<{ Params: { name: string } }>;

function withBaseNames({ files, ...rest }: Report): Report {
  return {
    ...rest,
    files: { ...files, outputs: files.outputs.map((file) => ({ ...file, name: basename(file.name) })) },
  };
}

export class ConvertEndpoint {
  uploads = 0;
  private readonly folder: string;
  private readonly convert: Converter;

  constructor(
    private readonly parts: ServiceParts,
    private readonly settings: HttpSettings,
  ) {
    this.folder = join(parts.configuration.folders.state, 'uploads');
    this.convert = limited(parts.convert, settings.concurrency);
  }

  /** Removes what a killed service left. */
  clear(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true });
  }

  /** It never waits for the reply, which does not settle if the client closes first. */
  async handle(request: ConvertRequest, reply: FastifyReply): Promise<void> {
    if (this.uploads >= this.settings.maxUploads) {
      throw new Refusal(
        503,
        'too-many-uploads',
        'too many uploads are under way',
        'try again, or raise http.maxUploads',
      );
    }
    const started = new Date().toISOString();
    const id = newRunId(started);
    const left = new AbortController();
    const closed = new Promise((resolve) => reply.raw.once('close', resolve)).then(() => left.abort());
    this.uploads++;
    const answering = this.answer(request, reply, { id, started }, left.signal);
    const tidy = (): Promise<void> => rm(join(this.folder, id), { recursive: true, force: true });
    void Promise.allSettled([closed, answering])
      .then(tidy)
      // The next start clears what is left.
      .catch(() => undefined)
      .finally(() => this.uploads--);
    await answering;
  }

  private async find(name: string): Promise<CatalogEntry> {
    const { catalog } = this.parts;
    await catalog.refresh();
    const entry = catalog.list().find((each) => each.name === name);
    if (entry?.facts) return entry;
    if (entry) throw new Refusal(500, 'broken-template', `the template ${quoted(name)} has mistakes`, 'see /templates');
    const hint = suggest(
      name,
      catalog.list().map((each) => each.name),
    );
    throw new Refusal(404, 'missing-template', `there is no template ${quoted(name)}`, hint);
  }

  private async answer(
    { raw, params }: ConvertRequest,
    reply: FastifyReply,
    { id, started }: { id: string; started: string },
    signal: AbortSignal,
  ): Promise<void> {
    const { monitor, configuration } = this.parts;
    const { limits, plugins, threads, log } = configuration;
    const { maxSize, timeoutSeconds } = this.settings;
    const wishes = readWishes(raw, maxSize);
    const entry = await this.find(params.name);
    const { name: template, set } = entry;
    const start: RunStart = {
      id,
      via: 'http',
      template,
      templatesVersion: set.version,
      file: wishes.inputName,
      started,
    };
    const disclosure = { values: log.values, split: isSplitting(entry) };
    const [input, outFolder] = [join(this.folder, id, 'input'), join(this.folder, id, 'out')];
    reply.header('flatwright-run', id);
    let report: Report;
    try {
      await mkdir(outFolder, { recursive: true });
      await receive(raw, input, maxSize);
      // The client is right to be silent while it waits.
      raw.socket.setTimeout(0);
      report = await this.convert(
        { ...wishes, template, templates: set.folder, limits, plugins, threads, input, outFolder },
        signal,
      );
    } catch (thrown) {
      const error = raw.socket.destroyed
        ? new Refusal(400, 'upload-abandoned', 'the client left, or fell silent, before the answer')
        : systemFailure(thrown, 'store the upload');
      await monitor.finished(recordFailure(start, error, disclosure));
      throw error;
    } finally {
      raw.socket.setTimeout(timeoutSeconds * 1000);
    }
    const record = recordSuccess(start, withBaseNames(report), disclosure);
    await monitor.finished(record);
    sendOutputs(reply, report, record, entry.facts!);
  }
}
