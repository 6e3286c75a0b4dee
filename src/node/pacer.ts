const TURN_MILLISECONDS = 30;

/** Returns a promise when it is time to let the event loop serve signals, timers and other requests. */
export type Pacer = () => Promise<void> | undefined;

export function createPacer(signal?: AbortSignal): Pacer {
  let since = Date.now();
  return () => {
    signal?.throwIfAborted();
    if (Math.abs(Date.now() - since) < TURN_MILLISECONDS) return undefined;
    return new Promise<void>((resolve) => setImmediate(resolve)).then(() => {
      since = Date.now();
      signal?.throwIfAborted();
    });
  };
}
