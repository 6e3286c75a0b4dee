import { setTimeout as sleep } from 'node:timers/promises';
import type { Lock } from '../shared/lock';
import type { Catalog, TemplateStore } from './catalog';
import type { Configuration } from './configuration/configuration';
import type { Converter } from './conversion/task';
import type { Monitor } from './monitor';
import type { Digests } from './state/digests';
import type { Jobs } from './state/jobs';

/** What the routes and the server share. */
export interface ServiceParts {
  configuration: Configuration;
  store: TemplateStore;
  catalog: Catalog;
  convert: Converter;
  monitor: Monitor;
  jobs: Jobs;
  digests: Digests;
  lock: Lock;
  /** Aborted when no more work is to be begun. */
  stopping: AbortSignal;
}

/** Ends early, and quietly, when the signal is aborted. */
export function pause(seconds: number, signal: AbortSignal): Promise<void> {
  return sleep(seconds * 1000, undefined, { signal }).catch(() => undefined);
}
