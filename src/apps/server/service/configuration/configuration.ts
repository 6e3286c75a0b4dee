// The configuration as the service uses it: with defaults, and absolute paths. schemas/service.schema.json has the
// form in which it is written.
import { join } from 'node:path';
import type { Limits } from '../../../../base/diagnostics/limits';
import type { LogSettings } from '../../log/log';
import type { RolloutSettings } from '../../rollout/installation';
import type { PgpSettings } from '../../../../node/pgp/settings';
import type { Secret } from '../../../../node/secret';

export interface SftpSettings {
  host: string;
  port?: number;
  user: string;
  hostKeys: string[];
  password?: Secret;
  privateKey?: Secret;
  passphrase?: Secret;
  folder: string;
  timeoutSeconds?: number;
  /** For a pull: what becomes of the server's file. */
  after?: 'delete' | 'keep';
  /** For a push: under a hidden name that is then renamed, or under the final name. */
  upload?: 'rename' | 'direct';
  legacyAlgorithms?: string[];
}

export interface RouteSettings {
  name: string;
  template: string;
  inbox: string;
  outbox: string;
  archive: string;
  failed: string;
  pattern: string;
  marker?: string;
  stableSeconds: number;
  pollSeconds: number;
  schedule?: string;
  timeZone?: string;
  outputName?: string;
  existing: 'fail' | 'number' | 'overwrite';
  repeats: 'fail' | 'skip' | 'convert';
  maxRejects?: number;
  strict?: boolean;
  inputs?: Record<string, string>;
  zone?: string;
  params?: Record<string, string>;
  retries: number;
  retrySeconds: number;
  pull?: SftpSettings;
  push?: SftpSettings;
  pgp?: PgpSettings;
}

export interface HttpSettings {
  host: string;
  port: number;
  token?: Secret;
  tls?: { certificate: Secret; key: Secret };
  maxSize: number;
  maxUploads: number;
  concurrency: number;
  timeoutSeconds: number;
}

export type Folders = Record<'templates' | 'inbox' | 'outbox' | 'archive' | 'failed' | 'state', string>;

export interface Configuration {
  folders: Folders;
  /** The inboxes, outboxes, archives and folders for failures that are not left to their defaults. */
  namedFolders: string[];
  dropIn: boolean;
  defaults: Partial<RouteSettings>;
  routes: Map<string, Partial<RouteSettings>>;
  concurrency: number;
  threads?: number;
  limits?: Partial<Limits>;
  plugins?: string[];
  repeatDays: number;
  http?: HttpSettings;
  log: LogSettings & { values: boolean };
  rollout?: RolloutSettings;
  webhook?: { url: string; token?: Secret };
}

/** The settings of a route, whether the configuration lists it or its template was dropped in. */
export function routeSettings({ folders, defaults, routes }: Configuration, name: string): RouteSettings {
  const own = routes.get(name);
  return {
    name,
    template: name,
    inbox: join(folders.inbox, name),
    outbox: join(folders.outbox, name),
    archive: join(folders.archive, name),
    failed: join(folders.failed, name),
    pattern: '*',
    stableSeconds: 5,
    pollSeconds: 1,
    existing: 'fail',
    repeats: 'fail',
    retries: 3,
    retrySeconds: 2,
    ...defaults,
    ...(own?.pull && { pollSeconds: 60 }),
    ...own,
    params: { ...defaults.params, ...own?.params },
    // Merged, so that a route which adds encryption does not lose the verification that all must have.
    pgp: { ...defaults.pgp, ...own?.pgp },
  };
}
