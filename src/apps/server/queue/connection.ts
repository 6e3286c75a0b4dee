import type { Redis } from 'ioredis';
import { SystemError } from '../../../base/diagnostics/errors';
import { wrongCall } from '../../../node/failures';
import { optionalPackage } from '../../../node/optional-package';
import { secretText } from '../../../node/secret';

const LONGEST_RETRY_MILLISECONDS = 2000;

export function loadBull(): typeof import('bullmq') {
  return optionalPackage('bullmq@6', '--queue', () => require('bullmq') as typeof import('bullmq'));
}

export function queueFailure(message: string, hint: string): SystemError {
  return new SystemError([{ severity: 'error', code: 'queue-failed', message, hint }]);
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
