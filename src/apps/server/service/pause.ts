import { setTimeout as sleep } from 'node:timers/promises';

/** Ends early, and quietly, when the signal is aborted. */
export function pause(seconds: number, signal: AbortSignal): Promise<void> {
  return sleep(seconds * 1000, undefined, { signal }).catch(() => undefined);
}
