// Totals and notes among and below the records. A word such as "Total" is not evidence enough: it may be a payee.
import { quoted } from '../../../base/diagnostics/suggest';
import { add, compareExact } from '../../../base/values/exact';
import type { Exact } from '../../../base/values/value';
import { commonest, share } from '../lists';
import { parseAll } from '../records/dates';
import type { ColumnSpan, SampleLine, Table } from '../sketch';
import { isFigure } from './headings';
import { isRule, nameLines } from './left-out';

const TOTAL = String.raw`(?:(?:grand|sub|report|final|page)[ -]?)?(?:totals?|sum|summe|gesamt|totaal|totale)`;
const STARTS_WITH_TOTAL = new RegExp(String.raw`^[\s*]*${TOTAL}\b|\btotals?[\s:*]*$`, 'iu');
const ONLY_TOTAL = new RegExp(String.raw`^[\s*]*${TOTAL}[\s:*]*$`, 'iu');
const CLOSING = /^\W*(\d+ (rows?|records?)\b[\w (.)]*|end of \w[\w ]*)\W*$/i;
const SUMMARY = /^((record |row )?count|number of .*|average|(opening|closing|ending) balance|.*\p{L}:)\s*$/iu;
const MOST_NOTES = 20;
const COMPARED_LINES = 200;

/** A value that is not blank. Values of different lines with the same `column` stand below each other. */
export interface Piece extends ColumnSpan {
  text: string;
  column: number;
}

export type PiecesOf = (line: SampleLine) => Piece[];

function numberIn(text: string): Exact | undefined {
  const decimal = /,\d{1,2}\D*$/.test(text) ? ',' : '.';
  const grouping = /\d\s\d/.test(text) ? ' ' : undefined;
  return (parseAll([text], { type: 'Numeric', decimal, grouping })?.[0] as Exact | null) ?? undefined;
}

/** Whether one of the pieces is the sum of its column, over at least so many of the lines. */
function addsUp(pieces: Piece[], lines: SampleLine[], piecesOf: PiecesOf, least: number): boolean {
  return pieces.some(({ text, column }) => {
    const total = numberIn(text);
    if (!total || total.units === 0n) return false;
    const texts = lines.flatMap((line) => piecesOf(line).filter((piece) => piece.column === column));
    const numbers = texts.flatMap((piece) => numberIn(piece.text) ?? []);
    return numbers.length >= least && compareExact(numbers.reduce(add), total) === 0;
  });
}

/** The last lines, as far as they are prose that does not fit the columns above. */
function findNotes(lines: SampleLine[], piecesOf: PiecesOf, reasons: Map<SampleLine, string>): void {
  const usual = lines.slice(0, COMPARED_LINES).map(piecesOf);
  const isFigures = ({ column }: Piece): boolean =>
    share(usual, (pieces) => pieces.some((piece) => piece.column === column && isFigure(piece.text))) >= 0.5;
  const isProse = (line: SampleLine): boolean => {
    const pieces = piecesOf(line);
    const isSentence = pieces.every(({ text }, index) => index === 0 || text.startsWith(' '));
    const hasFigure = pieces.some((piece) => isFigure(piece.text) && isFigures(piece));
    const isStray = pieces.length === 1 && !hasFigure && isFigures(pieces[0]!);
    if (pieces.length <= 2 && SUMMARY.test(pieces[0]!.text)) return true;
    return CLOSING.test(line.text) || isStray || (isSentence && !hasFigure && /\p{L}{2}\S* +\S/u.test(line.text));
  };
  let first = lines.length;
  while (first > Math.max(1, lines.length - MOST_NOTES) && isProse(lines[first - 1]!)) first--;
  // Where all the lines are prose, so are the records.
  if (share(lines.slice(0, first).slice(0, COMPARED_LINES), isProse) > 0.5) return;
  const isApart = (line: SampleLine, index: number): boolean =>
    index >= first &&
    (line.afterBlank ||
      CLOSING.test(line.text) ||
      (line.cells.length === 1 && lines[index - 1]!.cells.length > 1 && line.text.split(' ').length > 4) ||
      isFigures(piecesOf(line)[0]!) ||
      piecesOf(lines[index - 1]!).some(({ text }) => ONLY_TOTAL.test(text)));
  const start = lines.findIndex(isApart);
  for (const line of start < 0 ? [] : lines.slice(start)) reasons.set(line, 'a note');
}

/** Numbers alone in their lines. They are totals only if each such line adds up, and some run has several records. */
function findBareSubtotals(lines: SampleLine[], piecesOf: PiecesOf, reasons: Map<SampleLine, string>): void {
  const usual = commonest(lines.slice(0, COMPARED_LINES).map((line) => piecesOf(line).length))!;
  const start = piecesOf(lines[0]!)[0]!.start;
  const [details, totals]: [SampleLine[], SampleLine[]] = [[], []];
  let [since, isSeen, isProven] = [0, true, false];
  for (const line of lines) {
    const pieces = piecesOf(line);
    if (pieces.length < usual && pieces[0]!.start > start && pieces.every(({ text }) => numberIn(text))) {
      const run = details.slice(since);
      if (isSeen && ![run, details].some((part) => addsUp(pieces, part, piecesOf, 1))) return;
      isProven ||= isSeen && line !== lines.at(-1) && addsUp(pieces, run, piecesOf, 2);
      totals.push(line);
      since = details.length;
    } else details.push(line);
    isSeen &&= !line.beforeGap;
  }
  if (isProven && totals.length > 1) for (const line of totals) reasons.set(line, 'a total');
}

function findTotals(table: Table, lines: SampleLine[], piecesOf: PiecesOf, reasons: Map<SampleLine, string>): void {
  const usual = commonest(lines.slice(0, COMPARED_LINES).map((line) => piecesOf(line).length))!;
  const [details, totals, doubted]: [SampleLine[], Map<SampleLine, Piece | undefined>, SampleLine[]] = [
    [],
    new Map(),
    [],
  ];
  let [since, isSeen] = [0, true];
  for (const line of lines) {
    const isLast = line === lines.at(-1);
    const pieces = isLast || /tota|sum|gesamt/i.test(line.text) ? piecesOf(line) : [];
    const label = pieces.find(({ text }) => STARTS_WITH_TOTAL.test(text));
    const rest = pieces.filter((piece) => piece !== label);
    const isBare = label !== undefined && ONLY_TOTAL.test(label.text);
    const isThin = pieces.length < usual && rest.every(({ text }) => numberIn(text));
    const sums = (least: number): boolean =>
      [details.slice(since), details].some((part) => addsUp(rest, part, piecesOf, least));
    const isTotal = label
      ? (isBare && (isThin || (isLast && !isSeen))) || sums(isBare || isThin ? 1 : 2)
      : isLast && isThin && pieces[0]!.start > piecesOf(lines[0]!)[0]!.start && sums(2);
    if (isTotal && details.length > 0) {
      totals.set(line, label);
      since = details.length;
    } else {
      details.push(line);
      if (label && (isBare || isThin)) doubted.push(line);
    }
    isSeen &&= !line.beforeGap;
  }
  if (doubted[0]) {
    const example = quoted(doubted[0].text.trim());
    table.doubts.push(
      `${nameLines(doubted)} may hold a total, but nothing adds up to it, so it is a record: ${example}`,
    );
  }
  const last = lines.at(-1)!;
  const label = totals.get(last);
  const isRepeated = [...totals].some(([line, other]) => line !== last && other?.text.trim() === label?.text.trim());
  const isFollowed = [...reasons.keys()].some(({ line = Infinity }) => line >= (last.line ?? Infinity));
  if (totals.has(last) && !isRepeated && (label ?? !isFollowed)) {
    totals.delete(last);
    const identifier = label && { start: label.start, size: label.size, text: label.text.trim() };
    last.role = { name: 'trailer', identifier };
  }
  for (const line of totals.keys()) reasons.set(line, 'a total');
}

/** Adds to `reasons` the lines that are no records, and gives a last total the role of a trailer. */
export function findFooting(
  table: Table,
  lines: SampleLine[],
  piecesOf: PiecesOf,
  reasons: Map<SampleLine, string>,
): void {
  const left = (): SampleLine[] => lines.filter((line) => !reasons.has(line) && piecesOf(line).length > 0);
  if (table.names) for (const line of left()) if (isRule(line.text)) reasons.set(line, 'a rule');
  if (left().length < 2) return;
  if (!lines.at(-1)!.beforeGap) findNotes(left(), piecesOf, reasons);
  findBareSubtotals(left(), piecesOf, reasons);
  findTotals(table, left(), piecesOf, reasons);
}
