// The mistakes that a schema cannot see.
import { Cron } from 'croner';
import { DEFAULT_LIMITS } from '../../../../base/diagnostics/limits';
import { quoted, suggest } from '../../../../base/diagnostics/suggest';
import { isInside } from '../../../../node/load/search-path';
import { isLoopback } from '../http/guard';
import { routeSettings, type Configuration, type RouteSettings } from './configuration';
import type { ConfigurationSource, JsonPath } from './source';

function checkSchedule(
  source: ConfigurationSource,
  path: JsonPath,
  { schedule, timeZone }: Partial<RouteSettings>,
): void {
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

export function checkMeaning(source: ConfigurationSource, configuration: Configuration): void {
  const { folders, defaults, routes, http, limits = {} } = configuration;
  checkSchedule(source, ['defaults'], defaults);
  const checked: RouteSettings[] = [];
  for (const [name, own] of routes) {
    checkSchedule(source, ['routes', name], own);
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
