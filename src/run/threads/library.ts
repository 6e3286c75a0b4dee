let library: typeof import('node:worker_threads') | undefined;

/** Loaded by the first run that needs it, since it costs start-up time. */
export function loadThreads(): typeof import('node:worker_threads') {
  return (library ??= require('node:worker_threads'));
}
