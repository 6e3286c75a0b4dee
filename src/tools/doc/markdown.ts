// GitHub's dialect, for its tables.
import {
  flowing,
  spelled,
  type Box,
  type Branch,
  type DocumentPart,
  type DocumentPhrase,
  type DocumentPiece,
} from './document';
import { spansOf, type RulerSpan } from './places';

const RULER_WIDTH = 100;

function plain(text: string): string {
  return flowing(text)
    .replace(/[\\`*_[\]|#~$]/g, '\\$&')
    .replace(/&/g, '&amp;')
    .replace(/</g, '&lt;')
    .replace(/>/g, '&gt;');
}

/** More backticks than any run of them in the text. */
function fenceFor(text: string, fewest: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), fewest));
}

function pieceText(piece: DocumentPiece, inTable: boolean): string {
  if (typeof piece === 'string') return plain(piece);
  if ('anchor' in piece) return `**${plain(piece.text)}**`;
  const text = inTable ? spelled(piece.code).replaceAll('|', '\\|') : spelled(piece.code);
  // Renderers disagree on a backslash before a pipe in a cell; where the cell would end there, the rest is no code.
  if (inTable && piece.code.includes('\\|')) return plain(piece.code);
  const [fence, margin] = [fenceFor(text, 1), /^[ `]|[ `]$/.test(text) ? ' ' : ''];
  return fence + margin + text + margin + fence;
}

function phraseText(phrase: DocumentPhrase, inTable = false): string {
  return phrase.map((piece) => pieceText(piece, inTable)).join('');
}

function outlineLines(branches: Branch[], indent: string): string[] {
  return branches.flatMap(({ phrase, children }) => [
    `${indent}- ${phraseText(phrase)}`,
    ...outlineLines(children, `${indent}  `),
  ]);
}

function boxText({ size, label, number }: Box): string {
  if (size < 3) return size === 1 ? '|' : '[]';
  const room = size - 2;
  // Other characters may be wider than one column, and would shift the boxes after them.
  const name = label.replace(/[^\x20-\x7e\u00c0-\u024f]/gu, '?');
  const text = [`${number} ${name}`, name, room > 5 ? `${number} ${name}`.slice(0, room) : `${number}`, ''];
  return `[${text.find((each) => each.length <= room)!.padEnd(room)}]`;
}

function spanLines({ start, length, lanes }: RulerSpan): string[] {
  const tens = Array.from({ length: Math.floor(length / 10) }, (_, index) =>
    `${start + 10 * (index + 1)}`.padStart(10),
  );
  const first = `${start + 1}`;
  return [
    first + tens.join('').slice(first.length),
    '1234567890'.repeat(Math.ceil(length / 10)).slice(0, length),
    ...lanes.map((lane) => lane.reduce((line, box) => line.padEnd(box.start) + boxText(box), '')),
  ];
}

function partText(part: DocumentPart): string {
  switch (part.kind) {
    case 'heading':
      return `${'#'.repeat(part.level)} ${plain(part.text)}`;
    case 'paragraph':
      // Remarks that start like a list or a rule are still a paragraph.
      return phraseText(part.phrase)
        .trim()
        .replace(/^(\d*)([-+=.)])/, '$1\\$2');
    case 'outline':
      return outlineLines(part.branches, '').join('\n');
    case 'table': {
      const cells = part.rows.map((row) =>
        row.map((lines) => lines.map((line) => phraseText(line, true)).join('<br>')),
      );
      return [part.headings, part.headings.map(() => '---'), ...cells]
        .map((row) => `| ${row.join(' | ')} |`)
        .join('\n');
    }
    case 'ruler': {
      const drawing = spansOf(part, RULER_WIDTH)
        .map((span) => spanLines(span).join('\n'))
        .join('\n\n');
      const fence = fenceFor(drawing, 3);
      return `${fence}text\n${drawing}\n${fence}`;
    }
  }
}

export function renderMarkdown(title: string, kind: string, parts: DocumentPart[]): string {
  return `${[`# ${plain(title)}`, kind, ...parts.map(partText)].join('\n\n')}\n`;
}
