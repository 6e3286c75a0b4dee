// Tables that a web page gives in another shape than rows of text: as HTML, with a cell on each line, or on their side.
import type { TableRow } from '../../template/context';
import { roleOf, rolesOf, type HeadingRole } from './headings';

const ENTITIES: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
  ndash: '–',
  mdash: '—',
  lsquo: "'",
  rsquo: "'",
  ldquo: '"',
  rdquo: '"',
};
const NUMBERED: (HeadingRole | undefined)[] = ['start', 'end', 'size', 'number'];
const PLACE = /^\d+( ?([-–—:]|to|thru|\.\.) ?\d+)?$/i;

function plainText(html: string): string {
  const character = (whole: string, name: string): string => {
    const point = name.startsWith('#') ? Number(`0${name.slice(1)}`) : NaN;
    return point <= 0x10ffff ? String.fromCodePoint(point) : Object.hasOwn(ENTITIES, name) ? ENTITIES[name]! : whole;
  };
  return html
    .replace(/<(br|\/?p|\/?li|\/?div)\b[^<>]*>/gi, ' ')
    .replace(/<[^<>]*>/g, '')
    .replace(/&(#?\w+);/g, character);
}

/** The rows of the page's tables that are specifications, each below the heading or caption before it. */
export function htmlRows(html: string): TableRow[] | undefined {
  const rows: TableRow[] = [];
  let [line, title, table]: [number, TableRow[], TableRow[]] = [1, [], []];
  for (const part of html.split(/(?=<(?:tr|\/table|h[1-6]|caption)\b)/i)) {
    if (/^<tr/i.test(part)) {
      const cells = part.split(/(?=<t[dh]\b)/i).slice(1);
      const spanned = (cell: string): number =>
        Math.min(20, Number(/^[^>]*colspan\W*([1-9]\d*)/i.exec(cell)?.[1] ?? 1));
      table.push({
        line,
        cells: cells.flatMap((cell) => [plainText(cell).trim(), ...Array<string>(spanned(cell) - 1).fill('')]),
      });
    } else if (/^<\/table/i.test(part)) {
      const upright = table.some(({ cells }) => rolesOf(cells)) ? table : turned(table);
      if (upright) rows.push(...title, ...upright);
      [title, table] = [[], []];
    } else if (/^<(h\d|caption)/i.test(part)) {
      title = [{ line, cells: [plainText(part.split(/<\/(?:h\d|caption)/i)[0]!)] }];
    }
    line += part.split('\n').length - 1;
  }
  return rows.length > 0 ? rows : undefined;
}

/** A table with a column for each field, as one with a row for each. */
export function turned(given: TableRow[]): TableRow[] | undefined {
  const rows = given.filter(({ cells }) => cells.length > 1);
  const headings = rows.map(({ cells }) => cells[0]!);
  const isPlaces = ({ cells: [heading, ...cells] }: TableRow): boolean =>
    NUMBERED.includes(roleOf(heading!)) && cells.every((cell) => cell.trim() === '' || PLACE.test(cell.trim()));
  if (!rolesOf(headings) || 2 * headings.filter(roleOf).length <= rows.length || !rows.some(isPlaces)) return undefined;
  const { cells: widest, line } = rows.reduce((most, row) => (row.cells.length > most.cells.length ? row : most));
  return widest.map((_, column) => ({ line, cells: rows.map(({ cells }) => cells[column] ?? '') }));
}

/** Empty cells leave no line, so the numbers show where each row stands. */
export function stackedRows(lines: string[]): TableRow[] | undefined {
  const cells = lines.flatMap((text, index) => (text.trim() === '' ? [] : { line: index + 1, text: text.trim() }));
  const texts = cells.map(({ text }) => text);
  const top = texts.findIndex((text, index) => roleOf(text) && roleOf(texts[index + 1] ?? ''));
  let below = top;
  // The first field may have a name that is a heading too, such as "Record type".
  while (top >= 0 && roleOf(texts[below] ?? '')) below++;
  for (; below - top > 1; below--) {
    const headings = texts.slice(top, below);
    const roles = rolesOf(headings) ?? [];
    const last = roles.findLastIndex((role) => role !== 'number' && NUMBERED.includes(role));
    const startsRow = (at: number): boolean =>
      roles
        .slice(0, last + 1)
        .every((role, column) => NUMBERED.includes(role) === PLACE.test(texts[at + column] ?? ''));
    if (last < 0 || !startsRow(below)) continue;
    const rows: TableRow[] = [{ line: cells[top]!.line, cells: headings }];
    for (let at = below; at < cells.length;) {
      let end = at + last + 1;
      while (end < cells.length && !startsRow(end)) end++;
      // A description may have several paragraphs.
      const own = roles.at(-1) === 'remarks' ? end : Math.min(end, at + roles.length);
      const rest = texts.slice(at + roles.length - 1, own);
      rows.push({ line: cells[at]!.line, cells: [...texts.slice(at, own - rest.length), rest.join(' ')] });
      rows.push(...cells.slice(own, end).map(({ line, text }) => ({ line, cells: [text] })));
      at = end;
    }
    return rows;
  }
  return undefined;
}
