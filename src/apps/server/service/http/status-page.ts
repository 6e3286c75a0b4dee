import type { RunRecord } from '../../log/run-record';
import { routeSettings } from '../configuration/configuration';
import type { ServiceParts } from '../parts';
import { fault, markup, page, result, section, STATUS_WORDS, table, time, type Content, type Markup } from './markup';

export interface RunFilter {
  status?: string | undefined;
  route?: string | undefined;
}

const REFRESH_SECONDS = 15;
const [FAULTS_SHOWN, FAILURES_SHOWN] = [3, 20];

export function filtered(runs: RunRecord[], { status, route }: RunFilter): RunRecord[] {
  return runs.filter((run) => (status ?? run.status) === run.status && (route ?? run.route) === run.route);
}

const origin = ({ route, template }: RunRecord): string => route ?? `${template} (HTTP)`;
const link = ({ id, started }: RunRecord): Markup => markup`<a href="runs/${id}/page">${time(started)}</a>`;

function failureRow(run: RunRecord): Content[] {
  return [link(run), origin(run), run.file, run.faults.slice(0, FAULTS_SHOWN).map(fault)];
}

function runRow(run: RunRecord): Content[] {
  const { file, records, milliseconds } = run;
  const seconds = (milliseconds / 1000).toFixed(2);
  return [link(run), origin(run), file, result(run), records?.read, records?.written, records?.rejected, seconds];
}

function routeRow({ configuration, catalog, monitor }: ServiceParts, runs: RunRecord[], name: string): Content[] {
  const { template, schedule } = routeSettings(configuration, name);
  const success = runs.find(({ route, records }) => route === name && records);
  const last = success ? link(success) : markup`<small>none in the latest runs</small>`;
  return [
    name,
    template,
    catalog.get(template)?.set.version,
    schedule ?? 'on arrival',
    monitor.waiting.get(name),
    last,
  ];
}

function choices(filter: RunFilter, key: keyof RunFilter, all: string, words: [string, string][]): Markup {
  const choice = ([value, text]: [string | undefined, string]): Markup => {
    const query = Object.entries({ status: filter.status, route: filter.route, [key]: value }).filter(
      ([, each]) => each !== undefined,
    );
    return markup`<a href="./?${String(new URLSearchParams(query as [string, string][]))}" aria-current="${String(filter[key] === value)}">${text}</a>`;
  };
  return markup`<nav aria-label="Filter by ${key}">${choice([undefined, all])}${words.map(choice)}</nav>`;
}

export function statusPage(parts: ServiceParts, filter: RunFilter & { limit: number }): string {
  const [all, routes] = [parts.monitor.history.latest(), parts.catalog.routes()];
  const runs = filtered(all, filter);
  const failures = runs.filter(({ status }) => status === 'failed' || status === 'rejects').slice(0, FAILURES_SHOWN);
  const problems = [...parts.monitor.problems.values()].map(({ since, subject, faults }) => [
    time(since),
    subject,
    faults.slice(0, FAULTS_SHOWN).map(fault),
  ]);
  const content = [
    markup`<div>${problems.length > 0 ? markup`<h1 class="failed">Files may be waiting.</h1>` : markup`<h1>Nothing is held up.</h1>`}
<small>As of ${time(new Date().toISOString())}. Times are in UTC.</small></div>`,
    problems.length > 0 ? section('Held up', table(['Since', 'What', 'Why'], problems)) : '',
    section(
      'Routes',
      table(
        ['Route', 'Template', 'Version', 'Schedule', 'Waiting', 'Last success'],
        routes.map((name) => routeRow(parts, all, name)),
      ),
    ),
    markup`<div>${choices(
      filter,
      'route',
      'All routes',
      routes.map((name) => [name, name]),
    )}${choices(filter, 'status', 'All results', Object.entries(STATUS_WORDS))}</div>`,
    failures.length > 0
      ? section('Latest failures', table(['Started', 'Route', 'File', 'Why'], failures.map(failureRow)))
      : '',
    section(
      'Latest runs',
      table(
        ['Started', 'Route', 'File', 'Result', 'Read', 'Written', 'Rejected', 'Seconds'],
        runs.slice(0, filter.limit).map(runRow),
      ),
    ),
  ];
  return page('Status', './', content, REFRESH_SECONDS);
}
