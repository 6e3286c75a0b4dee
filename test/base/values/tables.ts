// The tables of the manual's pages on values.
import { readFileSync } from 'node:fs';

const pages = ['values', 'encodings'].map((name) => readFileSync(`docs/${name}.md`, 'utf8')).join('\n');
const tables = pages.match(/^(?:\|.*\n)+/gm)!.map((table) => table.trim().split('\n').map(cellsOf));

function cellsOf(line: string) {
  return line
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll('`', ''));
}

export function rowsUnder(...headings: string[]) {
  const rows = tables.filter(([first]) => first.join() === headings.join()).flatMap((table) => table.slice(2));
  if (rows.length === 0) throw new Error(`no table is headed ${headings}`);
  return rows;
}
