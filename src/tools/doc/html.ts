import { flowing, spelled, type Branch, type DocumentPart, type DocumentPhrase, type DocumentPiece } from './document';
import { spansOf, type RulerSpan } from './places';

/** The most positions in one row. */
const RULER_WIDTH = 100;
const FIGURES = ['No.', 'Position', 'Column', 'Size', 'Max. size'];

/** The page is a document to send and to print, so it is light everywhere, and nothing in it depends on colour. */
const STYLE = `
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
.span { margin-bottom: .4em; }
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
  tr, .span { break-inside: avoid; }
}
`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function plain(text: string): string {
  return escaped(flowing(text));
}

function pieceHtml(piece: DocumentPiece): string {
  if (typeof piece === 'string') return plain(piece);
  if ('code' in piece) return `<code>${escaped(spelled(piece.code))}</code>`;
  return `<a href="#${piece.anchor}">${plain(piece.text)}</a>`;
}

function phraseHtml(phrase: DocumentPhrase): string {
  return phrase.map(pieceHtml).join('');
}

function outlineHtml(branches: Branch[]): string {
  const items = branches.map(({ phrase, children }) => `<li>${phraseHtml(phrase)}${outlineHtml(children)}</li>`);
  return items.length > 0 ? `<ul>${items.join('\n')}</ul>` : '';
}

function tableHtml(headings: string[], rows: DocumentPhrase[][][]): string {
  const cell = (lines: DocumentPhrase[], column: number): string => {
    const content =
      lines.length === 1 ? phraseHtml(lines[0]!) : lines.map((line) => `<div>${phraseHtml(line)}</div>`).join('');
    return `<td${FIGURES.includes(headings[column]!) ? ' class="figure"' : ''}>${content}</td>`;
  };
  return [
    `<div class="wide"><table${headings[0] === 'No.' ? ' class="fields"' : ''}>`,
    `<thead><tr>${headings.map((heading) => `<th scope="col">${plain(heading)}</th>`).join('')}</tr></thead><tbody>`,
    ...rows.map((row) => `<tr>${row.map(cell).join('')}</tr>`),
    '</tbody></table></div>',
  ].join('\n');
}

function spanHtml({ start, length, lanes }: RulerSpan, width: number): string {
  const share = (positions: number): string => `${Number(((100 * positions) / width).toFixed(3))}%`;
  const marks = Array.from({ length }, (_, index) => {
    const isTenth = (index + 1) % 10 === 0;
    const tick = `<i${isTenth ? ' class="tenth"' : ''} style="right:${share(width - index - 1)}"></i>`;
    return isTenth ? `${tick}<span style="right:${share(width - index - 1)}">${start + index + 1}</span>` : tick;
  });
  const laneHtml = (lane: RulerSpan['lanes'][number]): string => {
    const boxes = lane.map(({ start: left, size, label, number, whole }) => {
      const title = `${label} (${whole.start + 1}–${whole.start + whole.size})`;
      const isNarrow = size / width < 0.025;
      const place = `left:${share(left)};width:calc(${share(size)} + 1px)`;
      return `<div class="box${size === 1 && isNarrow ? ' narrow' : ''}" style="${place}" title="${plain(title)}"><b>${number}</b>${isNarrow ? '' : plain(label)}</div>`;
    });
    return `<div class="lane">${boxes.join('')}</div>`;
  };
  return `<div class="span"><div class="scale" style="--position:${share(1)}"><span>${start + 1}</span>${marks.join('')}</div>${lanes.map(laneHtml).join('')}</div>`;
}

/** Rows of equal length, so that a record of 120 is not drawn as 100 and a stub. */
function rulerHtml(ruler: DocumentPart & { kind: 'ruler' }): string {
  const rows = Math.ceil(ruler.length / RULER_WIDTH) || 1;
  const width = Math.max(40, rows === 1 ? ruler.length : 10 * Math.ceil(ruler.length / rows / 10));
  const spans = spansOf(ruler, width).map((span) => spanHtml(span, width));
  return `<div class="wide"><div class="ruler" aria-hidden="true">${spans.join('\n')}</div></div>`;
}

function partHtml(part: DocumentPart): string {
  switch (part.kind) {
    case 'heading':
      return `<h${part.level} id="${part.anchor}">${plain(part.text)}</h${part.level}>`;
    case 'paragraph':
      return `<p>${phraseHtml(part.phrase)}</p>`;
    case 'outline':
      return outlineHtml(part.branches);
    case 'table':
      return tableHtml(part.headings, part.rows);
    case 'ruler':
      return rulerHtml(part);
  }
}

export function renderHtml(title: string, kind: string, parts: DocumentPart[]): string {
  const chapters = parts.flatMap((part) => (part.kind === 'heading' && part.level === 2 ? [pieceHtml(part)] : []));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${plain(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<header><p class="kind">${kind}</p><h1>${plain(title)}</h1></header>
${chapters.length > 1 ? `<nav>${chapters.join('')}</nav>` : ''}
<main>
${parts.map(partHtml).join('\n')}
</main>
</body>
</html>
`;
}
