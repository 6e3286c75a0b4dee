import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Cron } from 'croner';
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { TemplateError } from '../../../../base/diagnostics/errors';
import { unlessFault } from '../../../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../../base/diagnostics/limits';
import { quoted, suggest } from '../../../../base/diagnostics/suggest';
import { decodeDocument } from '../../../../base/values/encoding';
import { clockIn } from '../../../../base/values/zones';
import { createLocator, type Locator } from '../../../../language/template/locator';
import { attempt, wrongCall } from '../../../../node/failures';
import { isInside } from '../../../../node/load/search-path';
import { DEFAULT_ROTATION } from '../../log/log';
import { isUrl } from '../../rollout/channel';
import type { RolloutSettings } from '../../rollout/installation';
import { isLoopback } from '../http/guard';
import { routeSettings, type Configuration, type Folders, type RouteSettings } from './configuration';
import { validate, type SchemaError } from './validator.generated';

type Written = Partial<Omit<Configuration, 'routes'>> & { routes?: Record<string, Partial<RouteSettings>> };

const ROUTE_FOLDERS = ['inbox', 'outbox', 'archive', 'failed'] as const;
const HTTP = { host: '127.0.0.1', port: 8750, maxSize: 2 ** 30, maxUploads: 64, concurrency: 2, timeoutSeconds: 60 };

interface Rule {
  properties?: object;
  enum?: string[];
  'x-form'?: string;
}

const TYPES: Record<string, string> = {
  string: 'text in quotes',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

type JsonPath = (string | number)[];

/** The text of a configuration, and its mistakes. They show no excerpt, since a line may hold a pasted secret. */
class ConfigurationSource {
  readonly value: unknown;
  private readonly root: Node | undefined;
  private readonly locate: Locator;
  private readonly mistakes: Diagnostic[] = [];

  constructor(file: string, text: string) {
    const errors: ParseError[] = [];
    this.locate = createLocator(file, text);
    this.root = parseTree(text, errors, { allowTrailingComma: true });
    if (errors[0]) {
      const cause = printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      this.add(errors[0].offset, `this is not JSON: ${cause}`, 'check quotes and commas; in a path, write \\ as /');
    } else this.findRepeats(this.root!);
    this.throwMistakes();
    this.value = getNodeValue(this.root!);
  }

  report(path: JsonPath, message: string, hint?: string): void {
    const node = findNodeAtLocation(this.root!, path);
    if (!node) return this.report(path.slice(0, -1), message, hint);
    this.add((node.parent?.type === 'property' ? node.parent : node).offset, message, hint);
  }

  throwMistakes(): void {
    if (this.mistakes.length === 0) return;
    throw new TemplateError(this.mistakes.sort((left, right) => left.place!.line - right.place!.line));
  }

  private add(offset: number, message: string, hint?: string): void {
    this.mistakes.push({ severity: 'error', code: 'invalid-configuration', message, place: this.locate(offset), hint });
  }

  private findRepeats(node: Node): void {
    const seen = new Set<string>();
    for (const child of node.children ?? []) {
      this.findRepeats(child);
      if (child.type !== 'property') continue;
      const name = child.children![0]!.value as string;
      if (seen.has(name)) this.add(child.offset, `${quoted(name)} is given twice`, 'keep one of them');
      seen.add(name);
    }
  }
}

function pathOf({ instancePath }: SchemaError): JsonPath {
  const steps = instancePath.split('/').slice(1);
  return steps.map((step) => (/^\d$/.test(step) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~')));
}

/** What the setting must be. Its value is never quoted, since it may be a secret. */
function demand({ keyword, params }: SchemaError, rule: Rule): string {
  if (rule['x-form']) return `be ${rule['x-form']}`;
  if (keyword === 'type') return `be ${TYPES[params.type as string]}`;
  if (keyword === 'enum') return `be one of ${rule.enum!.join(', ')}`;
  if (keyword === 'minimum') return `be ${params.limit} or more`;
  return keyword === 'maximum' ? `be ${params.limit} or less` : 'not be empty';
}

function explain(source: ConfigurationSource, error: SchemaError): void {
  const { keyword, params, propertyName } = error;
  const rule = error.parentSchema as Rule;
  const path = pathOf(error);
  const subject = path.join('.') || 'the configuration';
  if (keyword === 'additionalProperties') {
    const name = params.additionalProperty as string;
    const known = Object.keys(rule.properties!).filter((each) => each !== '$schema');
    source.report([...path, name], `${subject} has no setting ${quoted(name)}`, suggest(name, known));
  } else if (keyword === 'required') {
    const hint = params.missingProperty === 'formatVersion' ? 'add "formatVersion": 1' : 'add it';
    source.report(path, `${subject} lacks the setting ${params.missingProperty}`, hint);
  } else if (keyword === 'const') {
    source.report(path, 'this Flatwright reads only formatVersion 1', 'upgrade it, if the file is for a later one');
  } else if (propertyName !== undefined) {
    source.report([...path, propertyName], `the route ${quoted(propertyName)} must ${demand(error, rule)}`);
  } else if (keyword !== 'propertyNames') source.report(path, `${subject} must ${demand(error, rule)}`);
}

/** Holds the configuration to schemas/service.schema.json. */
function checkShape(source: ConfigurationSource): void {
  if (!validate(source.value)) for (const error of validate.errors!) explain(source, error);
  source.throwMistakes();
}

// The mistakes that a schema cannot see.

function checkTimes(
  source: ConfigurationSource,
  path: JsonPath,
  { schedule, timeZone, zone }: Partial<RouteSettings>,
): void {
  if (zone !== undefined && unlessFault(() => clockIn(new Date().toISOString(), zone)) === undefined)
    source.report([...path, 'zone'], `${quoted(zone)} is not a time zone`, 'write it as Europe/London');
  try {
    new Intl.DateTimeFormat('en', { timeZone }).format();
  } catch {
    source.report([...path, 'timeZone'], `${quoted(timeZone!)} is not a time zone`, 'write it as Europe/London');
  }
  if (schedule === undefined) return;
  const hint = 'give minute, hour, day, month and weekday: "30 2 * * 1-5" is 02:30 on working days';
  try {
    if (!new Cron(schedule).nextRun()) source.report([...path, 'schedule'], `${quoted(schedule)} never comes`, hint);
  } catch {
    source.report([...path, 'schedule'], `${quoted(schedule)} is not a cron expression`, hint);
  }
}

function checkRoute(source: ConfigurationSource, route: RouteSettings, earlier: RouteSettings[]): void {
  const path = ['routes', route.name];
  for (const side of ['pull', 'push'] as const) {
    if (route[side] && !route[side].password && !route[side].privateKey) {
      source.report([...path, side], `${side} has no way to log in`, 'add password or privateKey');
    }
  }
  if (!route.pull && !route.push && route.inbox === route.outbox) {
    const message = 'the outbox is the inbox, so outputs would be taken as inputs';
    source.report([...path, 'outbox'], message, 'give each a folder of its own');
  }
  const rival = earlier.find(({ inbox, pattern, pull }) => !pull && inbox === route.inbox && pattern === route.pattern);
  if (rival && !route.pull) {
    const message = `the route ${quoted(rival.name)} takes the same files`;
    source.report([...path, 'inbox'], message, 'give each its own inbox or pattern');
  }
}

function checkMeaning(source: ConfigurationSource, configuration: Configuration): void {
  const { folders, defaults, routes, http, limits = {} } = configuration;
  checkTimes(source, ['defaults'], defaults);
  const checked: RouteSettings[] = [];
  for (const [name, own] of routes) {
    checkTimes(source, ['routes', name], own);
    checkRoute(source, routeSettings(configuration, name), checked);
    checked.push(routeSettings(configuration, name));
  }
  for (const [role, folder] of Object.entries(folders)) {
    if (role === 'inbox' || !isInside(folders.inbox, folder)) continue;
    const message = `the folder for ${role} is within the inbox, where senders write`;
    source.report(['folders', role], message, 'give each a folder of its own');
  }
  for (const name of Object.keys(limits).filter((each) => !Object.hasOwn(DEFAULT_LIMITS, each))) {
    const hint = suggest(name, Object.keys(DEFAULT_LIMITS));
    source.report(['limits', name], `there is no limit named ${quoted(name)}`, hint);
  }
  if (http && !http.token && !isLoopback(http.host)) {
    const message = `${quoted(http.host)} can be reached from other machines, so it needs a token`;
    source.report(['http', 'host'], message, 'add "token": "env:FLATWRIGHT_TOKEN", or listen on 127.0.0.1');
  }
  source.throwMistakes();
}

/** A copy in which every `file:PATH` is absolute. */
function anchorSecrets<Value>(value: Value, base: string): Value {
  if (typeof value === 'string')
    return value.replace(/^file:(.*)/s, (_, path) => `file:${resolve(base, path)}`) as Value;
  if (Array.isArray(value)) return value.map((each) => anchorSecrets(each, base)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, anchorSecrets(each, base)])) as Value;
}

function anchorRoute({ params, ...rest }: Partial<RouteSettings>, base: string): Partial<RouteSettings> {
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
    defaults: anchorRoute(defaults, base),
    routes: new Map(Object.entries(routes).map(([name, route]) => [name, anchorRoute(route, base)])),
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
