import { open } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { quoted, suggest } from '../../../../base/diagnostics/suggest';
import { resolveNow } from '../../../../node/check-options';
import type { ConversionTask } from '../conversion/task';
import { Refusal } from './refusal';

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
export function readWishes({ url = '', headers }: IncomingMessage, maxSize: number): Wishes {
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
export async function receive(body: IncomingMessage, path: string, maxSize: number): Promise<void> {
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
