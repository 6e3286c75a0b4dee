import { createHash } from 'node:crypto';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { renderDiagnostic, visible } from '../../../../base/diagnostics/render';
import type { RunRecord } from '../../log/run-record';
import { routeSettings } from '../configuration/configuration';
import type { ServiceParts } from '../parts';

/** Markup that is made here. Any other value in a page is text. */
class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | undefined | Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join('');
  const text = String(content ?? '')
    .split('\n')
    .map(visible)
    .join('\n');
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const markup = (strings: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(String.raw({ raw: strings }, ...values.map(render)));

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { margin: 2rem auto; padding: 0 1rem; max-width: 76rem }
h1 { margin-bottom: 0 } h2 { margin: 2rem 0 .4rem; font-size: 1.1rem }
table { border-collapse: collapse; width: 100% }
th, td { padding: .35rem 1rem .35rem 0; border-bottom: 1px solid #8884; text-align: left; vertical-align: top }
td { overflow-wrap: break-word; max-width: 36rem } time { white-space: nowrap }
pre { margin: 0; white-space: pre-wrap; font-size: .85rem } small { opacity: .75 }
.converted { color: light-dark(#116329, #56d364) } .failed { color: light-dark(#b3261e, #ff8a80) }
.rejects, .skipped { color: light-dark(#8a5a00, #e3b341) }`;

export const PAGE_POLICY = `default-src 'none'; frame-ancestors 'none'; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`;

const time = (iso: string): Markup => markup`<time>${iso.slice(0, 19).replace('T', ' ')}</time>`;
const faults = (list: Diagnostic[]): Markup[] =>
  list.slice(0, 3).map((each) => markup`<pre>${renderDiagnostic(each)}</pre>`);
const origin = ({ route, template }: RunRecord): string => route ?? `${template} (HTTP)`;
const link = ({ id, started }: RunRecord): Markup => markup`<a href="runs/${id}">${time(started)}</a>`;

function section(title: string, headings: string[], rows: Content[][]): Markup {
  if (rows.length === 0) return markup`<h2>${title}</h2><p>None.</p>`;
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<h2>${title}</h2><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

function failureRow(run: RunRecord): Content[] {
  const kept = run.folder && markup`<small>The file and the details are in ${run.folder}</small>`;
  return [link(run), origin(run), run.file, [faults(run.faults), kept]];
}

function runRow(run: RunRecord): Content[] {
  const { file, status, records, milliseconds } = run;
  const result = markup`<span class="${status}">${status}</span>`;
  const seconds = (milliseconds / 1000).toFixed(2);
  return [link(run), origin(run), file, result, records?.read, records?.written, records?.rejected, seconds];
}

function routeRow({ configuration, catalog, monitor }: ServiceParts, name: string): Content[] {
  const { template, schedule } = routeSettings(configuration, name);
  return [name, template, catalog.get(template)?.set.version, schedule ?? 'on arrival', monitor.waiting.get(name)];
}

export function statusPage(parts: ServiceParts): string {
  const runs = parts.monitor.history.latest();
  const failures = runs.filter(({ status }) => status === 'failed' || status === 'rejects').slice(0, 20);
  const problems = [...parts.monitor.problems.values()].map((each) => [
    time(each.since),
    each.subject,
    faults(each.faults),
  ]);
  const routes = parts.catalog.routes().map((name) => routeRow(parts, name));
  const state = problems.length > 0 ? markup`<b class="failed">Files may be waiting.</b>` : 'Nothing is held up.';
  return markup`<!doctype html><html lang="en"><meta charset="utf-8"><title>Flatwright</title>
<meta name="viewport" content="width=device-width"><meta http-equiv="refresh" content="15">
<style>${new Markup(STYLE)}</style>
<h1>Flatwright</h1><p>${state} As of ${time(new Date().toISOString())}; times are in UTC.</p>
${problems.length > 0 ? section('Held up', ['Since', 'What', 'Why'], problems) : ''}
${section('Routes', ['Route', 'Template', 'Version', 'Schedule', 'Waiting'], routes)}
${section('Latest failures', ['Started', 'Route', 'File', 'Why'], failures.map(failureRow))}
${section('Latest runs', ['Started', 'Route', 'File', 'Result', 'Read', 'Written', 'Rejected', 'Seconds'], runs.slice(0, 50).map(runRow))}
</html>`.source;
}
