// A sheet is read as delimited text with one row to a cut. Text is always in quotes, so a cell's kind survives.
import type { Layout } from '../../language/layout/layout';
import { readRows, type SheetCell, type SheetOptions } from './read-rows';
import type { Chunks } from '../read/open/head';

const utf8 = new TextEncoder();

/** What an error cell starts with, in the text. */
export const ERROR_MARK = '#';

function cellText({ kind, text }: SheetCell, ignored: string): string {
  if (kind === 'error') return (text.startsWith(ERROR_MARK) ? '' : ERROR_MARK) + text.replace(/[",\r\n]/g, ' ');
  if (kind !== 'text') return text;
  const kept = ignored ? [...text].filter((character) => !ignored.includes(character)).join('') : text;
  return kept.trim() === '' ? '' : `"${kept.replaceAll('"', '""')}"`;
}

/** Empty rows and comments are blank lines, so that every row keeps its number. */
export async function* sheetAsText(
  { model }: Layout,
  chunks: Chunks,
  options: Omit<SheetOptions, 'sheet'>,
): AsyncGenerator<Uint8Array> {
  const { sheet, comment, skip = 0, ignore = '' } = model;
  let written = 0;
  for await (const rows of readRows(chunks, { ...options, sheet })) {
    let text = '';
    for (const { row, cells } of rows) {
      if (row <= skip || (comment && cells[0]!.text.startsWith(comment))) continue;
      text += `${'\n'.repeat(row - 1 - written)}${cells.map((cell) => cellText(cell, ignore)).join(',')}\n`;
      written = row;
    }
    yield utf8.encode(text);
  }
}
