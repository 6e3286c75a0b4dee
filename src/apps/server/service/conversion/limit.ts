import type { Converter } from './task';

/** Runs at most so many conversions at once, in the order in which they came. */
export function limited(convert: Converter, concurrency: number): Converter {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (task, signal) => {
    if (running < concurrency) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      signal?.throwIfAborted();
      return await convert(task, signal);
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}
