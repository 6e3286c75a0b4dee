import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Code } from '../../../../base/diagnostics/diagnostic';
import { DataError } from '../../../../base/diagnostics/errors';
import { ifPossible } from '../../../../node/failures';
import { causeOf } from '../../log/disclosure';

/** A request that is at fault, with the status that says how. */
export class Refusal extends DataError {
  constructor(
    readonly status: number,
    code: Code,
    message: string,
    hint?: string,
  ) {
    super([{ severity: 'error', code, message, hint }]);
  }
}

const BY_CAUSE = { data: 422, template: 400, system: 500, internal: 500 };

export const statusOf = (error: unknown): number =>
  error instanceof Refusal ? error.status : BY_CAUSE[causeOf(error)];

export const isLoopback = (host: string): boolean => /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** A bearer token, or the password of basic authentication, which is what a browser can send. */
function offeredToken(authorization = ''): string {
  const [, scheme = '', value = ''] = /^(\w+) +(.*)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === 'basic')
    return Buffer.from(value, 'base64')
      .toString()
      .replace(/^[^:]*:/, '');
  return scheme.toLowerCase() === 'bearer' ? value : '';
}

/** Any page that a user has open can send requests to loopback, under its own name too if it controls its DNS. */
export function checkSender({ host = '', origin }: IncomingHttpHeaders, hasToken: boolean): void {
  if (!hasToken && !isLoopback(host.replace(/:\d+$/, ''))) {
    const hint = 'call it as localhost or 127.0.0.1; behind a proxy, set http.token';
    throw new Refusal(403, 'wrong-host', 'the Host header does not name this machine', hint);
  }
  if (origin !== undefined && ifPossible(() => new URL(origin).host) !== host.toLowerCase()) {
    throw new Refusal(403, 'wrong-origin', 'pages of other sites may not call this service');
  }
}

/** For what gives out a file or changes anything. A browser sends its password with a link from any site. */
export function checkOwner(headers: IncomingHttpHeaders, hasToken: boolean): void {
  if (!hasToken)
    throw new Refusal(403, 'wrong-token', 'this needs a token, and the service has none', 'set http.token');
  if (!['same-origin', 'none', undefined].includes(headers['sec-fetch-site']))
    throw new Refusal(403, 'wrong-origin', 'pages of other sites may not call this service');
}

export function checkToken({ authorization }: IncomingHttpHeaders, token: string): void {
  if (timingSafeEqual(digest(offeredToken(authorization)), digest(token))) return;
  throw new Refusal(401, 'wrong-token', 'the token is missing or wrong', 'send Authorization: Bearer TOKEN');
}
