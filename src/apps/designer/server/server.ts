// Serves the page on loopback, and saves what it makes. Other pages that the user has open can reach this port too, so
// each request must name this host, and each call must carry the token and come from this origin.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { FlatwrightError } from '../../../base/diagnostics/errors';
import { Fault } from '../../../base/diagnostics/fault';
import { LARGEST_CASE, TOKEN_HEADER, type DesignerRefusal, type ServerCalls } from '../messages';
import type { Folder } from './folder';

export interface Designer {
  /** The token is in the fragment, which a browser sends to no server. */
  url: string;
  address: string;
  close(): Promise<void>;
}

/** Room for a case's input and outputs, as base64. */
const LARGEST_REQUEST = 8 * LARGEST_CASE;
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'content-security-policy': "frame-ancestors 'none'",
};
const STATUSES: Record<string, number> = {
  'wrong-host': 403,
  'wrong-origin': 403,
  'wrong-token': 403,
  'outside-folder': 403,
  'not-found': 404,
  'file-exists': 409,
  'case-exists': 409,
  'too-large': 413,
};
/** The members of each request that must be text. */
const TEXTS: Record<keyof ServerCalls, string[]> = {
  session: [],
  dependencies: ['path', 'xml'],
  template: ['path', 'content'],
  case: ['template', 'name'],
};

async function requestOf(message: IncomingMessage, call: keyof ServerCalls): Promise<never> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of message as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= LARGEST_REQUEST) chunks.push(chunk);
  if (size > LARGEST_REQUEST) throw new Fault('too-large', 'this is too large to be saved from the designer');
  try {
    const request = JSON.parse(Buffer.concat(chunks).toString()) as Record<string, unknown>;
    const texts = [
      ...TEXTS[call].map((name) => request[name]),
      ...(call === 'case' ? Object.values(request.files!) : []),
    ];
    if (texts.every((text) => typeof text === 'string')) return request as never;
  } catch {
    // Refused below.
  }
  throw new Fault('invalid-request', 'the request is not one that the designer makes');
}

function checkCaller({ headers }: IncomingMessage, token: string): void {
  if (headers.origin !== `http://${headers.host}`)
    throw new Fault('wrong-origin', 'the request comes from another page');
  const given = Buffer.from(String(headers[TOKEN_HEADER]));
  if (given.length === token.length && timingSafeEqual(given, Buffer.from(token))) return;
  const hint = 'open the address that flatwright design printed';
  throw new Fault('wrong-token', 'this page does not belong to the designer that is running', { hint });
}

function refusalOf(error: unknown): [number, DesignerRefusal] {
  if (error instanceof Fault) return [STATUSES[error.code] ?? 400, error.worded()];
  if (error instanceof FlatwrightError) return [500, error.diagnostics[0]!];
  return [500, { code: 'system-failure', message: (error as Error).message }];
}

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
}

/** `pages` is the folder of the built page. Port 0 takes any that is free. */
export async function startDesigner(folder: Folder, pages: string, port: number): Promise<Designer> {
  const token = randomBytes(24).toString('base64url');
  const files = new Map(readdirSync(pages).map((name) => [`/${name}`, join(pages, name)]));
  files.set('/', join(pages, 'index.html'));
  const calls: Record<keyof ServerCalls, (request: never) => unknown> = {
    session: () => folder.session(),
    dependencies: (request) => folder.dependencies(request),
    template: (request) => folder.saveTemplate(request),
    case: (request) => folder.saveCase(request),
  };

  async function answer(message: IncomingMessage, response: ServerResponse): Promise<void> {
    // Any port, since a tunnel may change it. It is the name that gives away a site which points at loopback.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(message.headers.host ?? ''))
      throw new Fault('wrong-host', 'the designer answers only as 127.0.0.1 or localhost');
    const path = message.url!.split('?')[0]!;
    const file = files.get(path);
    if (file && message.method === 'GET')
      return send(response, 200, TYPES[extname(file)] ?? 'text/plain', readFileSync(file));
    const call = path.slice('/api/'.length) as keyof ServerCalls;
    if (message.method !== 'POST' || !path.startsWith('/api/') || !Object.hasOwn(calls, call))
      throw new Fault('not-found', 'there is no such page');
    checkCaller(message, token);
    send(response, 200, 'application/json', JSON.stringify(await calls[call](await requestOf(message, call))));
  }

  const server = createServer((message, response) => {
    answer(message, response).catch((error: unknown) => {
      const [status, refusal] = refusalOf(error);
      send(response, status, 'application/json', JSON.stringify(refusal));
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}/#token=${token}`,
    address: bound.address,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
