/** The page is a document to send and to print, so it is light everywhere, and nothing in it depends on colour. */
export const STYLE = `
:root { color-scheme: light; --line: #c6ccd4; --faint: #566070; --accent: #1a4f8b; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 74rem; padding: 2rem 1.5rem 4rem; color: #1b1f24; background: #fff;
  font: 15px/1.45 system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.9em; }
h2 { margin: 2.2em 0 .7em; padding-bottom: .2em; border-bottom: 2px solid var(--accent); font-size: 1.4em; }
h3 { margin: 1.9em 0 .3em; font-size: 1.12em; }
p { margin: .5em 0; }
a { color: var(--accent); }
code { font: .92em ui-monospace, Consolas, "DejaVu Sans Mono", monospace; white-space: pre-wrap; }
nav { margin: .8em 0; display: flex; flex-wrap: wrap; gap: .3em 1.5em; }
ul { margin: .2em 0; padding-left: 1.5em; }
.kind { margin: 0; color: var(--faint); }
.wide { overflow-x: auto; margin: .7em 0; }
table { border-collapse: collapse; font-size: .92em; }
table.fields { width: 100%; }
th, td { padding: .25em .6em; border: 1px solid var(--line); text-align: left; vertical-align: top; }
th { background: #eef1f5; }
td.figure { width: 1%; white-space: nowrap; text-align: right; font-variant-numeric: tabular-nums; }
td div + div { color: var(--faint); }
.ruler { min-width: 56rem; padding-right: 1px; font-size: 11px; }
.stretch { margin-bottom: .4em; }
.scale, .lane { position: relative; }
.scale { height: 21px; }
.scale i { position: absolute; bottom: 0; height: 4px; width: var(--position); border: solid var(--faint); border-width: 0 1px 1px 0; }
.scale i.tenth { height: 8px; }
.scale span { position: absolute; top: 0; color: var(--faint); line-height: 12px; }
.lane { height: 32px; }
.box { position: absolute; top: -1px; height: 33px; border: 1px solid var(--accent); background: #e7effa;
  overflow: hidden; white-space: nowrap; text-overflow: ellipsis; text-align: center; line-height: 15px; }
.box:nth-child(even) { background: #f8fafd; }
.box b { display: block; }
.box.narrow b { margin: 0 -4px; font-size: .75em; letter-spacing: -.06em; }
@page { size: landscape; margin: 14mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 9.5pt; }
  nav { display: none; }
  a { color: inherit; text-decoration: none; }
  .wide { overflow: visible; }
  .ruler { min-width: 0; }
  h2, h3, h3 + p, h3 + p + p { break-after: avoid; }
  tr, .stretch { break-inside: avoid; }
}
`;
