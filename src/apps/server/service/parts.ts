import type { Catalog } from './catalog';
import type { Configuration } from './configuration/configuration';
import type { Converter } from './conversion/task';
import type { Monitor } from './monitor';
import type { Digests } from './state/digests';
import type { Jobs } from './state/jobs';
import type { Lock } from '../shared/lock';
import type { TemplateStore } from './template-store';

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
