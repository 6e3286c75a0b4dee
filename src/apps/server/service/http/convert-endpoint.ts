// POST /convert/NAME. The status is sent only when the whole conversion has ended, so 200 always means a whole output.
import { createReadStream } from 'node:fs';
import { mkdir, rm, open } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { basename, join } from 'node:path';
import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ZipFile } from 'yazl';
import { quoted, suggest } from '../../../../base/diagnostics/suggest';
import { resolveNow } from '../../../../node/check-options';
import { systemFailure } from '../../../../node/failures';
import type { Report } from '../../../../node/report';
import { recordFailure, recordSuccess, type RunStart, type RunRecord } from '../../log/run-record';
import { isSplitting, type CatalogEntry } from '../catalog';
import type { HttpSettings } from '../configuration/configuration';
import type { Converter, TemplateFacts, ConversionTask } from '../conversion/task';
import { limited } from '../conversion/threads';
import type { ServiceParts } from '../parts';
import { newRunId } from '../state/jobs';
import { Refusal } from './guard';
import { HeldCounters } from '../../shared/counters';

export type ConvertRequest = FastifyRequest<{ Params: { name: string } }>;

type Wishes = Pick<ConversionTask, 'inputName' | 'gzip' | 'params' | 'now' | 'sha256'>;

const QUERY = ['name', 'param', 'now', 'sha256'];
const wrongQuery = (message: string, hint?: string): Refusal => new Refusal(400, 'wrong-query', message, hint);

function tooLarge(maxSize: number): Refusal {
  const hint = 'raise http.maxSize, or use a drop folder';
  return new Refusal(413, 'upload-too-large', `the upload has more than ${maxSize} bytes`, hint);
}

function parameter(pair: string): [string, string] {
  const at = pair.indexOf('=');
  if (at < 1) throw wrongQuery('param must be CODE=VALUE', 'write it as ?param=RunDate=2026-01-31');
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/** What the query and the headers ask for. Refuses what can be refused before the body is read. */
function readWishes({ url = '', headers }: IncomingMessage, maxSize: number): Wishes {
  const query = new URLSearchParams(/\?(.*)/s.exec(url)?.[1]);
  const unknown = [...query.keys()].find((key) => !QUERY.includes(key));
  if (unknown !== undefined) throw wrongQuery(`the query has no setting ${quoted(unknown)}`, suggest(unknown, QUERY));
  const inputName = query.get('name') ?? 'upload';
  if (!/^[^./\\\0][^/\\\0]*$/.test(inputName) || Buffer.byteLength(inputName) > 200) {
    throw wrongQuery("name must be a file's name of up to 200 bytes, with no folder");
  }
  const encoding = headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (/^multipart\//i.test(headers['content-type'] ?? '') || !['identity', 'gzip'].includes(encoding)) {
    const message = 'the body must be the file itself, plain or in gzip';
    throw new Refusal(415, 'upload-wrapped', message, 'send it with curl --data-binary @FILE');
  }
  if (Number(headers['content-length']) > maxSize) throw tooLarge(maxSize);
  return {
    inputName,
    gzip: encoding === 'gzip',
    params: Object.fromEntries(query.getAll('param').map(parameter)),
    now: resolveNow(query.get('now') ?? undefined),
    sha256: query.get('sha256') ?? undefined,
  };
}

/** Streams the body to disk, so that a slow client holds neither memory nor a thread. */
async function receive(body: IncomingMessage, path: string, maxSize: number): Promise<void> {
  const file = await open(path, 'wx', 0o600);
  try {
    let size = 0;
    // The connection must outlive a refusal, to carry it.
    for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > maxSize) throw tooLarge(maxSize);
      await file.appendFile(chunk);
    }
  } finally {
    await file.close();
  }
}

const encoded = (text: string): string =>
  encodeURIComponent(text).replace(/['()*]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);

function zipOf({ files }: Report): Readable {
  const zip = new ZipFile();
  const stream = zip.outputStream as Readable;
  zip.on('error', (error: Error) => stream.destroy(error));
  // Each file is closed if the client leaves, which the library would not do.
  let reading: Readable | undefined;
  stream.on('close', () => reading?.destroy());
  for (const { name, size } of files.outputs) {
    zip.addReadStreamLazy(basename(name), { size }, (give) => {
      if (!stream.destroyed)
        give(null, (reading = createReadStream(name).on('error', (error) => stream.destroy(error))));
    });
  }
  zip.end();
  return stream;
}

/** Begins to send the output of a run that has succeeded: the file itself, or a zip file if the template can write several. */
export function attachment(name: string): string {
  return `attachment; filename*=UTF-8''${encoded(name)}`;
}

function sendOutputs(reply: FastifyReply, report: Report, record: RunRecord, facts: TemplateFacts): void {
  const { records, warnings, files } = report;
  const single = facts.outputs.length === 1 && !facts.outputs[0]!.split ? files.outputs[0] : undefined;
  reply.headers({
    'content-disposition': attachment(single ? basename(single.name) : 'outputs.zip'),
    'flatwright-records': `read=${records.read}, written=${records.written}, filtered=${records.filtered}`,
    'flatwright-warnings': warnings.length,
    'flatwright-truncated': record.truncated,
    ...(record.templatesVersion && { 'flatwright-templates-version': encoded(record.templatesVersion) }),
  });
  if (!single) return void reply.type('application/zip').send(zipOf(report));
  void reply
    .type(facts.outputs[0]!.mediaType)
    .header('content-length', single.size)
    .header('content-digest', `sha-256=:${Buffer.from(single.sha256!, 'hex').toString('base64')}:`)
    .send(createReadStream(single.name));
}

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

  /** An output counts as released when the answer begins. */
  private convertCounting(task: ConversionTask, { counting }: TemplateFacts, signal: AbortSignal): Promise<Report> {
    if (counting.counters.length === 0) return this.convert(task, signal);
    const place = { state: this.parts.configuration.folders.state, template: task.template, signal };
    return HeldCounters.during(place, [counting, task], async (counters) => {
      const report = await this.convert({ ...task, params: counters.params }, signal);
      signal.throwIfAborted();
      if (report.files.outputs.length > 0) await counters.prepare();
      return report;
    });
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
      const task = { ...wishes, template, templates: set.folder, limits, plugins, threads, input, outFolder };
      report = await this.convertCounting(task, entry.facts!, signal);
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
