// The cells of a table in text: delimited, drawn with bars, lined up with spaces, or run together as a PDF gives them.
import { Fault } from '../../../base/diagnostics/fault';
import type { TableRow, TableReader } from '../../template/context';
import { lackedColumn, roleOf, rolesOf, type HeadingRole } from './headings';
import { isRule } from './names';
import { htmlRows, stackedRows, turned } from './reshaped';

const HEADING_LINES = 40;
const LONGEST_LINE = 2000;
const NUMBER = '(\\d+)';
const WORD = '(\\S+)';
const PATTERNS: Partial<Record<HeadingRole, string>> = {
  name: '(\\S.*?)',
  remarks: '(\\S.*?)',
  value: '(\\S.*?)',
  start: '(\\d+(?: ?(?:[-–—]|to|\\.\\.) ?\\d+)?)',
  end: NUMBER,
  size: NUMBER,
  decimals: NUMBER,
};

type Splitter = (line: string) => string[];

function delimited(delimiter: string): Splitter {
  return (line) => line.split(delimiter).map((cell) => cell.replace(/^\s*"|"\s*$/g, ''));
}

const barred: Splitter = (line) =>
  line.split(/(?<!\\)[|│]/).map((cell) => cell.replaceAll('\\|', '|').replace(/^\s*(`|\*\*)(.*)\1\s*$/, '$2'));

interface Piece {
  text: string;
  start: number;
  end: number;
}

/** Words that single spaces join, unless a word stands right at one of the `starts`. */
function piecesOf(line: string, starts: number[] = []): Piece[] {
  const pieces: Piece[] = [];
  for (const { 0: word, index } of line.matchAll(/\S+/g)) {
    const [last, end] = [pieces.at(-1), index + word.length];
    if (last?.end === index - 1 && !starts.includes(index)) Object.assign(last, { text: `${last.text} ${word}`, end });
    else pieces.push({ text: word, start: index, end });
  }
  return pieces;
}

/** The longest known headings that the words make up. */
function phrasesOf(line: string): string[] {
  const words = line.trim().split(/\s+/);
  const phrases: string[] = [];
  while (words.length > 0) {
    const isOne = (count: number): boolean =>
      count <= words.length && !/^(start end|from to)$/i.test(words.slice(0, count).join(' '));
    const length =
      [3, 2].find(
        (count) =>
          isOne(count) && roleOf(words.slice(0, count).join(' ')) && !/#./.test(words.slice(0, count).join('')),
      ) ?? 1;
    phrases.push(words.splice(0, length).join(' '));
  }
  return phrases;
}

/** Only the numbers show where a name ends. The columns after the last of them may be left off. */
function runTogether(headings: string[]): Splitter {
  const roles = headings.map(roleOf);
  const last = roles.findLastIndex((role) => role === 'name' || role === 'start' || role === 'end' || role === 'size');
  const parts = roles.map((role, index) => {
    const part = ` ${(role && PATTERNS[role]) ?? WORD}`;
    return index > last ? `(?:${part})?` : part;
  });
  const pattern = new RegExp(`^${parts.join('')}$`);
  return (line) => {
    const words = line.trim().split(/\s+/);
    const match = words.length <= 60 ? pattern.exec(` ${words.join(' ')}`) : undefined;
    return match ? match.slice(1).map((cell) => cell ?? '') : [line];
  };
}

/** In "Field Length Position", the first two words may be one heading or two. The rows tell. */
function likeliestPhrases(heading: string, lines: string[]): string[] {
  const phrases = phrasesOf(heading);
  const [, word, rest] = /^(field|data) (.+)/i.exec(phrases[0] ?? '') ?? [];
  if (!rest || !roleOf(rest) || phrases.some((phrase) => roleOf(phrase) === 'name')) return phrases;
  const parted = [word!, rest, ...phrases.slice(1)];
  const fitting = (headings: string[]): number =>
    splitRows(lines, runTogether(headings)).filter(({ cells }) => cells.length > 1).length;
  return fitting(parted) > fitting(phrases) ? parted : phrases;
}

/** Each piece of text goes to the heading that it stands under. */
function linedUp(heading: string): Splitter {
  const columns = piecesOf(heading);
  const starts = columns.map(({ start }) => start);
  const fallback = runTogether(columns.map(({ text }) => text));
  return (line) => {
    const pieces = piecesOf(line);
    if (pieces.length === columns.length) return pieces.map(({ text }) => text);
    const cells = columns.map(() => '');
    let crowded = false;
    for (const { text, start, end } of piecesOf(line, starts)) {
      const under = columns.flatMap((column, index) => (column.start < end && start < column.end ? [index] : []));
      const index =
        under[0] ??
        Math.max(
          0,
          columns.findLastIndex((column) => column.start <= start),
        );
      crowded ||= under.length > 1 || cells[index] !== '';
      cells[index] = `${cells[index]} ${text}`.trim();
    }
    return crowded ? fallback(line) : cells;
  };
}

const SPLITTERS: Splitter[] = [
  ...['\t', ',', ';'].map(delimited),
  (line) => barred(line.replace(/^\s*\||\|\s*$/g, '')),
  (line) => line.trim().split(/ {2,}/),
];

function splitRows(lines: string[], split: Splitter): TableRow[] {
  return lines.flatMap((line, index) => (isRule(line) ? [] : [{ line: index + 1, cells: split(line) }]));
}

function delimitedRows(lines: string[], delimiter: string, rowsOf: TableReader['rows']): TableRow[] {
  try {
    return rowsOf(lines.join('\n'), delimiter);
  } catch (error) {
    // In what is pasted from a page, a quote is only a quote.
    if (delimiter === '\t' && error instanceof Fault) return splitRows(lines, (line) => line.split('\t'));
    throw error;
  }
}

/** Nothing if no line has the headings of a specification. */
export function textRows(text: string, rowsOf: TableReader['rows']): TableRow[] | undefined {
  if (/^\s*</.test(text)) return htmlRows(text);
  const lines = text
    .replaceAll('\x1a', '')
    .replaceAll('\u00a0', ' ')
    .replace(/^"?sep=."?/i, '')
    .split('\n');
  for (const line of lines.slice(0, HEADING_LINES).filter(({ length }) => length < LONGEST_LINE)) {
    const delimiter = ['\t', ',', ';'].find((each) => rolesOf(delimited(each)(line)));
    if (delimiter) return delimitedRows(lines, delimiter, rowsOf);
    if (rolesOf(barred(line))) return splitRows(lines, barred);
    const [pieces, phrases] = [piecesOf(line).map((piece) => piece.text), likeliestPhrases(line, lines)];
    const known = (cells: string[]): number => rolesOf(cells)?.filter(Boolean).length ?? 0;
    const isRunTogether = known(phrases) > known(pieces) && known(phrases) >= phrases.length - 1;
    if (!isRunTogether && known(pieces) === 0) continue;
    const [headings, split] = isRunTogether ? [phrases, runTogether(phrases)] : [pieces, linedUp(line)];
    const words = (each: string): string => each.trim().split(/\s+/).join(' ');
    return splitRows(lines, (each) => (words(each) === words(line) ? headings : split(each)));
  }
  const sideways = SPLITTERS.map((split) => turned(splitRows(lines, split))).find(Boolean);
  return sideways ?? stackedRows(lines);
}

/** Why a line that comes near to the headings of a specification is not that. */
export function whyNoTable(text: string): { line: number; cause: string } | undefined {
  for (const [index, line] of text.split('\n', HEADING_LINES).entries()) {
    const splitters = line.length < LONGEST_LINE ? [...SPLITTERS, phrasesOf] : [];
    const cause = splitters
      .map((split) => lackedColumn(split(line).filter((cell) => cell.trim() !== '')))
      .find(Boolean);
    if (cause) return { line: index + 1, cause };
  }
  return undefined;
}
