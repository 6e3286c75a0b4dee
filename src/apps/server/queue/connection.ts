import type { Redis } from 'ioredis';
import { SystemError } from '../../../base/diagnostics/errors';
import { wrongCall, optionalPackage } from '../../../node/failures';
import { secretText } from '../../../node/secret';

const LONGEST_RETRY_MILLISECONDS = 2000;

export function loadBull(): typeof import('bullmq') {
  return optionalPackage('bullmq@6', '--queue', () => require('bullmq') as typeof import('bullmq'));
}

export function queueFailure(message: string, hint: string): SystemError {
  return new SystemError([{ severity: 'error', code: 'queue-failed', message, hint }]);
}

const REMEDIES: [RegExp, string][] = [
  [/\bOOM\b/, 'Redis is full: free some of its memory, or raise maxmemory'],
  [/\bREADONLY\b/, 'Redis is read-only: give the address of the primary, not of a replica'],
  [/\bMISCONF\b/, 'Redis cannot save its data: see its log, and its disk'],
  [/\bNOPERM\b|ACL/, "allow Redis's user that command, and the keys bull:flatwright:*"],
];

/** Whatever Redis refuses is a failure of the system. */
export async function askQueue<Result>(request: Promise<Result>): Promise<Result> {
  try {
    return await request;
  } catch (error) {
    const { message } = error as Error;
    const hint = REMEDIES.find(([sign]) => sign.test(message))?.[1] ?? "see Redis's log";
    throw queueFailure(`the queue refuses a request: ${message.replace(/ script: \w+, on @.*/s, '')}`, hint);
  }
}

export function releaseUnknown(): SystemError {
  const message = 'a worker stopped while it was releasing the outputs, so some or all may have appeared';
  return queueFailure(
    message,
    'stop that worker, and see whether they are there or were collected, before you run again',
  );
}

/** The address may hold a password, so it may also be given as `env:NAME` or `file:PATH`, and is never shown whole. */
function addressOf(given: string): URL {
  const text = /^(env|file):/.test(given) ? secretText(given, 'the queue') : given;
  if (/^rediss?:\/\//.test(text) && URL.canParse(text)) return new URL(text);
  throw wrongCall('wrong-call', '--queue needs the address of a Redis server', 'write it as redis://HOST:PORT');
}

/** It fails if the server cannot be reached now. Later it waits for the server to come back. */
export async function connect(given: string): Promise<Redis> {
  const address = addressOf(given);
  const { Redis } = optionalPackage('ioredis@6', '--queue', () => require('ioredis') as typeof import('ioredis'));
  let [isReached, cause] = [false, 'the connection was closed'];
  const retryStrategy = (times: number): number | null =>
    isReached ? Math.min(100 * times, LONGEST_RETRY_MILLISECONDS) : null;
  const redis = new Redis(address.href, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy });
  redis.on('error', (error: Error) => (cause = error.message || cause));
  try {
    await redis.connect();
    await redis.ping();
  } catch {
    redis.disconnect();
    throw queueFailure(
      `cannot reach the queue at ${address.host}: ${cause}`,
      'check the address, and that Redis is running',
    );
  }
  isReached = true;
  return redis;
}
