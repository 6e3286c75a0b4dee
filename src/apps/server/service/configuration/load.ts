import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { DEFAULT_ROTATION } from '../../log/rotating-file';
import { isUrl } from '../../rollout/channel';
import { attempt, wrongCall } from '../../../../node/failures';
import { decodeDocument } from '../../../../base/values/encoding';
import { checkMeaning } from './check-meaning';
import { checkShape } from './check-shape';
import type { RolloutSettings } from '../../rollout/installation';
import type { Configuration, Folders, RouteSettings } from './configuration';
import { ConfigurationSource } from './source';

type Written = Partial<Omit<Configuration, 'routes'>> & { routes?: Record<string, Partial<RouteSettings>> };

const ROUTE_FOLDERS = ['inbox', 'outbox', 'archive', 'failed'] as const;
const HTTP = { host: '127.0.0.1', port: 8750, maxSize: 2 ** 30, maxUploads: 64, concurrency: 2, timeoutSeconds: 60 };

/** A copy in which every `file:PATH` is absolute. */
function anchorSecrets<Value>(value: Value, base: string): Value {
  if (typeof value === 'string')
    return value.replace(/^file:(.*)/s, (_, path) => `file:${resolve(base, path)}`) as Value;
  if (Array.isArray(value)) return value.map((each) => anchorSecrets(each, base)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, anchorSecrets(each, base)])) as Value;
}

function anchorFastPath({ params, ...rest }: Partial<RouteSettings>, base: string): Partial<RouteSettings> {
  const route = { ...anchorSecrets(rest, base), params };
  for (const role of ROUTE_FOLDERS) if (route[role] !== undefined) route[role] = resolve(base, route[role]);
  if (route.inputs)
    route.inputs = Object.fromEntries(Object.entries(route.inputs).map(([code, path]) => [code, resolve(base, path)]));
  if (route.template) route.template = route.template.replace(/\.xml$/, '');
  return route;
}

function anchorRollout({ from, pollSeconds = 60, ...rest }: RolloutSettings, base: string): RolloutSettings {
  return { ...rest, pollSeconds, from: isUrl(from) ? from : resolve(base, from) };
}

function withDefaults({ defaults = {}, routes = {}, ...rest }: Written, base: string): Configuration {
  const written = anchorSecrets(rest, base);
  const roles = ['templates', 'state', ...ROUTE_FOLDERS] as const;
  const named = [written.folders, ...Object.values(routes)].flatMap((each) =>
    ROUTE_FOLDERS.flatMap((role) => each?.[role] ?? []),
  );
  return {
    dropIn: true,
    concurrency: 2,
    repeatDays: 400,
    ...written,
    folders: Object.fromEntries(roles.map((role) => [role, resolve(base, written.folders?.[role] ?? role)])) as Folders,
    namedFolders: [...new Set(named.map((folder) => resolve(base, folder)))],
    defaults: anchorFastPath(defaults, base),
    routes: new Map(Object.entries(routes).map(([name, route]) => [name, anchorFastPath(route, base)])),
    plugins: written.plugins?.map((path) => resolve(base, path)),
    http: written.http && { ...HTTP, ...written.http },
    rollout: written.rollout && anchorRollout(written.rollout, base),
    log: {
      ...DEFAULT_ROTATION,
      values: false,
      ...written.log,
      file: resolve(base, written.log?.file ?? 'log/flatwright.log'),
    },
  };
}

/** Throws a `TemplateError` that lists the mistakes. */
export function loadConfiguration(file: string): Configuration {
  if (!existsSync(file)) {
    const hint = 'write one with flatwright serve --init, or name another with --config FILE';
    throw wrongCall('missing-configuration', `there is no configuration ${file}`, hint);
  }
  const source = new ConfigurationSource(file, decodeDocument(attempt(`read ${file}`, () => readFileSync(file))).text);
  checkShape(source);
  const configuration = withDefaults(source.value as Written, dirname(resolve(file)));
  checkMeaning(source, configuration);
  return configuration;
}
