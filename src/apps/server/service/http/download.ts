import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { ZipFile } from 'yazl';
import type { RunRecord } from '../../log/run-record';
import type { Report } from '../../../../node/report';
import type { TemplateFacts } from '../conversion/task';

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
export function sendOutputs(reply: FastifyReply, report: Report, record: RunRecord, facts: TemplateFacts): void {
  const { records, warnings, files } = report;
  const single = facts.outputs.length === 1 && !facts.outputs[0]!.split ? files.outputs[0] : undefined;
  reply.headers({
    'content-disposition': `attachment; filename*=UTF-8''${encoded(single ? basename(single.name) : 'outputs.zip')}`,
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
