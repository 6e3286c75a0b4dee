// What the service's pages are made of. They have no script, and share the designer's colours and type.
import { createHash } from 'node:crypto';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { visible } from '../../../../base/diagnostics/render';
import type { RunRecord } from '../../log/run-record';

/** Markup that is made here. Any other value in a page is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | undefined | Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join('');
  const text = String(content ?? '')
    .split('\n')
    .map(visible)
    .join('\n');
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const markup = (strings: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(String.raw({ raw: strings }, ...values.map(render)));

const STYLE = `
:root { color-scheme: light dark;
  --ground: light-dark(#f5f6f8, #121418); --paper: light-dark(#fff, #1a1d23); --line: light-dark(#e2e5ea, #2b3039);
  --ink: light-dark(#1c222c, #e1e5ec); --soft: light-dark(#5c6675, #9aa3b2); --accent: light-dark(#2f62d9, #7ea6ff) }
* { box-sizing: border-box }
body { margin: 0; background: var(--ground); color: var(--ink);
  font: 13px/1.45 -apple-system, BlinkMacSystemFont, 'Segoe UI', Inter, Roboto, 'Noto Sans', 'Liberation Sans', sans-serif }
body > header { display: flex; align-items: center; gap: 8px; height: 44px; padding: 0 12px;
  border-bottom: 1px solid var(--line); background: var(--paper); color: var(--soft) }
body > header a { color: var(--ink); font-weight: 600 } svg { width: 20px }
main { display: grid; gap: 12px; max-width: 1180px; margin: 0 auto; padding: 24px 20px }
h1, h2, p, pre { margin: 0 } h1 { font-size: 22px; font-weight: 600; overflow-wrap: anywhere }
h2 { margin-bottom: 6px; font-size: 14px; font-weight: 600 } b { font-weight: 600 }
a { color: var(--accent); text-decoration: none } a:hover { text-decoration: underline }
section { overflow-x: auto; padding: 14px 18px; border: 1px solid var(--line); border-radius: 10px; background: var(--paper) }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 5px 16px 5px 0; text-align: left; vertical-align: top }
th { color: var(--soft); font-size: 11.5px; font-weight: 500 }
td { max-width: 36rem; border-top: 1px solid var(--line); overflow-wrap: break-word } time { white-space: nowrap }
small { display: block; color: var(--soft); font-size: 12px }
pre { overflow-x: auto; margin-top: 4px; padding: 5px 10px; border-radius: 6px; background: var(--ground); font-size: 12px }
.fault + .fault { margin-top: 8px }
nav { display: flex; flex-wrap: wrap; gap: 2px; margin-bottom: 6px }
nav a { padding: 2px 9px; border-radius: 6px; color: var(--soft) }
nav [aria-current='true'] { background: color-mix(in srgb, var(--accent) 11%, var(--paper)); color: var(--accent) }
form { display: flex; align-items: center; gap: 10px }
button { height: 30px; padding: 0 12px; border: 0; border-radius: 6px; background: light-dark(#2f62d9, #3a6be0);
  color: #fff; font: inherit; font-weight: 500; white-space: nowrap; cursor: pointer }
.converted { color: light-dark(#1a7a4a, #62c995) } .failed, .error { color: light-dark(#c22f35, #ff8a8a) }
.rejects, .skipped, .warning { color: light-dark(#96620a, #e5b557) }`;

export const PAGE_POLICY = `default-src 'none'; frame-ancestors 'none'; form-action 'self'; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`;

const LOGO = new Markup(
  '<svg aria-hidden="true" viewBox="0 0 20 20"><rect width="20" height="20" rx="5" fill="#2f62d9"/><path d="M5 6h3m2.5 0H15M5 10h6m2.5 0H15M5 14h1.5M9 14h6" stroke="#fff" stroke-width="1.8" stroke-linecap="round"/></svg>',
);

export const time = (iso: string): Markup => markup`<time>${iso.slice(0, 19).replace('T', ' ')}</time>`;

export const STATUS_WORDS: Record<RunRecord['status'], string> = {
  converted: 'converted',
  rejects: 'converted, with rejects',
  skipped: 'skipped',
  failed: 'failed',
};

export const result = ({ status }: RunRecord): Markup => markup`<span class="${status}">${STATUS_WORDS[status]}</span>`;

export function fault({ severity, place, field, message, count, hint, excerpt }: Diagnostic): Markup {
  const where = [place && `${place.file.replace(/^.*[/\\]/, '')}, line ${place.line}`, field]
    .filter(Boolean)
    .join(', ');
  return markup`<div class="fault"><b class="${severity}">${where || severity}:</b> ${message}${count && ` (${count} times)`}
${hint && markup`<small>${hint.replace('pass --rejects FILE', "raise the route's maxRejects")}</small>`}${excerpt && markup`<pre>${excerpt.text}</pre>`}</div>`;
}

export function table(headings: string[], rows: Content[][]): Markup {
  if (rows.length === 0) return markup`<small>None.</small>`;
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

export const section = (title: string, content: Content): Markup =>
  markup`<section><h2>${title}</h2>${content}</section>`;

/** `home` is relative, so that the pages work under any path of a proxy. */
export function page(title: string, home: string, content: Content, refreshSeconds?: number): string {
  return markup`<!doctype html><html lang="en"><meta charset="utf-8"><title>${title} – Flatwright</title>
<meta name="viewport" content="width=device-width">${refreshSeconds && markup`<meta http-equiv="refresh" content="${refreshSeconds}">`}
<style>${new Markup(STYLE)}</style>
<header>${LOGO}<a href="${home}">Flatwright</a>Service</header><main>${content}</main></html>`.source;
}
